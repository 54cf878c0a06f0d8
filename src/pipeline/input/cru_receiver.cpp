/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The RZ/V2H's camera receiver unit
 */

#include <poll.h>

#include <libcamera/framebuffer.h>

#include "libcamera/internal/media_device.h"
#include "libcamera/internal/v4l2_videodevice.h"

#include "pipeline/device/media_path.h"
#include "pipeline/input/receiver.h"

namespace libcamera::acamera {

namespace {

/* The CRU needs four to start, and the ISP holds one or two more. */
constexpr unsigned int kRawBuffers = 6;

class PolledVideoDevice : public V4L2VideoDevice
{
public:
	using V4L2VideoDevice::V4L2VideoDevice;

	bool hasBufferWaiting() const
	{
		pollfd request{ fd(), POLLIN, 0 };
		return poll(&request, 1, 0) > 0 && (request.revents & POLLIN);
	}
};

class CruReceiver : public Receiver
{
public:
	CruReceiver(MediaPath path, MediaEntity *node) : path_(std::move(path)), node_(node)
	{
		node_.bufferReady.connect(this, &CruReceiver::dequeued);
	}

	int open() override { return node_.open(); }
	void close() override { node_.close(); }

	int negotiate(RawFormat &format, FormatUse use) override;

	int prepare() override;
	int start() override;
	void stop() override;
	void freeBuffers() override;

	void release(FrameBuffer *buffer) override { node_.queueBuffer(buffer); }
	bool hasFrameWaiting() const override { return node_.hasBufferWaiting(); }

private:
	void dequeued(FrameBuffer *buffer);

	MediaPath path_;
	PolledVideoDevice node_;
	std::vector<std::unique_ptr<FrameBuffer>> buffers_;
	bool streaming_ = false;
};

int CruReceiver::negotiate(RawFormat &format, FormatUse use)
{
	if (const int ret = use == FormatUse::Set ? path_.configure(format.bus) : 0)
		return ret;

	const std::optional<CruPacking> packing = CruPacking::of(format.bus.code);
	if (!packing) {
		LOG(Acamera, Info) << "The CRU cannot store " << format.bus;
		return -EINVAL;
	}

	format.fourcc = packing->fourcc;
	return offerRawFormat(node_, format, use);
}

int CruReceiver::prepare()
{
	const int ret = node_.exportBuffers(kRawBuffers, &buffers_);

	return ret < 0 ? ret : node_.importBuffers(kRawBuffers);
}

int CruReceiver::start()
{
	for (const std::unique_ptr<FrameBuffer> &buffer : buffers_) {
		if (const int ret = node_.queueBuffer(buffer.get()))
			return ret;
	}

	streaming_ = true;
	return node_.streamOn();
}

void CruReceiver::stop()
{
	streaming_ = false;
	node_.streamOff();
}

void CruReceiver::freeBuffers()
{
	node_.releaseBuffers();
	buffers_.clear();
}

void CruReceiver::dequeued(FrameBuffer *buffer)
{
	if (!streaming_)
		return;

	const FrameMetadata &metadata = buffer->metadata();
	const bool good = metadata.status == FrameMetadata::FrameSuccess;
	const RawFrame frame{ good ? buffer : nullptr, metadata.sequence, Timestamp(metadata.timestamp) };

	if (!good)
		release(buffer);

	frameReady.emit(frame);
}

} /* namespace */

std::unique_ptr<Receiver> createCruReceiver(MediaEntity *sensor)
{
	MediaEntity *node = sensor->device()->getEntityByName("CRU output");
	std::optional<MediaPath> path = node ? MediaPath::find(sensor, node) : std::nullopt;

	return path ? std::make_unique<CruReceiver>(std::move(*path), node) : nullptr;
}

} /* namespace libcamera::acamera */
