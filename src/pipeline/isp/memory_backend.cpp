/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The Mali-C55 reading raw frames from memory, through the RZ/V2H's IVC
 */

#include <deque>

#include <libcamera/base/timer.h>

#include <libcamera/framebuffer.h>

#include "libcamera/internal/media_device.h"
#include "libcamera/internal/v4l2_videodevice.h"

#include "pipeline/device/isp_device.h"
#include "pipeline/device/media_path.h"
#include "pipeline/isp/c55_backend.h"

namespace libcamera::acamera {

using namespace std::chrono_literals;

namespace {

/* As many as a receiver has, so that the driver maps each only once. */
constexpr unsigned int kBufferSlots = 6;

/* The most that the RZ/V2H's ISP is rated for. */
constexpr double kMaxPixelsPerSecond = 630e6;

/* 27 of the widest lines take 0.2 ms. */
constexpr std::chrono::milliseconds kMaxIvcBlanking = 1ms;

/* A backlog that outlasts every buffer is not going to clear. */
constexpr unsigned int kMaxBacklogFrames = kBufferSlots + 2;

class MemoryBackend : public C55Backend
{
public:
	MemoryBackend(IspDevice &isp, MediaPath path, MediaEntity *ivc);

	int open() override { return ivc_.open(); }
	Timestamp minReadTime(const Size &size) const override;
	int negotiateInput(CameraId camera, RawFormat &format, FormatUse use) override;

	bool canStart(CameraId) const override { return !blankingTimer_.isRunning(); }
	IspStatus status(CameraId camera) const override;
	int queue(const IspJob &job) override;
	void abandon() override;

private:
	struct Raw {
		FrameBuffer *buffer;
		FrameNumber frame;
	};

	int prepareInput() override;
	int startInput() override;
	void stopInput() override;
	FrameNumber frameStarted(Timestamp time, unsigned int count) override;

	void sendNext();
	void frameRead(FrameBuffer *buffer);

	MediaPath path_;
	V4L2VideoDevice ivc_;
	Timer blankingTimer_;

	bool streaming_ = false;
	std::deque<Raw> waiting_;
	/* Frames read in a row with another already waiting. */
	unsigned int backlogFrames_ = 0;
	FrameNumber sent_ = -1;
	bool reading_ = false;
	bool awaitingStart_ = false;
};

MemoryBackend::MemoryBackend(IspDevice &isp, MediaPath path, MediaEntity *ivc)
	: C55Backend(isp), path_(std::move(path)), ivc_(ivc)
{
	ivc_.bufferReady.connect(this, &MemoryBackend::frameRead);
	blankingTimer_.timeout.connect(this, [this] { listener()->ispProgressed(); });
}

Timestamp MemoryBackend::minReadTime(const Size &size) const
{
	const std::chrono::duration<double> time(size.width * size.height / kMaxPixelsPerSecond);

	return std::chrono::duration_cast<Timestamp>(time);
}

/* The CRU rounds its stride up to 128 bytes, and the IVC cannot be given one. So it is told of a frame that wide. */
int MemoryBackend::negotiateInput(CameraId, RawFormat &format, FormatUse use)
{
	const std::optional<CruPacking> packing = CruPacking::of(format.bus.code);
	const unsigned int stride = format.stride;

	if (packing) {
		const unsigned int paddedWidth = stride / sizeof(uint64_t) * packing->pixelsPerWord;
		format.bus.size.width = std::max(format.bus.size.width, paddedWidth);
	}

	if (const int ret = offerRawFormat(ivc_, format, use))
		return ret;

	if (format.stride != stride) {
		LOG(Acamera, Info) << "The IVC cannot read " << format.bus << " with a stride of " << stride;
		return -EINVAL;
	}

	return use == FormatUse::Set ? path_.configure(format.bus) : 0;
}

/*
 * Stopping the IVC waits for the last frame but not for its blanking, whose interrupt would upset a new stream. The
 * last stream may have been another process's, so every start lets that much time pass.
 */
int MemoryBackend::prepareInput()
{
	sent_ = -1;
	backlogFrames_ = 0;
	reading_ = awaitingStart_ = false;
	blankingTimer_.start(kMaxIvcBlanking);

	return ivc_.importBuffers(kBufferSlots);
}

int MemoryBackend::startInput()
{
	streaming_ = true;

	return ivc_.streamOn();
}

void MemoryBackend::stopInput()
{
	streaming_ = false;
	waiting_.clear();
	blankingTimer_.stop();

	ivc_.streamOff();
	ivc_.releaseBuffers();
}

void MemoryBackend::abandon()
{
	ivc_.close();
	C55Backend::abandon();
}

/*
 * Nothing is queued while a frame is on its way in, as it might or might not catch that frame's start. A backlog is
 * cleared first as well, since its frames missed their sensor writes, unless that would mean delivering none at all.
 */
IspStatus MemoryBackend::status(CameraId camera) const
{
	IspStatus status = C55Backend::status(camera);

	status.frameImminent = awaitingStart_ || (!waiting_.empty() && backlogFrames_ <= kMaxBacklogFrames);
	status.acceptsSettings &= !status.frameImminent;
	status.acceptsOutputs &= !status.frameImminent;

	return status;
}

int MemoryBackend::queue(const IspJob &job)
{
	const int ret = C55Backend::queue(job);

	if (!ret && job.raw) {
		waiting_.push_back({ job.raw, job.frame });
		sendNext();
	}

	return ret;
}

/* One frame at a time, so that each frame start is known to belong to it. */
void MemoryBackend::sendNext()
{
	while (!reading_ && !waiting_.empty()) {
		const Raw next = waiting_.front();
		waiting_.pop_front();

		if (ivc_.queueBuffer(next.buffer)) {
			listener()->rawReleased(next.buffer, std::nullopt);
			continue;
		}

		sent_ = next.frame;
		reading_ = awaitingStart_ = true;
	}
}

FrameNumber MemoryBackend::frameStarted(Timestamp, unsigned int)
{
	awaitingStart_ = false;

	return sent_;
}

void MemoryBackend::frameRead(FrameBuffer *buffer)
{
	if (!streaming_)
		return;

	reading_ = false;
	backlogFrames_ = waiting_.empty() ? 0 : backlogFrames_ + 1;

	/* The listener updates us, so this frame's start is read before the next frame is sent. */
	listener()->rawReleased(buffer, sent_);
	listener()->ispProgressed();

	sendNext();
}

} /* namespace */

std::unique_ptr<IspBackend> createMemoryBackend(IspDevice &isp)
{
	MediaEntity *ivc = isp.entity->device()->getEntityByName("rzv2h-ivc");
	std::optional<MediaPath> path = ivc ? MediaPath::find(ivc, isp.entity) : std::nullopt;

	return path ? std::make_unique<MemoryBackend>(isp, std::move(*path), ivc) : nullptr;
}

} /* namespace libcamera::acamera */
