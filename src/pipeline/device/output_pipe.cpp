/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * One of the ISP's outputs: a resizer and its capture node
 */

#include "pipeline/device/output_pipe.h"

#include <linux/media-bus-format.h>

#include <libcamera/formats.h>

#include "libcamera/internal/media_device.h"
#include "libcamera/internal/v4l2_subdevice.h"
#include "libcamera/internal/v4l2_videodevice.h"

namespace libcamera::acamera {

namespace {

constexpr unsigned int kSinkPad = 0;
constexpr unsigned int kSourcePad = 1;
constexpr unsigned int kBypassPad = 2;

/* Only three are queued at once. The rest spare the driver from mapping buffers anew. */
constexpr unsigned int kBufferSlots = 16;

} /* namespace */

OutputPipe::OutputPipe(c55::Pipe pipe) : pipe_(pipe)
{
}

OutputPipe::~OutputPipe() = default;

int OutputPipe::open(MediaDevice &media)
{
	const std::string suffix = pipe_ == c55::FullResolution ? "fr" : "ds";
	const std::string resizerName = "mali-c55 resizer " + suffix;
	const std::string nodeName = "mali-c55 " + suffix;

	link_ = media.link(resizerName, kSourcePad, nodeName, 0);
	if (!link_) {
		LOG(Acamera, Error) << "No link leads from '" << resizerName << "' to '" << nodeName << "'";
		return -ENODEV;
	}

	resizer_ = V4L2Subdevice::fromEntityName(&media, resizerName);
	node_ = V4L2VideoDevice::fromEntityName(&media, nodeName);
	node_->bufferReady.connect(this, &OutputPipe::dequeued);

	const int ret = resizer_->open();
	return ret ? ret : node_->open();
}

void OutputPipe::dequeued(FrameBuffer *buffer)
{
	if (!streaming_)
		return;

	if (bounce_)
		buffer = bounce_->resolve(buffer);

	/* Whoever hears of it may stop the pipe. */
	bufferWritten.emit(buffer);
	if (!streaming_)
		return;

	if (bounce_)
		bounce_->finish(buffer);
	else
		bufferReady.emit(buffer);
}

/*
 * Before Linux 7.3.4 the ISP waits even for a pipe whose link is off. Streaming
 * an idle pipe at the least size works on every kernel and costs one small buffer.
 */
int OutputPipe::configure(const V4L2SubdeviceFormat &ispInput, const std::optional<Output> &output)
{
	const Output idle{ CaptureFormat::find(formats::RGB565), kMinFrameSize, Rectangle(kMinFrameSize) };
	const Output &wanted = output ? *output : idle;

	if (output && stuckInYuv_ && wanted.format->kind == CaptureFormat::Kind::Rgb)
		LOG(Acamera, Warning) << "The driver leaves '" << node_->deviceName()
				      << "' converting to YUV, so RGB colours will be wrong";

	format_ = wanted.format;

	int ret = link_->setEnabled(true);
	if (!ret && pipe_ == c55::FullResolution)
		ret = route(wanted);
	if (!ret)
		ret = configureResizer(ispInput, wanted);

	return ret ? ret : configureNode(wanted);
}

int OutputPipe::route(const Output &output)
{
	const bool raw = !output.crop;
	const auto flags = [](bool active) { return active ? V4L2_SUBDEV_ROUTE_FL_ACTIVE : 0U; };

	V4L2Subdevice::Routing routing{
		{ { kSinkPad, 0 }, { kSourcePad, 0 }, flags(!raw) },
		{ { kBypassPad, 0 }, { kSourcePad, 0 }, flags(raw) },
	};

	return resizer_->setRouting(&routing);
}

int OutputPipe::configureResizer(const V4L2SubdeviceFormat &ispInput, const Output &output)
{
	V4L2SubdeviceFormat format = ispInput;
	if (!output.crop)
		return resizer_->setFormat(kBypassPad, &format);

	format = { MEDIA_BUS_FMT_RGB121212_1X36, ispInput.size, {} };
	crop_ = {};
	size_ = output.size;

	const int ret = resizer_->setFormat(kSinkPad, &format);

	return ret ? ret : setCrop(*output.crop);
}

int OutputPipe::configureScaler()
{
	/* A pipe with no scaler refuses even a compose rectangle that changes nothing. */
	Rectangle compose(size_);
	int ret = size_ == crop_.size() ? 0 : resizer_->setSelection(kSinkPad, V4L2_SEL_TGT_COMPOSE, &compose);

	V4L2SubdeviceFormat format{ MEDIA_BUS_FMT_RGB121212_1X36, size_, {} };
	if (format_->usesYuvMatrix())
		format.code = MEDIA_BUS_FMT_YUV10_1X30;
	if (!ret)
		ret = resizer_->setFormat(kSourcePad, &format);

	if (!ret && format.size != size_) {
		LOG(Acamera, Error) << "Cannot scale " << crop_ << " to " << size_;
		return -EINVAL;
	}

	return ret;
}

int OutputPipe::configureNode(const Output &output)
{
	V4L2DeviceFormat format;
	format.fourcc = V4L2PixelFormat(output.format->fourcc);
	format.size = output.size;

	const int ret = node_->setFormat(&format);
	if (ret)
		return ret;

	if (format.fourcc != output.format->fourcc || format.size != output.size ||
	    format.planes[0].bpl != output.format->driverStride(output.size.width)) {
		LOG(Acamera, Error) << "The driver gave " << format << " with a stride of " << format.planes[0].bpl
				    << " when asked for " << output.size << "-" << output.format->pixelFormat;
		return -EINVAL;
	}

	bounce_.reset();
	if (output.format->chromaPlane) {
		bounce_.emplace(*node_, BounceBuffers::Layout{ .size = output.size,
							       .stride = output.format->stride(output.size.width),
							       .driverStride = format.planes[0].bpl });
		bounce_->bufferReady.connect(this, [this](FrameBuffer *buffer) { bufferReady.emit(buffer); });
	}

	return 0;
}

int OutputPipe::setCrop(const Rectangle &crop)
{
	if (crop == crop_)
		return 0;

	Rectangle taken = crop;
	const int ret = resizer_->setSelection(kSinkPad, V4L2_SEL_TGT_CROP, &taken);
	if (ret)
		return ret;

	crop_ = taken;

	/* Until the pipe streams, a new crop resets everything after it. */
	return streaming_ ? 0 : configureScaler();
}

int OutputPipe::exportBuffers(unsigned int count, std::vector<std::unique_ptr<FrameBuffer>> *buffers)
{
	if (bounce_ && !separatePlanesWanted())
		return bounce_->exportContiguous(count, buffers);

	return node_->exportBuffers(count, buffers);
}

int OutputPipe::prepare(FirstBuffer first)
{
	const bool prime = first == FirstBuffer::Throwaway;

	int ret = prime ? node_->exportBuffers(1, &throwaway_) : 0;
	if (ret >= 0 && bounce_)
		ret = bounce_->allocate();
	if (ret >= 0)
		ret = node_->importBuffers(kBufferSlots);

	return ret || !prime ? ret : node_->queueBuffer(throwaway_.front().get());
}

int OutputPipe::queue(FrameBuffer *buffer)
{
	/* The driver would write such a plane over the start of its file. */
	if (buffer->planes().empty() || buffer->planes()[0].offset) {
		LOG(Acamera, Error) << "A buffer's first plane must start its dmabuf";
		return -EINVAL;
	}

	return bounce_ ? bounce_->queue(buffer) : node_->queueBuffer(buffer);
}

int OutputPipe::start()
{
	stuckInYuv_ |= format_->usesYuvMatrix();
	streaming_ = true;

	return node_->streamOn();
}

void OutputPipe::close()
{
	node_->close();
}

void OutputPipe::stop()
{
	streaming_ = false;
	node_->streamOff();
	node_->releaseBuffers();
	throwaway_.clear();
	if (bounce_)
		bounce_->release();
}

} /* namespace libcamera::acamera */
