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

std::unique_ptr<OutputPipe> OutputPipe::open(MediaDevice &media, c55::Pipe pipe)
{
	const std::string suffix = pipe == c55::FullResolution ? "fr" : "ds";
	const std::string resizerName = "mali-c55 resizer " + suffix;
	const std::string nodeName = "mali-c55 " + suffix;

	std::unique_ptr<OutputPipe> self(new OutputPipe);
	self->pipe_ = pipe;
	self->link_ = media.link(resizerName, kSourcePad, nodeName, 0);
	self->resizer_ = V4L2Subdevice::fromEntityName(&media, resizerName);
	self->node_ = V4L2VideoDevice::fromEntityName(&media, nodeName);

	if (!self->link_ || self->resizer_->open() || self->node_->open())
		return nullptr;

	self->node_->bufferReady.connect(self.get(), [owner = self.get()](FrameBuffer *buffer) {
		owner->bufferReady.emit(owner->relay_ ? owner->relay_->finish(buffer) : buffer);
	});

	return self;
}

OutputPipe::~OutputPipe() = default;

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
		ret = route(!wanted.crop);
	if (!ret)
		ret = configureResizer(ispInput, wanted);

	return ret ? ret : configureNode(wanted);
}

int OutputPipe::route(bool raw)
{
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

	relay_.reset();
	if (output.format->chromaPlane)
		relay_.emplace(*node_, output.size, output.format->stride(output.size.width), format.planes[0].bpl);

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
	if (relay_ && !separatePlanesWanted())
		return relay_->exportContiguous(count, buffers);

	return node_->exportBuffers(count, buffers);
}

int OutputPipe::prepare(bool prime)
{
	int ret = prime ? node_->exportBuffers(1, &throwaway_) : 0;
	if (ret >= 0 && relay_)
		ret = relay_->allocate();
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

	return relay_ ? relay_->queue(buffer) : node_->queueBuffer(buffer);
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
	if (relay_)
		relay_->release();
}

} /* namespace libcamera::acamera */
