/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What the Mali-C55's back ends have in common
 */

#include "pipeline/isp/c55_backend.h"

#include <libcamera/stream.h>

#include "pipeline/device/isp_device.h"

namespace libcamera::acamera {

namespace {

/* The widest picture that downscale pipes are commonly built for. */
constexpr unsigned int kUsualDownscaleWidth = 1920;

} /* namespace */

const IspCapabilities &C55Backend::capabilities() const
{
	return isp_.capabilities;
}

/*
 * Once a pipe has made YUV the driver keeps it converting, and RGB from it is spoilt. So where there is a choice YUV
 * goes to the downscale pipe and RGB to the other, which also holds across processes.
 */
IspBackend::PipeStreams C55Backend::assignPipes(std::span<StreamConfiguration> streams, const Size &frameSize) const
{
	constexpr unsigned int kImpossible = 1000;

	const auto cost = [&](const StreamConfiguration *stream, c55::Pipe pipe) -> unsigned int {
		if (!stream)
			return 0;

		const CaptureFormat &format = *CaptureFormat::find(stream->pixelFormat);
		const bool downscale = pipe == c55::Downscale;
		const bool unscaled = stream->size.alignedDownTo(2, 2) == frameSize.alignedDownTo(2, 2);
		const bool possible = downscale ? format.kind != CaptureFormat::Kind::Raw
						: unscaled || capabilities().fullResolutionScaler;

		if (pipe >= isp_.pipes.size() || !possible)
			return kImpossible;

		const bool spoilt = format.kind == CaptureFormat::Kind::Rgb && isp_.pipes[pipe]->stuckInYuv();
		const bool oversized = downscale && stream->size.width > kUsualDownscaleWidth;

		return 100 * spoilt + 10 * oversized + (format.usesYuvMatrix() != downscale);
	};

	StreamConfiguration *larger = &streams[0];
	StreamConfiguration *smaller = streams.size() > 1 ? &streams[1] : nullptr;
	if (smaller && smaller->size > larger->size)
		std::swap(larger, smaller);

	if (cost(smaller, c55::FullResolution) + cost(larger, c55::Downscale) <
	    cost(larger, c55::FullResolution) + cost(smaller, c55::Downscale))
		return { smaller, larger };

	return { larger, smaller };
}

int C55Backend::configureOutputs(CameraId, const RawFormat &input, const PipeStreams &streams, const IspCrop &crop)
{
	for (std::size_t pipe = 0; pipe < isp_.pipes.size(); pipe++) {
		std::optional<OutputPipe::Output> output;

		if (const StreamConfiguration *stream = streams[pipe]) {
			output = { .format = CaptureFormat::find(stream->pixelFormat),
				   .size = crop.pipes[pipe] ? stream->size : input.bus.size,
				   .crop = crop.pipes[pipe] };
		}

		if (const int ret = isp_.pipes[pipe]->configure(input.bus, output))
			return ret;
	}

	return 0;
}

int C55Backend::exportBuffers(CameraId, c55::Pipe pipe, unsigned int count,
			      std::vector<std::unique_ptr<FrameBuffer>> *buffers)
{
	return isp_.pipes[pipe]->exportBuffers(count, buffers);
}

int C55Backend::prepare(CameraId camera, IspListener &listener)
{
	C55Queue::Input input{ .frameStarted = std::bind_front(&C55Backend::frameStarted, this),
			       .frameWritten = std::bind_front(&C55Backend::frameWritten, this) };

	listener_ = &listener;
	queue_ = std::make_unique<C55Queue>(isp_, camera, listener, std::move(input));

	int ret = queue_->subscribe();
	if (!ret)
		ret = prepareInput();
	if (!ret)
		ret = isp_.params.prepare();

	return ret ? ret : isp_.statistics.prepare();
}

int C55Backend::start(CameraId, std::span<const IspJob> jobs)
{
	const int ret = queue_->start(jobs);

	return ret ? ret : startInput();
}

void C55Backend::stop(CameraId)
{
	if (!queue_)
		return;

	queue_->unsubscribe();
	stopInput();
	for (const std::unique_ptr<OutputPipe> &pipe : isp_.pipes)
		pipe->stop();
	isp_.params.stop();
	isp_.statistics.stop();
}

void C55Backend::release(CameraId)
{
	queue_.reset();
	listener_ = nullptr;
}

bool C55Backend::gone() const
{
	return isp_.gone || (queue_ && queue_->gone());
}

void C55Backend::abandon()
{
	isp_.abandon();
}

} /* namespace libcamera::acamera */
