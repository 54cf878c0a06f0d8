/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Which streams a camera can give together
 */

#include "pipeline/camera/configuration.h"

#include <algorithm>

#include <libcamera/formats.h>
#include <libcamera/property_ids.h>

#include "pipeline/input/source.h"

namespace libcamera::acamera {

namespace {

constexpr unsigned int kMaxBuffers = 32;

/* Any Bayer format asks for the raw stream, although only 16-bit ones exist. */
bool isRaw(const StreamConfiguration &stream)
{
	return BayerFormat::fromPixelFormat(stream.pixelFormat).isValid() &&
	       BayerFormat::fromPixelFormat(stream.pixelFormat).order != BayerFormat::MONO;
}

/* Chroma is subsampled in pairs. */
Size evenSize(const Size &size)
{
	return size.alignedDownTo(2, 2);
}

/* To fill in what was left open is no adjustment. Android's HAL takes any for a failure. */
bool sameChoice(const StreamConfiguration &a, const StreamConfiguration &b)
{
	return a.pixelFormat == b.pixelFormat && a.size == b.size &&
	       (!a.bufferCount || a.bufferCount == b.bufferCount) && (!a.colorSpace || a.colorSpace == b.colorSpace);
}

} /* namespace */

Configuration::Configuration(std::shared_ptr<Camera> owner, const CameraLimits &limits)
	: owner_(std::move(owner)), limits_(limits)
{
}

std::unique_ptr<Configuration> Configuration::generate(std::shared_ptr<Camera> owner, const CameraLimits &limits,
						       std::span<const StreamRole> roles)
{
	if (!limits.isp.rawRoute && std::ranges::count(roles, StreamRole::Raw)) {
		LOG(Acamera, Error) << "This kernel cannot route raw frames: v4l2_subdev_enable_streams_api is off";
		return nullptr;
	}

	std::unique_ptr<Configuration> config(new Configuration(std::move(owner), limits));

	/* Android's HAL starts from no roles, and leaves it to applications to turn the picture. */
	if (roles.empty())
		config->orientation =
			orientationFromRotation(limits.source->properties().get(properties::Rotation).value_or(0));

	for (StreamRole role : roles)
		config->addConfiguration(config->defaultStream(role));

	if (!roles.empty() && (config->validate() == Invalid || config->size() != roles.size())) {
		LOG(Acamera, Error) << "The ISP cannot give these streams together";
		return nullptr;
	}

	return config;
}

StreamConfiguration Configuration::defaultStream(StreamRole role) const
{
	const bool raw = role == StreamRole::Raw;
	const bool scalable = limits_.isp.downscalePipe || limits_.isp.fullResolutionScaler;
	const Size largest = chooseMode(limits_.modes, kMaxFrameSize).size;

	Orientation upright = Orientation::Rotate0;
	const Source &source = *limits_.source;
	const PixelFormat rawFormat =
		CaptureFormat::raw(source.bayerOrder(source.adjustOrientation(upright))).pixelFormat;

	std::vector<SizeRange> sizes;
	for (const SourceMode &mode : limits_.modes) {
		if (std::find(sizes.begin(), sizes.end(), SizeRange(mode.size)) == sizes.end())
			sizes.emplace_back(mode.size);
	}
	if (!raw && scalable)
		sizes = { SizeRange(kMinFrameSize, evenSize(largest), 2, 2) };

	std::map<PixelFormat, std::vector<SizeRange>> offered;
	for (const CaptureFormat &format : CaptureFormat::all()) {
		const bool processed = format.kind != CaptureFormat::Kind::Raw && !format.unlisted;
		if (raw ? format.pixelFormat == rawFormat : processed)
			offered[format.pixelFormat] = sizes;
	}

	StreamConfiguration stream{ StreamFormats(offered) };
	stream.size = raw || role == StreamRole::StillCapture ? largest : kVideoSize.boundedTo(largest);
	stream.pixelFormat = role == StreamRole::Viewfinder ? formats::XRGB8888 : formats::NV12;
	stream.colorSpace = ColorSpace::Srgb;
	if (raw)
		stream.pixelFormat = rawFormat;

	return stream;
}

/* There is a stream for each pipe, and only the full-resolution pipe carries raw frames. */
void Configuration::dropExcessStreams()
{
	bool seenRaw = false;
	std::erase_if(config_,
		      [&](const StreamConfiguration &stream) { return isRaw(stream) && std::exchange(seenRaw, true); });

	if (config_.size() > limits_.isp.pipes())
		config_.resize(limits_.isp.pipes());
}

/* The stream, if any, that has to be as large as the source's frame. */
StreamConfiguration *Configuration::unscaledStream()
{
	const auto raw = std::find_if(config_.begin(), config_.end(), isRaw);
	if (raw != config_.end())
		return &*raw;

	if (limits_.isp.fullResolutionScaler || (limits_.isp.downscalePipe && config_.size() == 1))
		return nullptr;

	return &*std::max_element(config_.begin(), config_.end(),
				  [](const auto &a, const auto &b) { return a.size < b.size; });
}

const SourceMode *Configuration::selectMode()
{
	const std::vector<SourceMode> &modes = limits_.modes;

	if (sensorConfig) {
		const auto mode = std::find_if(modes.begin(), modes.end(), [&](const SourceMode &m) {
			return m.size == sensorConfig->outputSize && m.bitDepth == sensorConfig->bitDepth;
		});
		if (sensorConfig->isValid() && mode != modes.end())
			return &*mode;

		LOG(Acamera, Error) << limits_.source->model() << " has no usable mode of " << sensorConfig->outputSize
				    << " at " << sensorConfig->bitDepth << " bits";
		return nullptr;
	}

	if (const StreamConfiguration *stream = unscaledStream())
		return &nearestMode(modes, stream->size);

	Size needed = kMinFrameSize;
	for (const StreamConfiguration &stream : config_)
		needed.expandTo(stream.size.boundedTo(kMaxFrameSize));

	return &chooseMode(modes, needed);
}

void Configuration::adjustStream(StreamConfiguration &stream, bool scaled) const
{
	const CaptureFormat *format = CaptureFormat::find(stream.pixelFormat);
	Size inMemory;

	if (isRaw(stream)) {
		format = &CaptureFormat::raw(limits_.source->bayerOrder(transform_));
		stream.size = mode_->size;
		inMemory = { mode_->ispWidth, mode_->size.height };
	} else {
		if (!format)
			format = CaptureFormat::find(formats::NV12);
		stream.size =
			evenSize(scaled ? stream.size.expandedTo(kMinFrameSize).boundedTo(mode_->size) : mode_->size);
		inMemory = stream.size;
	}

	stream.pixelFormat = format->pixelFormat;
	stream.stride = format->stride(inMemory.width);
	stream.frameSize = format->frameSize(inMemory);
	stream.colorSpace = format->colorSpace(limits_.isp.driver, stream.colorSpace);
	stream.bufferCount = stream.bufferCount ? std::min(stream.bufferCount, kMaxBuffers) : limits_.bufferCount;
}

CameraConfiguration::Status Configuration::validate()
{
	validatingThread_ = std::this_thread::get_id();

	if (config_.empty())
		return Invalid;

	const std::size_t streamsAsked = config_.size();
	const Orientation orientationAsked = orientation;

	bool adjusted = false;
	for (StreamConfiguration &stream : config_) {
		if (isRaw(stream) && !limits_.isp.rawRoute) {
			stream.pixelFormat = formats::NV12;
			adjusted = true;
		}
	}

	dropExcessStreams();
	transform_ = limits_.source->adjustOrientation(orientation);
	mode_ = selectMode();
	if (!mode_)
		return Invalid;

	adjusted |= config_.size() != streamsAsked || orientation != orientationAsked;
	const StreamConfiguration *unscaled = unscaledStream();

	for (StreamConfiguration &stream : config_) {
		const StreamConfiguration asked = stream;

		adjustStream(stream, &stream != unscaled);
		adjusted |= !sameChoice(asked, stream);
	}

	return adjusted ? Adjusted : Valid;
}

} /* namespace libcamera::acamera */
