/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A video node's buffers
 */

#include "queue.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <system_error>
#include <utility>

namespace acamera::compare {

namespace {

constexpr uint32_t kMaxPlanes = 2;

uint32_t bufferType(const Device &node)
{
	v4l2_capability capability{};
	node.require(IOCTL(VIDIOC_QUERYCAP), &capability);

	if (capability.device_caps & V4L2_CAP_VIDEO_CAPTURE)
		return V4L2_BUF_TYPE_VIDEO_CAPTURE;
	if (capability.device_caps & V4L2_CAP_META_CAPTURE)
		return V4L2_BUF_TYPE_META_CAPTURE;
	if (capability.device_caps & V4L2_CAP_META_OUTPUT)
		return V4L2_BUF_TYPE_META_OUTPUT;

	return capability.device_caps & V4L2_CAP_VIDEO_OUTPUT_MPLANE ? V4L2_BUF_TYPE_VIDEO_OUTPUT_MPLANE
								     : V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE;
}

} /* namespace */

Buffer::Buffer(uint32_t type, uint32_t memory, uint32_t index)
{
	fields.type = type;
	fields.memory = memory;
	fields.index = index;
	fields.length = isMultiPlanar() ? kMaxPlanes : 0;
}

v4l2_buffer &Buffer::argument()
{
	if (isMultiPlanar())
		fields.m.planes = planes_.data();
	return fields;
}

v4l2_plane Buffer::plane(unsigned int index) const
{
	return isMultiPlanar() ? planes_[index]
			       : v4l2_plane{ fields.bytesused, fields.length, { fields.m.offset }, 0, {} };
}

void Buffer::setPlane(unsigned int index, const v4l2_plane &plane)
{
	planes_[index] = plane;
	if (isMultiPlanar() || index)
		return;

	fields.bytesused = plane.bytesused;
	fields.length = plane.length;
	fields.m.offset = plane.m.mem_offset;
}

Mapping::Mapping(int fd, std::size_t length, uint32_t offset)
{
	void *address = mmap(nullptr, length, PROT_READ | PROT_WRITE, MAP_SHARED, fd, offset);
	if (address == MAP_FAILED)
		throw std::system_error(errno, std::generic_category(), "mmap");

	bytes_ = { static_cast<uint8_t *>(address), length };
}

Mapping::Mapping(Mapping &&other) noexcept : bytes_(std::exchange(other.bytes_, {}))
{
}

Mapping::~Mapping()
{
	if (!bytes_.empty())
		munmap(bytes_.data(), bytes_.size());
}

Queue::Queue(const Graph &graph, const std::string &name) : Device(graph.open(name)), type_(bufferType(*this))
{
}

v4l2_format Queue::format() const
{
	v4l2_format format{};
	format.type = type_;
	require(IOCTL(VIDIOC_G_FMT), &format);
	return format;
}

void Queue::setFormat(uint32_t fourcc, uint32_t width, uint32_t height) const
{
	v4l2_format format{};
	format.type = type_;

	/* The single-planar format begins with the same fields. */
	format.fmt.pix_mp.pixelformat = fourcc;
	format.fmt.pix_mp.width = width;
	format.fmt.pix_mp.height = height;
	require(IOCTL(VIDIOC_S_FMT), &format);
}

void Queue::allocate(uint32_t count, uint32_t memory)
{
	mappings_.clear();
	memory_ = memory;

	v4l2_requestbuffers request{ count, type_, memory, 0, 0, {} };
	require(IOCTL(VIDIOC_REQBUFS), &request);

	for (uint32_t index = 0; index < request.count && memory == V4L2_MEMORY_MMAP; index++) {
		Buffer queried = buffer(index);
		require(IOCTL(VIDIOC_QUERYBUF), &queried.argument());

		std::vector<Mapping> &planes = mappings_.emplace_back();
		for (unsigned int i = 0; i < queried.planeCount(); i++)
			planes.emplace_back(fd(), queried.plane(i).length, queried.plane(i).m.mem_offset);
	}
}

Descriptor Queue::exportPlane(uint32_t index, uint32_t plane) const
{
	v4l2_exportbuffer request{ type_, index, plane, O_RDWR | O_CLOEXEC, 0, {} };
	require(IOCTL(VIDIOC_EXPBUF), &request);
	return Descriptor(request.fd);
}

int Queue::submit(uint32_t request, uint32_t index, uint32_t bytesUsed) const
{
	Buffer submitted = buffer(index);
	submitted.setPlane(0, { bytesUsed, 0, {}, 0, {} });
	return ioctl(request, &submitted.argument());
}

std::optional<Buffer> Queue::dequeue() const
{
	Buffer done = buffer(0);
	return ioctl(VIDIOC_DQBUF, &done.argument()) ? std::nullopt : std::optional(done);
}

int Queue::switchStream(uint32_t request) const
{
	uint32_t type = type_;
	return ioctl(request, &type);
}

} /* namespace acamera::compare */
