/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * V4L2 video and metadata nodes
 */

#pragma once

#include <string>
#include <vector>

#include "v4l2/buffer_queue.h"
#include "v4l2/format.h"
#include "v4l2/media_device.h"

namespace acamera::sim {

class VideoNode : public Entity, public QueueDriver
{
public:
	struct Description {
		std::string name;
		std::string driver;
		std::string card;
		uint32_t type;
		uint32_t capabilities; /* Besides streaming. */
		uint32_t padFlags;
		unsigned int buffersToStart;
		bool events;
	};

	VideoNode(Kernel &kernel, Device device, const Description &description);

	std::unique_ptr<File> open() override;

	const v4l2_format &format() const { return format_; }
	const BufferQueue &queue() const { return queue_; }

protected:
	/* A code of 0 asks for all of them. */
	virtual std::vector<uint32_t> pixelFormats(uint32_t busCode) const = 0;
	/* Makes a format of the right type into one that the hardware can do. */
	virtual void adjust(v4l2_format &format) const = 0;
	virtual int enumFrameSizes(v4l2_frmsizeenum &) const { return -ENOTTY; }

	std::vector<uint32_t> planeSizes() const override { return planeSizesOf(format_); }
	/* A capture driver tells the size of what it will write before it has done so. */
	void setPayload(Buffer &buffer) const;

	Kernel &kernel_;
	v4l2_format format_{};
	BufferQueue queue_;

private:
	class Handle;

	bool isMeta() const;
	bool lacks(uint32_t request) const;
	int queryCapabilities(v4l2_capability &capability) const;
	int enumFormat(v4l2_fmtdesc &description) const;
	int negotiateFormat(uint32_t request, v4l2_format &format);
	int connectorIoctl(Ioctl &call) const;

	Description description_;
};

} /* namespace acamera::sim */
