/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * One of the ISP's outputs: a resizer and its capture node
 */

#pragma once

#include <memory>
#include <optional>
#include <vector>

#include <libcamera/base/signal.h>

#include <libcamera/framebuffer.h>
#include <libcamera/geometry.h>

#include "pipeline/device/bounce_buffers.h"
#include "pipeline/device/formats.h"

namespace libcamera {

class MediaDevice;
class MediaLink;
class V4L2Subdevice;
class V4L2VideoDevice;
struct V4L2SubdeviceFormat;

namespace acamera {

/** \brief One of the Mali-C55's outputs: a resizer and its capture node */
class OutputPipe
{
public:
	struct Output {
		const CaptureFormat *format;
		Size size;
		std::optional<Rectangle> crop; /* None for raw frames. */
	};

	/** The ISP starts only when every pipe has a buffer. */
	enum class FirstBuffer : uint8_t {
		FromRequest,
		Throwaway,
	};

	explicit OutputPipe(c55::Pipe pipe);
	~OutputPipe();

	int open(MediaDevice &media);

	/* With no output the pipe is idle: it still streams, and is never given a frame. */
	int configure(const V4L2SubdeviceFormat &ispInput, const std::optional<Output> &output);
	int setCrop(const Rectangle &crop);

	/* The driver never switches the YUV matrix off again, which spoils later RGB. */
	bool stuckInYuv() const { return stuckInYuv_; }

	int exportBuffers(unsigned int count, std::vector<std::unique_ptr<FrameBuffer>> *buffers);

	int prepare(FirstBuffer first);
	bool canQueue() const { return !bounce_ || bounce_->canQueue(); }
	/** \brief Whether bufferReady may come some time after bufferWritten */
	bool mayCopy() const { return bounce_.has_value(); }
	int queue(FrameBuffer *buffer);
	int start();
	void stop();
	void close();

	/** The ISP has written the frame, and the buffer has the driver's metadata. */
	Signal<FrameBuffer *> bufferWritten;
	/** The buffer holds the frame. It follows bufferWritten at once, or after a copy. */
	Signal<FrameBuffer *> bufferReady;

private:
	void dequeued(FrameBuffer *buffer);
	int route(const Output &output);
	int configureResizer(const V4L2SubdeviceFormat &ispInput, const Output &output);
	int configureScaler();
	int configureNode(const Output &output);

	c55::Pipe pipe_;
	std::unique_ptr<V4L2Subdevice> resizer_;
	std::unique_ptr<V4L2VideoDevice> node_;
	MediaLink *link_ = nullptr;

	const CaptureFormat *format_ = nullptr;
	Rectangle crop_;
	Size size_;
	bool streaming_ = false;
	bool stuckInYuv_ = false;
	std::vector<std::unique_ptr<FrameBuffer>> throwaway_;
	std::optional<BounceBuffers> bounce_; /* For two-plane formats. */
};

} /* namespace acamera */

} /* namespace libcamera */
