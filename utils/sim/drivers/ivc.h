/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The rzv2h-ivc driver, which feeds the ISP from memory
 */

#pragma once

#include "drivers/bridge.h"
#include "hardware/truth_log.h"
#include "v4l2/video_node.h"

namespace acamera::sim {

class IvcBlock : public Bridge
{
public:
	explicit IvcBlock(Kernel &kernel);

	/* Null while the ISP is stopped. The IVC sends its frames all the same. */
	FrameSink *sink() const { return sink_; }

	int startStream(FrameSink &sink) override;
	void stopStream() override { sink_ = nullptr; }

private:
	int validateLink(const Link &link) const override;

	FrameSink *sink_ = nullptr;
};

class IvcNode : public VideoNode
{
public:
	IvcNode(Kernel &kernel, const IvcBlock &block, TruthLog &truth);

private:
	std::vector<uint32_t> pixelFormats(uint32_t busCode) const override;
	void adjust(v4l2_format &format) const override;

	int start() override;
	void stop() override;
	void bufferQueued() override { transfer(); }

	void transfer();
	void send(const std::shared_ptr<Memory> &memory);
	void endFrame();

	const IvcBlock &block_;
	TruthLog &truth_;
	bool busy_ = false; /* Until the blanking after a frame is over. */
	Buffer *buffer_ = nullptr;
	Frame frame_;
	uint32_t sequence_ = 0;
	std::vector<uint16_t> samples_; /* The renderer's. */
};

} /* namespace acamera::sim */
