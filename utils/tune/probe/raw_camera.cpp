/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Drive a sensor by its own codes, and measure its raw frames
 */

#include "tune/probe/raw_camera.h"

#include <bit>
#include <cstring>

#include <libcamera/control_ids.h>
#include <libcamera/property_ids.h>

#include "libcamera/internal/bayer_format.h"
#include "libcamera/internal/camera_sensor_properties.h"
#include "libcamera/internal/mapped_framebuffer.h"

#include "config/outline.h"
#include "tune/error.h"

namespace acamera::tune::probe {

using namespace libcamera;

namespace {

/* The made-up law is 1 + code / kCodesPerGain, times kHighFactor for the high conversion gain. */
constexpr double kCodesPerGain = 4096;
constexpr double kHighFactor = 64;

constexpr unsigned int kColumns = 16;
constexpr unsigned int kRows = Reading::kCells / kColumns;
constexpr uint16_t kClipped = 0xfa00;

/* Returns all the bits that were set in any sample. */
uint16_t measure(const FrameBuffer &buffer, const StreamConfiguration &stream, Reading &reading)
{
	/* By BayerFormat::Order: where red is in the 2x2 pattern. */
	static_assert(BayerFormat::BGGR == 0 && BayerFormat::GBRG == 1 && BayerFormat::GRBG == 2 &&
		      BayerFormat::RGGB == 3);
	constexpr std::array<unsigned int, 4> kRedSite{ 3, 2, 1, 0 };
	constexpr unsigned int kStep = 4;

	const MappedFrameBuffer memory(&buffer, MappedFrameBuffer::MapFlag::Read);
	if (!memory.isValid())
		throw Error("a raw frame cannot be mapped");

	const unsigned int red = kRedSite.at(BayerFormat::fromPixelFormat(stream.pixelFormat).order);
	std::array<unsigned int, Reading::kCells> quads{};
	std::array<unsigned int, Reading::kCells> clipped{};
	uint16_t bits = 0;

	for (unsigned int y = kStep; y + kStep < stream.size.height; y += kStep) {
		for (unsigned int x = kStep; x + kStep < stream.size.width; x += kStep) {
			const unsigned int cell =
				y * kRows / stream.size.height * kColumns + x * kColumns / stream.size.width;

			quads[cell]++;
			for (unsigned int site = 0; site < 4; site++) {
				uint16_t sample;
				std::memcpy(&sample,
					    &memory.planes()[0][(y + site / 2) * stream.stride +
								(x + site % 2) * sizeof(sample)],
					    sizeof(sample));

				reading.cells[cell][site ^ red] += sample;
				clipped[cell] += sample > kClipped;
				bits |= sample;
			}
		}
	}

	for (unsigned int cell = 0; cell < Reading::kCells; cell++) {
		reading.clipped[cell] = clipped[cell] > quads[cell] / 100;
		for (double &level : reading.cells[cell])
			level /= quads[cell] * 65536.0;
	}

	return bits;
}

} /* namespace */

RawCamera::RawCamera(unsigned int index)
{
	folder_.write("probe.tuning", "{version: 1, algorithms: [{Agc: {max_sensor_digital_gain: 16}}]}");
	setenv("LIBCAMERA_ACAMERA_TUNING_FILE", (folder_.path() / "probe.tuning").c_str(), 1);
	setenv("LIBCAMERA_PIPELINES_MATCH_LIST", "acamera", 1);
	setenv("LIBCAMERA_LOG_LEVELS", "*:ERROR", 0);

	{
		tools::CameraClient client(index);
		model_ = client.camera().properties().get(properties::Model).value_or("");
		if (!client.camera().controls().count(&controls::ExposureTime) || model_.find('/') != std::string::npos)
			throw Error(client.camera().id(), "has no sensor to probe");
	}

	if (base::ErrorLog log; helper_.load(model_, log))
		throw Error(log.message());

	if (!helper_.delays) {
		const CameraSensorProperties *known = CameraSensorProperties::get(model_);

		helper_.delays.emplace();
		if (known && known->sensorDelays.exposureDelay)
			helper_.delays = { known->sensorDelays.exposureDelay, known->sensorDelays.gainDelay,
					   known->sensorDelays.vblankDelay };
	}

	pointIpaAtOwnFiles();
	client_ = std::make_unique<tools::CameraClient>(index);
	configure(Orientation::Rotate0);

	const ControlInfoMap &info = client_->camera().controls();
	const auto codeOf = [](double gain) { return static_cast<int32_t>(std::lround((gain - 1) * kCodesPerGain)); };
	const double maxGain = info.at(&controls::AnalogueGain).max().get<float>();

	hasConversionGain_ = helper_.traits.conversionGain && maxGain >= kHighFactor;
	minGainCode_ = codeOf(info.at(&controls::AnalogueGain).min().get<float>());
	maxGainCode_ = codeOf(maxGain / (hasConversionGain_ ? kHighFactor : 1));
	minMicroseconds_ = info.at(&controls::ExposureTime).min().get<int32_t>();
	usualFrameUs_ = info.at(&controls::FrameDurationLimits).def().get<Span<const int64_t>>()[0];

	/* No control tells the line time, but exposure goes in steps of it. */
	std::vector<Setting> ramp(12);
	for (unsigned int i = 0; i < ramp.size(); i++)
		ramp[i] = { minMicroseconds_ + std::pow(1.6, i), minGainCode_ };
	for (const Reading &reading : take(ramp)) {
		if (!lineMicroseconds_)
			lineMicroseconds_ =
				(reading.microseconds - minMicroseconds_) / helper_.traits.exposure.stepLines;
	}
	lineMicroseconds_ = std::max(lineMicroseconds_, 1.0);
}

void RawCamera::pointIpaAtOwnFiles()
{
	const sensors::Traits &traits = helper_.traits;
	const std::string delay = std::to_string(kAssumedDelay);

	std::string text =
		"version: 1\ngain: {law: linear, coefficients: [1, 4096, 0, 4096]}\ndelays: {exposure: " + delay +
		", gain: " + delay + ", blanking: " + delay +
		"}\nmax_gain_code: " + std::to_string(traits.maxGainCode) +
		"\ngain_code_step: " + std::to_string(traits.gainCodeStep) +
		"\ndigital_gain_unity_code: " + std::to_string(traits.unityDigitalCode) +
		"\nexposure: {min_lines: " + std::to_string(traits.exposure.minLines) +
		", step_lines: " + std::to_string(traits.exposure.stepLines) + "}\n";
	if (traits.conversionGain)
		text += "conversion_gain: {control: " + config::quotedText(traits.conversionGain->control) +
			", ratio: 64, delay: " + delay + "}\n";

	folder_.write(model_ + ".yaml", text);
	setenv("ACAMERA_SENSOR_PATH", folder_.path().c_str(), 1);
}

std::optional<std::string> RawCamera::configure(Orientation orientation)
{
	client_->configure({ StreamRole::Raw }, [&](CameraConfiguration &config) {
		config.orientation = orientation;
		config.at(0).size = { 1280, 720 };
	});

	if (client_->config().orientation != orientation)
		return std::nullopt;

	return client_->config().at(0).pixelFormat.toString();
}

void RawCamera::apply(const Setting &setting, ControlList &controls) const
{
	const auto frameUs = static_cast<int64_t>(setting.frameUs ? setting.frameUs : usualFrameUs_);

	controls.set(controls::AeEnable, false);
	controls.set(controls::AwbEnable, false);
	if (client_->camera().controls().count(&controls::AfMode))
		controls.set(controls::AfMode, controls::AfModeManual);

	controls.set(controls::ExposureTime, std::lround(setting.microseconds));
	controls.set(controls::AnalogueGain,
		     (1 + setting.gainCode / kCodesPerGain) * (setting.highConversion ? kHighFactor : 1));
	controls.set(controls::DigitalGain, setting.digitalGain);
	controls.set(controls::FrameDurationLimits, { frameUs, frameUs });
}

std::vector<Reading> RawCamera::take(const std::vector<Setting> &settings)
{
	constexpr unsigned int kMaxTries = 4;

	/* On a busy machine the handler leaves out the metadata that it cannot vouch for. */
	for (unsigned int attempt = 0; attempt < kMaxTries; attempt++) {
		std::vector<Reading> readings = stream(settings);
		if (readings.size() == settings.size())
			return readings;
	}

	throw Error(model_, "frames keep coming without their exposure in the metadata; is the machine too busy?");
}

/* A frame with incomplete metadata gives no reading. */
std::vector<Reading> RawCamera::stream(const std::vector<Setting> &settings)
{
	std::vector<Reading> readings;
	uint16_t bits = 0;

	client_->stream({
		.frames = static_cast<unsigned int>(settings.size()),
		.eachRequest =
			[&](unsigned int request, ControlList &controls) {
				/* A request with no controls takes the next frame, whichever that is. */
				if (!request || settings[request] != settings[request - 1])
					apply(settings[request], controls);
			},
		.eachCompleted =
			[&](const Request &request) {
				const FrameBuffer &buffer = *request.buffers().begin()->second;
				if (request.status() == Request::RequestCancelled ||
				    buffer.metadata().status == FrameMetadata::FrameError)
					throw Error(model_, "frame " + std::to_string(request.cookie()) + " failed");

				const auto timestamp = request.metadata().get(controls::SensorTimestamp);
				const auto exposure = request.metadata().get(controls::ExposureTime);
				const auto duration = request.metadata().get(controls::FrameDuration);
				if (!timestamp || !exposure || !duration)
					return;

				Reading &reading = readings.emplace_back();
				bits |= measure(buffer, client_->config().at(0), reading);
				reading.sequence = buffer.metadata().sequence;
				reading.startUs = *timestamp / 1e3;
				reading.microseconds = *exposure;
				reading.frameUs = *duration;
			},
	});

	bitDepth_ = 16 - std::min(std::countr_zero(bits), 8);
	return readings;
}

} /* namespace acamera::tune::probe */
