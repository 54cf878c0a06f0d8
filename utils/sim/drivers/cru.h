/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The rzg2l_cru driver, which writes a sensor's frames to memory
 */

#pragma once

#include "drivers/bridge.h"
#include "hardware/truth_log.h"
#include "v4l2/video_node.h"

namespace acamera::sim {

class CruNode : public VideoNode, private FrameSink
{
public:
	CruNode(Kernel &kernel, Device device, TruthLog &truth);

private:
	std::vector<uint32_t> pixelFormats(uint32_t busCode) const override;
	void adjust(v4l2_format &format) const override;
	int enumFrameSizes(v4l2_frmsizeenum &sizes) const override;
	int validateLink(const Link &link) const override;

	int prepare(Buffer &buffer) override;
	int start() override;
	void stop() override;

	bool wantsPixels() const override { return target_; }
	void frameStart(const Frame &frame) override;
	void frameEnd(const Frame &frame) override;

	Subdev &source() const;

	TruthLog &truth_;
	Buffer *target_ = nullptr; /* With none, frames go to a scratch buffer. */
	uint32_t sequence_ = 0;
};

class Cru
{
public:
	Cru(Kernel &kernel, unsigned int index, Subdev &sensor, Subdev *lens, TruthLog &truth);

	const BufferQueue &queue() const { return node_.queue(); }

private:
	MediaDevice media_;
	Bridge receiver_;
	Bridge converter_;
	CruNode node_;
};

} /* namespace acamera::sim */
