/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A sensor that reaches the ISP through memory, as on the RZ/V2H
 */

#include <deque>
#include <poll.h>
#include <thread>

#include <libcamera/framebuffer.h>

#include "libcamera/internal/bayer_format.h"
#include "libcamera/internal/media_device.h"
#include "libcamera/internal/v4l2_subdevice.h"
#include "libcamera/internal/v4l2_videodevice.h"

#include "pipeline/device/media_path.h"
#include "pipeline/input/input.h"
#include "pipeline/input/sensor_timeline.h"

/*
 * The CRU writes the sensor's frames to memory, and the IVC reads them into the
 * ISP. The CRU has no frame-start event: it tells us when a frame has ended, and
 * the next one starts a blanking later. A control written just then could fall on
 * either side. So controls are written either at once, well inside a long
 * blanking, or once the ISP has read the frame, well past a short one.
 */

namespace libcamera::acamera {

using namespace std::chrono_literals;

namespace {

/* The CRU needs four to start, and the ISP holds one or two more. */
constexpr unsigned int kRawBuffers = 6;

/* The most that the RZ/V2H's ISP is rated for, which gives the least time a frame takes. */
constexpr double kMaxIspPixelsPerSecond = 630e6;
constexpr Timestamp kFrameStartMargin = 300us;
/* 27 of the widest lines take 0.2 ms. */
constexpr Timestamp kLongestIvcBlanking = 1ms;

struct Packing {
	uint32_t fourcc;
	unsigned int pixelsPerWord; /* Of 64 bits. */
};

std::optional<Packing> packingOf(uint32_t code)
{
	const BayerFormat &bayer = BayerFormat::fromMbusCode(code);

	switch (bayer.bitDepth) {
	case 8:
		return Packing{ bayer.toV4L2PixelFormat(), 8 };
	case 10:
		return Packing{ V4L2_PIX_FMT_RAW_CRU10, 6 };
	case 12:
		return Packing{ V4L2_PIX_FMT_RAW_CRU12, 5 };
	case 14:
		return Packing{ V4L2_PIX_FMT_RAW_CRU14, 4 };
	default:
		return std::nullopt;
	}
}

class CruDevice : public V4L2VideoDevice
{
public:
	using V4L2VideoDevice::V4L2VideoDevice;

	bool hasFrameWaiting() const
	{
		pollfd request{ fd(), POLLIN, 0 };
		return poll(&request, 1, 0) > 0 && (request.revents & POLLIN);
	}
};

class MemoryInput : public Input
{
public:
	MemoryInput(MediaPath toCru, MediaPath toIsp, MediaEntity *cru, MediaEntity *ivc);

	int open();

	bool admit(SourceMode &mode) override;
	int configure(V4L2SubdeviceFormat &format) override;

	int prepare(SensorTimeline &timeline) override;
	int start() override;
	void stop() override;

	void close() override
	{
		cru_.close();
		ivc_.close();
	}

	FrameNumber ispStarted(Timestamp time, unsigned int count) override;
	bool ispAboutToStart() const override { return unstarted_ || !captured_.empty(); }

	std::optional<FrameNumber> writableFrame() override;
	FrameNumber nextWritableFrame() const override { return timeline_->current() + 1; }

	std::pair<FrameNumber, Timestamp> lastEnd() const override
	{
		return { timeline_->current(), timeline_->startOf(timeline_->current()) + timeline_->readoutTime() };
	}

private:
	struct Captured {
		FrameBuffer *buffer;
		FrameNumber frame;
	};

	int negotiate(uint32_t code, Size &size, bool apply);
	bool blankingIsShort() const;
	void frameCaptured(FrameBuffer *buffer);
	void frameRead(FrameBuffer *buffer);
	void feed();

	MediaPath toCru_;
	MediaPath toIsp_;
	CruDevice cru_;
	V4L2VideoDevice ivc_;
	Size size_;

	SensorTimeline *timeline_ = nullptr;
	std::vector<std::unique_ptr<FrameBuffer>> buffers_;
	std::deque<Captured> captured_;
	FrameNumber lastSequence_ = -1;
	FrameNumber fed_ = -1;
	bool reading_ = false;
	bool unstarted_ = false;
	std::optional<FrameNumber> writable_;
};

MemoryInput::MemoryInput(MediaPath toCru, MediaPath toIsp, MediaEntity *cru, MediaEntity *ivc)
	: toCru_(std::move(toCru)), toIsp_(std::move(toIsp)), cru_(cru), ivc_(ivc)
{
	cru_.bufferReady.connect(this, &MemoryInput::frameCaptured);
	ivc_.bufferReady.connect(this, &MemoryInput::frameRead);
}

int MemoryInput::open()
{
	const int ret = cru_.open();
	return ret ? ret : ivc_.open();
}

/*
 * The CRU rounds its stride up to 128 bytes, and the IVC cannot be given one. So
 * the IVC is told of a frame as wide as that stride, and `size` is widened to it.
 */
int MemoryInput::negotiate(uint32_t code, Size &size, bool apply)
{
	const std::optional<Packing> packing = packingOf(code);
	if (!packing)
		return -EINVAL;

	const auto offer = [&](V4L2VideoDevice &device, V4L2DeviceFormat &format) {
		format.fourcc = V4L2PixelFormat(packing->fourcc);
		format.size = size;

		const int ret = apply ? device.setFormat(&format) : device.tryFormat(&format);
		if (ret)
			return ret;

		return format.fourcc == packing->fourcc && format.size == size ? 0 : -EINVAL;
	};

	V4L2DeviceFormat written;
	int ret = offer(cru_, written);
	if (ret)
		return ret;

	size.width =
		std::max<unsigned int>(size.width, written.planes[0].bpl / sizeof(uint64_t) * packing->pixelsPerWord);

	V4L2DeviceFormat read;
	ret = offer(ivc_, read);
	if (ret)
		return ret;

	return read.planes[0].bpl == written.planes[0].bpl ? 0 : -EINVAL;
}

bool MemoryInput::admit(SourceMode &mode)
{
	Size size = mode.size;
	if (negotiate(mode.code, size, false))
		return false;

	mode.ispWidth = size.width;
	return true;
}

int MemoryInput::configure(V4L2SubdeviceFormat &format)
{
	int ret = toCru_.configure(format);
	if (!ret)
		ret = negotiate(format.code, format.size, true);
	if (ret)
		return ret;

	size_ = format.size;
	return toIsp_.configure(format);
}

int MemoryInput::prepare(SensorTimeline &timeline)
{
	timeline_ = &timeline;
	lastSequence_ = fed_ = -1;
	reading_ = unstarted_ = false;

	int ret = cru_.exportBuffers(kRawBuffers, &buffers_);
	if (ret >= 0)
		ret = cru_.importBuffers(kRawBuffers);

	return ret ? ret : ivc_.importBuffers(kRawBuffers);
}

int MemoryInput::start()
{
	int ret = ivc_.streamOn();

	for (const std::unique_ptr<FrameBuffer> &buffer : buffers_) {
		if (!ret)
			ret = cru_.queueBuffer(buffer.get());
	}

	return ret ? ret : cru_.streamOn();
}

void MemoryInput::stop()
{
	timeline_ = nullptr;
	writable_.reset();
	captured_.clear();

	cru_.streamOff();
	ivc_.streamOff();
	/* That waits for the last frame but not its blanking, whose interrupt would upset a new stream. */
	std::this_thread::sleep_for(kLongestIvcBlanking);

	cru_.releaseBuffers();
	ivc_.releaseBuffers();
	buffers_.clear();
}

bool MemoryInput::blankingIsShort() const
{
	const Timestamp blanking = timeline_->duration(timeline_->current()) - timeline_->readoutTime();
	const std::chrono::duration<double> ispTime(size_.width * size_.height / kMaxIspPixelsPerSecond);

	return blanking + kFrameStartMargin < ispTime;
}

std::optional<FrameNumber> MemoryInput::writableFrame()
{
	/* If the next frame has ended too, we are late by an unknown time. */
	return writable_ && !cru_.hasFrameWaiting() ? writable_ : std::nullopt;
}

void MemoryInput::frameCaptured(FrameBuffer *buffer)
{
	if (!timeline_)
		return;

	const FrameMetadata &metadata = buffer->metadata();
	timeline_->advance(Timestamp(metadata.timestamp) - timeline_->readoutTime(),
			   std::max<FrameNumber>(metadata.sequence - lastSequence_, 1));
	lastSequence_ = metadata.sequence;

	if (metadata.status == FrameMetadata::FrameSuccess)
		captured_.push_back({ buffer, timeline_->current() });
	else
		cru_.queueBuffer(buffer);

	writable_ = blankingIsShort() ? std::nullopt : std::optional(timeline_->current());
	progressed.emit();
	writable_.reset();

	feed();
}

void MemoryInput::frameRead(FrameBuffer *buffer)
{
	if (!timeline_)
		return;

	reading_ = false;
	cru_.queueBuffer(buffer);

	if (fed_ == timeline_->current() && blankingIsShort())
		writable_ = fed_ + 1;
	progressed.emit();

	feed();
}

/* One frame at a time, so that each frame start is known to belong to it. */
void MemoryInput::feed()
{
	while (timeline_ && !reading_ && !captured_.empty()) {
		const Captured next = captured_.front();
		captured_.pop_front();

		if (ivc_.queueBuffer(next.buffer)) {
			cru_.queueBuffer(next.buffer);
			continue;
		}

		fed_ = next.frame;
		reading_ = unstarted_ = true;
	}
}

FrameNumber MemoryInput::ispStarted(Timestamp time, [[maybe_unused]] unsigned int count)
{
	unstarted_ = false;

	/* A write in the blanking came just before this, and may have missed it. */
	if (fed_ == timeline_->current() && !blankingIsShort())
		timeline_->postponeWrites(fed_, timeline_->frameAt(time));

	return fed_;
}

} /* namespace */

std::unique_ptr<Input> createMemoryInput(MediaEntity *sensor, MediaEntity *isp)
{
	MediaEntity *cru = sensor->device()->getEntityByName("CRU output");
	MediaEntity *ivc = isp->device()->getEntityByName("rzv2h-ivc");
	if (!cru || !ivc)
		return nullptr;

	std::optional<MediaPath> toCru = MediaPath::find(sensor, cru);
	std::optional<MediaPath> toIsp = MediaPath::find(ivc, isp);
	if (!toCru || !toIsp)
		return nullptr;

	auto input = std::make_unique<MemoryInput>(std::move(*toCru), std::move(*toIsp), cru, ivc);
	if (input->open())
		return nullptr;

	return input;
}

} /* namespace libcamera::acamera */
