/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * NV12 and NV21 in one unpadded block, from a driver that writes two padded ones
 */

#include "pipeline/device/plane_relay.h"

#include <algorithm>
#include <array>
#include <cstring>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <linux/dma-buf.h>

#include "libcamera/internal/framebuffer.h"
#include "libcamera/internal/v4l2_videodevice.h"

#include "pipeline/device/formats.h"

namespace libcamera::acamera {

namespace {

constexpr unsigned int kPlanes = 2;

/* The driver holds three buffers, and a late handler may not yet have taken back two more. */
constexpr unsigned int kSpares = 5;

/* Memory that is not a dmabuf refuses this, and does not need it. */
void syncForWriting(int fd, uint64_t step)
{
	dma_buf_sync sync{ step | DMA_BUF_SYNC_WRITE };

	while (ioctl(fd, DMA_BUF_IOCTL_SYNC, &sync) && errno == EINTR) {
	}
}

} /* namespace */

PlaneRelay::PlaneRelay(V4L2VideoDevice &node, const Size &size, unsigned int stride, unsigned int driverStride)
	: node_(node), size_(size), stride_(stride), driverStride_(driverStride)
{
}

/* The node allocates one block large enough for both planes while it is set to a packed format. */
int PlaneRelay::exportContiguous(unsigned int count, Buffers *buffers)
{
	V4L2DeviceFormat planar;
	if (const int ret = node_.getFormat(&planar))
		return ret;

	V4L2DeviceFormat packed;
	packed.fourcc = V4L2PixelFormat(V4L2_PIX_FMT_YUYV);
	packed.size = Size(stride_, (3 * size_.height + 3) / 4).alignedUpTo(2, 2).expandedTo(kMinFrameSize);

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

int PlaneRelay::allocate()
{
	/* One at a time, so that an unwanted luma plane is freed before the next. */
	while (spares_.size() < kSpares) {
		Buffers both;
		if (const int ret = node_.exportBuffers(1, &both); ret < 0)
			return ret;

		const FrameBuffer kept(both.front()->planes().subspan(firstCopied()));
		MappedFrameBuffer memory(&kept, MappedFrameBuffer::MapFlag::Read);
		if (!memory.isValid())
			return memory.error();

		spares_.push_back({ { kept.planes().begin(), kept.planes().end() }, std::move(memory) });
	}

	return 0;
}

void PlaneRelay::release()
{
	spares_.clear();
}

bool PlaneRelay::hasRoom(const FrameBuffer &buffer) const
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

int PlaneRelay::queue(FrameBuffer *buffer)
{
	if (!hasRoom(*buffer)) {
		LOG(Acamera, Error) << "A buffer must have planes of " << bytes(0) << " and " << bytes(1) << " bytes";
		return -EINVAL;
	}

	if (firstCopied() && !buffer->planes()[1].offset)
		return node_.queueBuffer(buffer);

	const auto spare = std::ranges::find(spares_, nullptr, &Spare::target);
	if (spare == spares_.end()) {
		LOG(Acamera, Error) << "No spare plane is free";
		return -ENOBUFS;
	}

	const std::array planes{ firstCopied() ? buffer->planes().front() : spare->planes.front(),
				 spare->planes.back() };
	spare->standIn = std::make_unique<FrameBuffer>(planes);

	const int ret = node_.queueBuffer(spare->standIn.get());
	if (!ret)
		spare->target = buffer;

	return ret;
}

/* The mapping is not kept, as nothing tells when the application frees a buffer. */
bool PlaneRelay::copy(const Spare &spare, unsigned int plane) const
{
	const FrameBuffer::Plane &target = spare.target->planes()[plane];
	const std::size_t slack = target.offset % sysconf(_SC_PAGESIZE);

	void *map = mmap(nullptr, slack + bytes(plane), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_POPULATE,
			 target.fd.get(), static_cast<off_t>(target.offset - slack));
	if (map == MAP_FAILED) {
		LOG(Acamera, Error) << "Cannot map a buffer for writing: " << strerror(errno);
		return false;
	}

	const uint8_t *from = spare.memory.planes()[plane - firstCopied()].data();
	uint8_t *to = static_cast<uint8_t *>(map) + slack;

	syncForWriting(target.fd.get(), DMA_BUF_SYNC_START);
	for (std::size_t row = 0; row < rows(plane); row++)
		std::memcpy(to + row * stride_, from + row * driverStride_, size_.width);
	syncForWriting(target.fd.get(), DMA_BUF_SYNC_END);

	munmap(map, slack + bytes(plane));
	return true;
}

FrameBuffer *PlaneRelay::finish(FrameBuffer *done)
{
	const auto spare = std::ranges::find(spares_, done, [](const Spare &s) { return s.standIn.get(); });
	if (spare == spares_.end())
		return done;

	FrameMetadata &metadata = spare->target->_d()->metadata();
	metadata = done->metadata();

	for (unsigned int plane = firstCopied(); plane < kPlanes; plane++) {
		if (metadata.status == FrameMetadata::FrameSuccess && !copy(*spare, plane))
			metadata.status = FrameMetadata::FrameError;

		unsigned int &used = metadata.planes()[plane].bytesused;
		used = std::min(used, bytes(plane));
	}

	return std::exchange(spare->target, nullptr);
}

} /* namespace libcamera::acamera */
