/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * NV12 and NV21 in one unpadded block, from a driver that writes two padded ones
 */

#include "pipeline/device/bounce_buffers.h"

#include <algorithm>
#include <array>
#include <unistd.h>

#include "libcamera/internal/framebuffer.h"
#include "libcamera/internal/v4l2_videodevice.h"

#include "pipeline/device/formats.h"

namespace libcamera::acamera {

namespace {

constexpr unsigned int kPlanes = 2;

/* The driver holds three buffers, while two more are taken back and copied. */
constexpr unsigned int kSlots = 5;

} /* namespace */

BounceBuffers::BounceBuffers(V4L2VideoDevice &node, const Layout &layout) : node_(node), layout_(layout)
{
	copier_.finished.connect(this, &BounceBuffers::copied);
}

/* The node allocates one block large enough for both planes while it is set to a packed format. */
int BounceBuffers::exportContiguous(unsigned int count, Buffers *buffers)
{
	V4L2DeviceFormat planar;
	if (const int ret = node_.getFormat(&planar))
		return ret;

	V4L2DeviceFormat packed;
	packed.fourcc = V4L2PixelFormat(V4L2_PIX_FMT_YUYV);
	packed.size =
		Size(layout_.stride, (3 * layout_.size.height + 3) / 4).alignedUpTo(2, 2).expandedTo(kMinFrameSize);

	Buffers blocks;
	int ret = node_.setFormat(&packed);
	if (!ret)
		ret = node_.exportBuffers(count, &blocks);
	if (const int restored = node_.setFormat(&planar))
		return restored;

	for (const std::unique_ptr<FrameBuffer> &block : blocks) {
		const SharedFD &fd = block->planes()[0].fd;
		const std::array<FrameBuffer::Plane, kPlanes> planes{ { { fd, 0, bytes(0) },
									{ fd, bytes(0), bytes(1) } } };

		buffers->push_back(std::make_unique<FrameBuffer>(planes));
	}

	return ret;
}

int BounceBuffers::allocate()
{
	/* One at a time, so that an unwanted luma plane is freed before the next. */
	while (slots_.size() < kSlots) {
		Buffers both;
		if (const int ret = node_.exportBuffers(1, &both); ret < 0)
			return ret;

		const FrameBuffer kept(both.front()->planes().subspan(firstCopied()));
		MappedFrameBuffer memory(&kept, MappedFrameBuffer::MapFlag::Read);
		if (!memory.isValid())
			return memory.error();

		slots_.push_back({ { kept.planes().begin(), kept.planes().end() }, std::move(memory) });
	}

	copier_.start();
	return 0;
}

void BounceBuffers::release()
{
	copier_.stop();
	slots_.clear();
}

bool BounceBuffers::canQueue() const
{
	return std::ranges::count(slots_, nullptr, &Slot::target);
}

bool BounceBuffers::hasRoom(const FrameBuffer &buffer) const
{
	if (buffer.planes().size() != kPlanes)
		return false;

	for (unsigned int index = 0; index < kPlanes; index++) {
		const FrameBuffer::Plane &plane = buffer.planes()[index];

		if (plane.length < bytes(index) ||
		    lseek(plane.fd.get(), 0, SEEK_END) < off_t{ plane.offset } + bytes(index))
			return false;
	}

	return true;
}

int BounceBuffers::queue(FrameBuffer *buffer)
{
	if (!hasRoom(*buffer)) {
		LOG(Acamera, Error) << "A buffer must have planes of " << bytes(0) << " and " << bytes(1) << " bytes";
		return -EINVAL;
	}

	if (firstCopied() && !buffer->planes()[1].offset)
		return node_.queueBuffer(buffer);

	const auto slot = std::ranges::find(slots_, nullptr, &Slot::target);
	if (slot == slots_.end()) {
		LOG(Acamera, Error) << "No bounce buffer is free";
		return -ENOBUFS;
	}

	const std::array planes{ firstCopied() ? buffer->planes().front() : slot->planes.front(), slot->planes.back() };
	slot->standIn = std::make_unique<FrameBuffer>(planes);

	const int ret = node_.queueBuffer(slot->standIn.get());
	if (!ret)
		slot->target = buffer;

	return ret;
}

FrameBuffer *BounceBuffers::resolve(FrameBuffer *dequeued)
{
	const auto slot = std::ranges::find(slots_, dequeued, [](const Slot &s) { return s.standIn.get(); });
	if (slot == slots_.end())
		return dequeued;

	FrameMetadata &metadata = slot->target->_d()->metadata();
	metadata = dequeued->metadata();

	for (unsigned int plane = firstCopied(); plane < kPlanes; plane++) {
		unsigned int &used = metadata.planes()[plane].bytesused;
		used = std::min(used, bytes(plane));
	}

	return slot->target;
}

void BounceBuffers::finish(FrameBuffer *buffer)
{
	const auto slot = std::ranges::find(slots_, buffer, &Slot::target);
	if (slot == slots_.end() || buffer->metadata().status != FrameMetadata::FrameSuccess)
		return copied(buffer, 0);

	std::vector<PlaneCopier::Copy> copies;
	for (unsigned int plane = firstCopied(); plane < kPlanes; plane++) {
		copies.push_back({ .from = slot->memory.planes()[plane - firstCopied()].data(),
				   .fromStride = layout_.driverStride,
				   .to = buffer->planes()[plane],
				   .toStride = layout_.stride,
				   .rowBytes = layout_.size.width,
				   .rows = rows(plane) });
	}

	copier_.queue(buffer, copies);
}

void BounceBuffers::copied(FrameBuffer *buffer, int result)
{
	if (const auto slot = std::ranges::find(slots_, buffer, &Slot::target); slot != slots_.end())
		slot->target = nullptr;
	if (result)
		buffer->_d()->metadata().status = FrameMetadata::FrameError;

	bufferReady.emit(buffer);
}

} /* namespace libcamera::acamera */
