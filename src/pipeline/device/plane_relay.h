/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * NV12 and NV21 in one unpadded block, from a driver that writes two padded ones
 */

#pragma once

#include <memory>
#include <vector>

#include <libcamera/framebuffer.h>
#include <libcamera/geometry.h>

#include "libcamera/internal/mapped_framebuffer.h"

namespace libcamera {

class V4L2VideoDevice;

namespace acamera {

/*
 * The driver writes each plane from the start of its own dmabuf, and pads its
 * rows. Browsers, Android and V4L2 programs need one block with no padding. A
 * plane that the driver cannot write in place goes to a spare, and is copied.
 */
class PlaneRelay
{
public:
	using Buffers = std::vector<std::unique_ptr<FrameBuffer>>;

	/* `stride` is the application's. */
	PlaneRelay(V4L2VideoDevice &node, const Size &size, unsigned int stride, unsigned int driverStride);

	/* These two need a node that has its two-plane format, and no buffers. */
	int exportContiguous(unsigned int count, Buffers *buffers);
	int allocate();
	void release();

	/* Queues the buffer, or a stand-in for it. */
	int queue(FrameBuffer *buffer);
	/* The application's buffer, complete, for any that the node gives back. */
	FrameBuffer *finish(FrameBuffer *done);

private:
	struct Spare {
		std::vector<FrameBuffer::Plane> planes; /* From firstCopied() on. */
		MappedFrameBuffer memory;
		std::unique_ptr<FrameBuffer> standIn{};
		FrameBuffer *target = nullptr;
	};

	unsigned int firstCopied() const { return stride_ == driverStride_ ? 1 : 0; }
	unsigned int rows(unsigned int plane) const { return size_.height >> plane; }
	unsigned int bytes(unsigned int plane) const { return stride_ * rows(plane); }

	bool hasRoom(const FrameBuffer &buffer) const;
	bool copy(const Spare &spare, unsigned int plane) const;

	V4L2VideoDevice &node_;
	Size size_;
	unsigned int stride_;
	unsigned int driverStride_;
	std::vector<Spare> spares_;
};

} /* namespace acamera */

} /* namespace libcamera */
