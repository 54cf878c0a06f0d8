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

#include "pipeline/device/plane_copier.h"

namespace libcamera {

class V4L2VideoDevice;

namespace acamera {

/**
 * \brief Stands between a two-plane capture node and the application's buffers
 *
 * The driver writes each plane from the start of its own dmabuf, and pads its rows. Browsers, Android and V4L2 programs
 * need one block with no padding. A plane that the driver cannot write in place goes to a bounce buffer, and is copied.
 */
class BounceBuffers
{
public:
	using Buffers = std::vector<std::unique_ptr<FrameBuffer>>;

	struct Layout {
		Size size;
		unsigned int stride; /* The application's. */
		unsigned int driverStride;
	};

	BounceBuffers(V4L2VideoDevice &node, const Layout &layout);

	/* These two need a node that has its two-plane format, and no buffers. */
	int exportContiguous(unsigned int count, Buffers *buffers);
	int allocate();
	/** \brief Free the bounce buffers, dropping any copy that is under way */
	void release();

	/** \brief False while all are with the driver or being copied from */
	bool canQueue() const;
	/** \brief Queue the application's buffer, or a stand-in for it */
	int queue(FrameBuffer *buffer);

	/** \brief The application's buffer, with the driver's metadata, for any that the node has given back */
	FrameBuffer *resolve(FrameBuffer *dequeued);
	/** \brief Make the copy that a resolved buffer needs, if any, and emit bufferReady */
	void finish(FrameBuffer *buffer);

	Signal<FrameBuffer *> bufferReady;

private:
	struct Slot {
		std::vector<FrameBuffer::Plane> planes; /* From firstCopied() on. */
		MappedFrameBuffer memory;
		std::unique_ptr<FrameBuffer> standIn{};
		FrameBuffer *target = nullptr;
	};

	unsigned int firstCopied() const { return layout_.stride == layout_.driverStride ? 1 : 0; }
	unsigned int rows(unsigned int plane) const { return layout_.size.height >> plane; }
	unsigned int bytes(unsigned int plane) const { return layout_.stride * rows(plane); }

	bool hasRoom(const FrameBuffer &buffer) const;
	void copied(FrameBuffer *buffer, int result);

	V4L2VideoDevice &node_;
	Layout layout_;
	std::vector<Slot> slots_;
	PlaneCopier copier_; /* Last, so that it stops before what it reads is freed. */
};

} /* namespace acamera */

} /* namespace libcamera */
