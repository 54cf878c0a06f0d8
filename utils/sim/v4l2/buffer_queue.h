/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A video node's buffers, as videobuf2 keeps them
 */

#pragma once

#include <deque>
#include <memory>
#include <span>
#include <vector>

#include "hardware/timeline.h"
#include "v4l2/node.h"

namespace acamera::sim {

struct BufferPlane {
	std::shared_ptr<Memory> memory;
	uint32_t minLength = 0;
	uint32_t length = 0;
	uint32_t bytesUsed = 0;
	uint32_t dataOffset = 0;
	int32_t clientFd = 0;
};

struct Buffer {
	enum class State : uint8_t {
		Dequeued,
		Prepared,
		Queued,
		Done,
	};

	uint32_t index = 0;
	State state = State::Dequeued;
	std::vector<BufferPlane> planes;
	bool failed = false;
	uint32_t clientFlags = 0;
	v4l2_timecode timecode{};
	uint32_t field = V4L2_FIELD_ANY;
	uint32_t sequence = 0;
	Time timestamp{};
	/* For a driver that must not see later changes to the contents. */
	std::vector<uint8_t> privateCopy;
};

class QueueDriver
{
public:
	virtual ~QueueDriver() = default;

	virtual std::vector<uint32_t> planeSizes() const = 0;
	virtual int prepare(Buffer &) { return 0; }
	/* Each queued buffer comes here just ahead of start(), or at once after it. */
	virtual void receive(Buffer &) {}
	/* There is another buffer to take. */
	virtual void bufferQueued() {}
	/* Comes when STREAMON and enough buffers have both arrived. */
	virtual int start() = 0;
	/* The driver forgets the buffers that it took. */
	virtual void stop() = 0;
};

class BufferQueue
{
public:
	static constexpr uint32_t kMaxBuffers = 32;

	BufferQueue(QueueDriver &driver, uint32_t type, unsigned int buffersToStart)
		: driver_(driver), type_(type), buffersToStart_(buffersToStart)
	{
	}

	/* For the client. */
	int ioctl(Ioctl &call, const File &file);
	short poll(short events) const;
	int mmap(const Mapping &mapping, std::shared_ptr<Memory> &memory);
	void release(const File &file);

	/* For the driver. */
	bool allocated() const { return !buffers_.empty(); }
	bool streaming() const { return streaming_; }
	bool started() const { return started_; }
	/* Whether any buffer is queued and not yet finished. */
	bool holdsBuffers() const;
	/* The oldest buffer that the driver has not taken, or null. */
	Buffer *take();
	void finish(Buffer &buffer, uint32_t sequence, Time timestamp = {});

private:
	bool isOutput() const { return V4L2_TYPE_IS_OUTPUT(type_); }
	bool isMultiPlanar() const { return V4L2_TYPE_IS_MULTIPLANAR(type_); }
	bool supports(uint32_t type, uint32_t memory) const;

	int ownerIoctl(Ioctl &call);
	int requestBuffers(v4l2_requestbuffers &request, const File &file);
	int createBuffers(v4l2_create_buffers &request, const File &file);
	int allocate(uint32_t count, uint32_t memory, const std::vector<uint32_t> &sizes);
	int exportBuffer(Ioctl &call);

	Buffer *find(Ioctl &call);
	void fillBuffer(const Buffer &buffer, Ioctl &call) const;
	std::vector<v4l2_plane> planesOf(Ioctl &call) const;
	int checkPayload(const Buffer &buffer, std::span<const v4l2_plane> planes) const;
	int attach(Buffer &buffer, std::span<const v4l2_plane> planes, const Ioctl &call) const;
	int takeFields(Buffer &buffer, Ioctl &call) const;
	int prepare(Buffer &buffer, Ioctl &call);
	int prepareBuffer(Ioctl &call);
	int queueBuffer(Ioctl &call);
	int dequeueBuffer(Ioctl &call);

	int streamOn(uint32_t type);
	int startDriver();
	void cancel();

	QueueDriver &driver_;
	const uint32_t type_;
	const unsigned int buffersToStart_;

	const File *owner_ = nullptr;
	uint32_t memory_ = 0;
	bool streaming_ = false;
	bool started_ = false;
	bool queuedAny_ = false;
	std::deque<Buffer> buffers_;
	std::deque<Buffer *> waiting_;
	std::deque<Buffer *> done_;
};

} /* namespace acamera::sim */
