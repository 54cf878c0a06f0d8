/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A video node's buffers, as videobuf2 keeps them
 */

#include "v4l2/buffer_queue.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>

#include "v4l2/format.h"
#include "v4l2/loan.h"

namespace acamera::sim {

namespace {

using State = Buffer::State;

constexpr uint32_t kCapabilities =
	V4L2_BUF_CAP_SUPPORTS_MMAP | V4L2_BUF_CAP_SUPPORTS_DMABUF | V4L2_BUF_CAP_SUPPORTS_ORPHANED_BUFS;

/* A client's other flags come back as they were given. */
constexpr uint32_t kFlagsNeverKept =
	V4L2_BUF_FLAG_MAPPED | V4L2_BUF_FLAG_QUEUED | V4L2_BUF_FLAG_DONE | V4L2_BUF_FLAG_ERROR |
	V4L2_BUF_FLAG_PREPARED | V4L2_BUF_FLAG_IN_REQUEST | V4L2_BUF_FLAG_REQUEST_FD | V4L2_BUF_FLAG_TIMESTAMP_MASK |
	V4L2_BUF_FLAG_TSTAMP_SRC_MASK | V4L2_BUF_FLAG_TIMECODE | V4L2_BUF_FLAG_NO_CACHE_INVALIDATE |
	V4L2_BUF_FLAG_NO_CACHE_CLEAN | V4L2_BUF_FLAG_M2M_HOLD_CAPTURE_BUF;
constexpr uint32_t kFlagsKeptOnOutput =
	V4L2_BUF_FLAG_KEYFRAME | V4L2_BUF_FLAG_PFRAME | V4L2_BUF_FLAG_BFRAME | V4L2_BUF_FLAG_LAST;

uint32_t mmapOffset(uint32_t index, uint32_t plane)
{
	return (index * VIDEO_MAX_PLANES + plane) * alignToPage(1);
}

uint32_t flagsOf(const Buffer &buffer, uint32_t memory)
{
	constexpr uint32_t kByState[] = { 0, V4L2_BUF_FLAG_PREPARED, V4L2_BUF_FLAG_QUEUED, V4L2_BUF_FLAG_DONE };

	const bool mapped = memory == V4L2_MEMORY_MMAP &&
			    std::any_of(buffer.planes.begin(), buffer.planes.end(),
					[](const BufferPlane &plane) { return isLent(plane.memory->fd()); });
	const bool failed = buffer.state == State::Done && buffer.failed;

	return V4L2_BUF_FLAG_TIMESTAMP_MONOTONIC | buffer.clientFlags | kByState[static_cast<int>(buffer.state)] |
	       (mapped ? V4L2_BUF_FLAG_MAPPED : 0) | (failed ? V4L2_BUF_FLAG_ERROR : 0);
}

/* A device may write to a dmabuf whose descriptor is read-only. */
std::shared_ptr<Memory> importDmabuf(int fd, bool writable)
{
	const std::shared_ptr<Memory> memory = Memory::import(fd, writable);
	const bool memfd = fcntl(fd, F_GET_SEALS) >= 0;

	return memory || !memfd ? memory : Memory::import(lend(fd, O_RDWR).get(), writable);
}

uint32_t singlePlanar(uint32_t type)
{
	if (!V4L2_TYPE_IS_MULTIPLANAR(type))
		return type;

	return V4L2_TYPE_IS_OUTPUT(type) ? V4L2_BUF_TYPE_VIDEO_OUTPUT : V4L2_BUF_TYPE_VIDEO_CAPTURE;
}

} /* namespace */

int BufferQueue::ioctl(Ioctl &call, const File &file)
{
	switch (call.request) {
	case VIDIOC_REQBUFS:
		return requestBuffers(call.as<v4l2_requestbuffers>(), file);

	case VIDIOC_CREATE_BUFS:
		return createBuffers(call.as<v4l2_create_buffers>(), file);

	case VIDIOC_QUERYBUF:
		if (const Buffer *buffer = find(call)) {
			fillBuffer(*buffer, call);
			return 0;
		}
		return -EINVAL;

	case VIDIOC_PREPARE_BUF:
	case VIDIOC_QBUF:
	case VIDIOC_DQBUF:
		/* V4L2's core looks at the type before the queue looks at the owner. */
		if (const uint32_t type = call.as<v4l2_buffer>().type; type != type_ && type != singlePlanar(type_))
			return -EINVAL;
		[[fallthrough]];

	case VIDIOC_EXPBUF:
	case VIDIOC_STREAMON:
	case VIDIOC_STREAMOFF:
		return owner_ && owner_ != &file ? -EBUSY : ownerIoctl(call);

	default:
		return -ENOTTY;
	}
}

int BufferQueue::ownerIoctl(Ioctl &call)
{
	switch (call.request) {
	case VIDIOC_EXPBUF:
		return exportBuffer(call);
	case VIDIOC_PREPARE_BUF:
		return prepareBuffer(call);
	case VIDIOC_QBUF:
		return queueBuffer(call);
	case VIDIOC_DQBUF:
		return dequeueBuffer(call);
	case VIDIOC_STREAMON:
		return streamOn(call.as<uint32_t>());
	default:
		if (call.as<uint32_t>() != type_)
			return -EINVAL;

		cancel();
		return 0;
	}
}

short BufferQueue::poll(short events) const
{
	const short wanted = events & (isOutput() ? POLLOUT | POLLWRNORM : POLLIN | POLLRDNORM);
	if (!wanted)
		return 0;
	if (!streaming_ || (!isOutput() && !queuedAny_))
		return POLLERR;

	return done_.empty() ? 0 : wanted;
}

int BufferQueue::mmap(const Mapping &mapping, std::shared_ptr<Memory> &memory)
{
	if (!(mapping.flags & MAP_SHARED) || memory_ != V4L2_MEMORY_MMAP ||
	    !(mapping.protection & (isOutput() ? PROT_WRITE : PROT_READ)))
		return -EINVAL;

	for (const Buffer &buffer : buffers_) {
		for (uint32_t i = 0; i < buffer.planes.size(); i++) {
			if (mapping.offset != mmapOffset(buffer.index, i) ||
			    mapping.length > buffer.planes[i].memory->size())
				continue;

			memory = buffer.planes[i].memory;
			return 0;
		}
	}

	return -EINVAL;
}

void BufferQueue::release(const File &file)
{
	if (owner_ != &file)
		return;

	cancel();
	buffers_.clear();
	owner_ = nullptr;
}

bool BufferQueue::holdsBuffers() const
{
	return std::any_of(buffers_.begin(), buffers_.end(),
			   [](const Buffer &buffer) { return buffer.state == State::Queued; });
}

Buffer *BufferQueue::take()
{
	if (!started_ || waiting_.empty())
		return nullptr;

	Buffer *buffer = waiting_.front();
	waiting_.pop_front();
	return buffer;
}

void BufferQueue::finish(Buffer &buffer, uint32_t sequence, Time timestamp)
{
	buffer.state = State::Done;
	buffer.failed = false;
	buffer.sequence = sequence;
	buffer.timestamp = timestamp;
	done_.push_back(&buffer);
}

bool BufferQueue::supports(uint32_t type, uint32_t memory) const
{
	return type == type_ && (memory == V4L2_MEMORY_MMAP || memory == V4L2_MEMORY_DMABUF);
}

int BufferQueue::requestBuffers(v4l2_requestbuffers &request, const File &file)
{
	if (!supports(request.type, request.memory))
		return -EINVAL;
	if (streaming_ || (owner_ && owner_ != &file))
		return -EBUSY;

	release(file);

	request.capabilities = kCapabilities;
	request.flags = 0;
	clear(request.reserved);
	if (!request.count)
		return 0;

	request.count = std::clamp<uint32_t>(request.count, buffersToStart_ + 1, kMaxBuffers);
	if (const int error = allocate(request.count, request.memory, driver_.planeSizes()))
		return error;

	owner_ = &file;
	return 0;
}

int BufferQueue::createBuffers(v4l2_create_buffers &request, const File &file)
{
	if (!supports(request.format.type, request.memory))
		return -EINVAL;

	sanitise(request.format);
	request.index = buffers_.size();
	request.capabilities = kCapabilities | V4L2_BUF_CAP_SUPPORTS_MAX_NUM_BUFFERS;
	request.max_num_buffers = kMaxBuffers;
	request.flags = 0;
	clear(request.reserved);
	if (!request.count)
		return 0;

	if (owner_ && owner_ != &file)
		return -EBUSY;

	const std::vector<uint32_t> sizes = planeSizesOf(request.format);
	if (sizes.empty() || contains(sizes, 0))
		return -EINVAL;
	if (buffers_.size() == kMaxBuffers)
		return -ENOBUFS;

	const std::vector<uint32_t> needed = driver_.planeSizes();
	if ((allocated() && request.memory != memory_) ||
	    !std::equal(sizes.begin(), sizes.end(), needed.begin(), needed.end(), std::greater_equal()))
		return -EINVAL;

	request.count = std::min(request.count, kMaxBuffers - request.index);
	if (const int error = allocate(request.count, request.memory, sizes))
		return error;

	owner_ = &file;
	return 0;
}

int BufferQueue::allocate(uint32_t count, uint32_t memory, const std::vector<uint32_t> &sizes)
{
	const std::size_t before = buffers_.size();

	while (buffers_.size() < before + count) {
		Buffer &buffer = buffers_.emplace_back();
		buffer.index = buffers_.size() - 1;

		for (const uint32_t size : sizes) {
			BufferPlane &plane = buffer.planes.emplace_back();
			plane.minLength = plane.length = size;
			if (memory != V4L2_MEMORY_MMAP)
				continue;

			plane.memory = Memory::allocate(size);
			if (!plane.memory) {
				buffers_.resize(before);
				return -ENOMEM;
			}
		}
	}

	memory_ = memory;
	return 0;
}

int BufferQueue::exportBuffer(Ioctl &call)
{
	auto &request = call.as<v4l2_exportbuffer>();
	if (request.type != type_ || memory_ != V4L2_MEMORY_MMAP || request.index >= buffers_.size() ||
	    request.plane >= buffers_[request.index].planes.size() || (request.flags & ~(O_CLOEXEC | O_ACCMODE)))
		return -EINVAL;

	call.exported = buffers_[request.index].planes[request.plane].memory;
	call.exportedAccess = request.flags & O_ACCMODE;
	clear(request.reserved);
	return 0;
}

/* Null unless the argument names a buffer and has room for its planes. */
Buffer *BufferQueue::find(Ioctl &call)
{
	const auto &argument = call.as<v4l2_buffer>();
	if (argument.type != type_ || argument.index >= buffers_.size())
		return nullptr;

	Buffer &buffer = buffers_[argument.index];
	return !isMultiPlanar() || call.items<v4l2_plane>().size() >= buffer.planes.size() ? &buffer : nullptr;
}

void BufferQueue::fillBuffer(const Buffer &buffer, Ioctl &call) const
{
	auto &argument = call.as<v4l2_buffer>();
	v4l2_plane *userPlanes = argument.m.planes;

	argument = {};
	argument.index = buffer.index;
	argument.type = type_;
	argument.memory = memory_;
	argument.flags = flagsOf(buffer, memory_);
	argument.field = buffer.field;
	argument.timecode = buffer.timecode;
	argument.sequence = buffer.sequence;
	argument.timestamp.tv_sec = buffer.timestamp.count() / std::nano::den;
	argument.timestamp.tv_usec = buffer.timestamp.count() % std::nano::den / 1000;

	auto planeInfo = [&](uint32_t i) {
		const BufferPlane &plane = buffer.planes[i];
		v4l2_plane info{ plane.bytesUsed, plane.length, {}, plane.dataOffset, {} };
		if (memory_ == V4L2_MEMORY_MMAP)
			info.m.mem_offset = mmapOffset(buffer.index, i);
		else
			info.m.fd = plane.clientFd;
		return info;
	};

	if (isMultiPlanar()) {
		argument.m.planes = userPlanes;
		argument.length = buffer.planes.size();
		for (uint32_t i = 0; i < argument.length; i++)
			call.items<v4l2_plane>()[i] = planeInfo(i);
	} else {
		const v4l2_plane plane = planeInfo(0);
		argument.bytesused = plane.bytesused;
		argument.length = plane.length;
		argument.m.offset = plane.m.mem_offset;
	}
}

int BufferQueue::checkPayload(const Buffer &buffer, std::span<const v4l2_plane> planes) const
{
	for (std::size_t i = 0; i < buffer.planes.size(); i++) {
		const v4l2_plane &plane = planes[i];
		const uint32_t length =
			isMultiPlanar() && memory_ == V4L2_MEMORY_DMABUF ? plane.length : buffer.planes[i].length;
		const uint32_t used = plane.bytesused ? plane.bytesused : length;

		if (used > length || (plane.data_offset && plane.data_offset >= used))
			return -EINVAL;
	}

	return 0;
}

int BufferQueue::attach(Buffer &buffer, std::span<const v4l2_plane> planes, const Ioctl &call) const
{
	std::vector<BufferPlane> attached = buffer.planes;

	for (std::size_t i = 0; i < attached.size(); i++) {
		BufferPlane &plane = attached[i];
		const int fd = call.dmabufs[i].get();

		if (!plane.memory || plane.memory->id() != Memory::identify(fd))
			plane.memory = importDmabuf(fd, !isOutput());
		if (!plane.memory)
			return -EINVAL;

		plane.length = planes[i].length ? planes[i].length : plane.memory->size();
		plane.clientFd = planes[i].m.fd;
		if (plane.length < plane.minLength)
			return -EINVAL;
	}

	/* A dmabuf that holds several planes is measured against the first alone. */
	for (std::size_t i = 0; i < attached.size(); i++) {
		const BufferPlane &plane = attached[i];
		if ((!i || plane.memory->id() != attached[0].memory->id()) && plane.length > plane.memory->size())
			return -EFAULT;

		buffer.planes[i] = plane;
	}

	return 0;
}

std::vector<v4l2_plane> BufferQueue::planesOf(Ioctl &call) const
{
	if (isMultiPlanar())
		return { call.items<v4l2_plane>().begin(), call.items<v4l2_plane>().end() };

	const auto &argument = call.as<v4l2_buffer>();
	v4l2_plane plane{ argument.bytesused, argument.length, {}, 0, {} };
	plane.m.fd = argument.m.fd;
	return { plane };
}

/* These stay even if the buffer is then refused. */
int BufferQueue::takeFields(Buffer &buffer, Ioctl &call) const
{
	const auto &argument = call.as<v4l2_buffer>();
	if (isOutput() && (argument.field == V4L2_FIELD_ALTERNATE || checkPayload(buffer, planesOf(call))))
		return -EINVAL;

	buffer.sequence = 0;
	buffer.clientFlags = argument.flags & ~kFlagsNeverKept & ~(isOutput() ? 0 : kFlagsKeptOnOutput);
	if (isOutput())
		buffer.field = argument.field;

	return 0;
}

int BufferQueue::prepare(Buffer &buffer, Ioctl &call)
{
	const std::vector<v4l2_plane> planes = planesOf(call);
	const bool imported = memory_ == V4L2_MEMORY_DMABUF;

	buffer.timestamp = {};
	int error = imported ? attach(buffer, planes, call) : 0;

	for (std::size_t i = 0; i < buffer.planes.size() && !error; i++) {
		BufferPlane &plane = buffer.planes[i];
		const uint32_t whole = imported ? planes[i].length : plane.length;
		const uint32_t sent = planes[i].bytesused ? planes[i].bytesused : whole;

		plane.bytesUsed = isOutput() ? sent : 0;
		plane.dataOffset = isOutput() ? planes[i].data_offset : 0;
	}

	if (!error)
		error = driver_.prepare(buffer);

	if (error) {
		/* The length goes too, and a single-planar output then refuses any payload size but 0. */
		for (BufferPlane &plane : buffer.planes) {
			if (imported && plane.memory)
				plane = { nullptr, plane.minLength };
		}
		return error;
	}

	buffer.state = State::Prepared;
	return 0;
}

int BufferQueue::prepareBuffer(Ioctl &call)
{
	const auto &argument = call.as<v4l2_buffer>();
	Buffer *buffer = find(call);
	if (!buffer || argument.memory != memory_ || buffer->state != State::Dequeued ||
	    (argument.flags & V4L2_BUF_FLAG_REQUEST_FD) || takeFields(*buffer, call))
		return -EINVAL;

	if (const int error = prepare(*buffer, call))
		return error;

	fillBuffer(*buffer, call);
	return 0;
}

int BufferQueue::queueBuffer(Ioctl &call)
{
	const auto &argument = call.as<v4l2_buffer>();
	Buffer *buffer = find(call);
	if (!buffer || argument.memory != memory_ || buffer->state >= State::Queued)
		return -EINVAL;

	const bool prepared = buffer->state == State::Prepared;
	if (!prepared && takeFields(*buffer, call))
		return -EINVAL;
	if (argument.flags & V4L2_BUF_FLAG_REQUEST_FD)
		return -EBADR;
	if (const int error = prepared ? 0 : prepare(*buffer, call))
		return error;

	if (isOutput() && (argument.flags & V4L2_BUF_FLAG_TIMECODE)) {
		buffer->clientFlags |= V4L2_BUF_FLAG_TIMECODE;
		buffer->timecode = argument.timecode;
	}

	if (started_)
		driver_.receive(*buffer);

	buffer->state = State::Queued;
	waiting_.push_back(buffer);
	queuedAny_ = true;
	fillBuffer(*buffer, call);

	if (started_) {
		driver_.bufferQueued();
		return 0;
	}

	/* A STREAMON that came before the buffers leaves its errors to this call. */
	const int error = streaming_ ? startDriver() : 0;
	if (error) {
		waiting_.pop_back();
		buffer->state = State::Prepared;
	}

	return error;
}

int BufferQueue::dequeueBuffer(Ioctl &call)
{
	if (call.as<v4l2_buffer>().type != type_ || !streaming_)
		return -EINVAL;
	if (done_.empty())
		return call.nonBlocking ? -EAGAIN : kWouldBlock;

	Buffer &buffer = *done_.front();
	if (isMultiPlanar() && call.items<v4l2_plane>().size() < buffer.planes.size())
		return -EINVAL;

	done_.pop_front();
	fillBuffer(buffer, call);
	call.as<v4l2_buffer>().flags &= ~V4L2_BUF_FLAG_DONE;
	buffer.state = State::Dequeued;
	return 0;
}

int BufferQueue::streamOn(uint32_t type)
{
	if (type != type_ || buffers_.size() < std::max(buffersToStart_, 1U))
		return -EINVAL;

	const int error = streaming_ ? 0 : startDriver();
	streaming_ = !error;
	return error;
}

int BufferQueue::startDriver()
{
	if (waiting_.size() < buffersToStart_)
		return 0;

	const std::deque<Buffer *> queued = waiting_;
	for (Buffer *buffer : queued)
		driver_.receive(*buffer);

	started_ = true;
	const int error = driver_.start();
	if (error) {
		started_ = false;
		waiting_ = queued;
	}

	return error;
}

void BufferQueue::cancel()
{
	if (started_)
		driver_.stop();

	streaming_ = started_ = queuedAny_ = false;
	waiting_.clear();
	done_.clear();
	for (Buffer &buffer : buffers_)
		buffer.state = State::Dequeued;
}

} /* namespace acamera::sim */
