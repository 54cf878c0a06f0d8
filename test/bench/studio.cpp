/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The simulated sensor, the IPA and the ISP in one process
 */

#include "studio.h"

#include <cmath>

#include <libcamera/base/utils.h>

#include "imageio/writer.h"
#include "ipa/c55/measurements.h"
#include "tune/files.h"
#include "world/scene.h"

namespace acamera::bench {

namespace {

constexpr core::Seconds kTime{ 0.03 };
constexpr double kKelvin = 6504;

core::SensorMode describe(const sim::SensorModel &model, const sim::SensorMode &mode)
{
	core::SensorMode described;

	described.size = { mode.size.width, mode.size.height };
	described.ispWidth = mode.size.width;
	described.activeArea = { model.activeArea.width, model.activeArea.height };
	described.analogCrop = { static_cast<int>(mode.crop.x - model.activeArea.x),
				 static_cast<int>(mode.crop.y - model.activeArea.y), mode.crop.width,
				 mode.crop.height };
	described.pixelRate = mode.pixelRateHz;
	described.lineLength = mode.size.width + mode.hblankPixels.initial;
	described.minVblank = mode.vblankLines.min;
	described.maxVblank = mode.vblankLines.max;
	described.minExposureLines = model.minExposureLines;
	described.exposureMarginLines = model.exposureMarginLines;
	described.minGainCode = model.gainCode.min;
	described.maxGainCode = model.gainCode.max;

	return described;
}

} /* namespace */

Studio::Studio(const Setup &setup) : model_(*sim::findSensorModel(setup.sensor))
{
	model_.focusCode.reset();
	model_.junkFirstFrames = 0;
	if (!setup.noisy) {
		model_.pixel.shotNoise = false;
		model_.pixel.readNoiseElectrons = model_.pixel.converterNoiseCodes = 0;
	}

	for (const sim::SensorMode &mode : model_.modes) {
		if (!registers_.mode ||
		    (mode.size.width >= setup.leastWidth && mode.size.width < registers_.mode->size.width))
			registers_.mode = &mode;
	}

	const double lux =
		model_.pixel.fullScaleElectrons / (model_.pixel.electronsPerLuxSecond * kTime.count() * setup.gain);
	std::string error;
	imager_ = sim::Imager::create(
		model_, folder_.write("scene.yaml", setup.scene + "\nlux: " + std::to_string(lux)), 0, error);
	if (!imager_)
		throw std::runtime_error(error);

	const c55::Driver driver(c55::DriverLevel::Extended);
	core::Platform platform{ c55::ispInfo(driver) };
	if (base::ErrorLog log; platform.sensor.load(setup.sensor, log))
		throw std::runtime_error(log.message());

	const core::Tuning tuning =
		tune::loadTuning(setup.tuning.empty() ? tune::installedTuning(setup.sensor) : setup.tuning);
	controller_ = std::make_unique<core::Controller>(tuning, platform, describe(model_, *registers_.mode));
	adaptor_.emplace(*controller_, driver);

	core::Settings &settings = controls();
	settings.exposure.manualTime = settings.exposure.manualGain = true;
	settings.exposure.time = kTime;
	settings.exposure.analogueGain = controller_->sensor().floorGain(setup.gain);
	settings.exposure.digitalGain = setup.gain / *settings.exposure.analogueGain;
	settings.colour.automatic = false;
	settings.colour.kelvin = kKelvin;
	settings.tone.wdr = core::WdrMode::Off;
	plan();
}

c55::IspSettings Studio::plan()
{
	const core::FrameContext &frame = controller_->prepare(plans_++);
	const core::SensorCodes sensor = controller_->sensor().encode(frame.agc.exposure);
	c55::IspSettings settings = adaptor_->settings(frame);

	registers_.exposureLines = sensor.exposureLines;
	registers_.gainCode = sensor.gainCode;
	registers_.vblankLines = sensor.vblankLines;
	registers_.hblankPixels = registers_.mode->hblankPixels.initial;

	/* The driver derives it. */
	settings.digitalGainOffset = settings.blackLevel.offsets[1];

	return settings;
}

softisp::RawView Studio::expose(unsigned int frame)
{
	return imager_->expose(registers_, { frame, frame, frame * std::chrono::milliseconds(33) }).raw;
}

Print::Print(softisp::Size printSize) : size(printSize), words(std::size_t{ size.width } * size.height)
{
}

softisp::Output Print::output()
{
	return { softisp::OutputFormat::ARGB2101010,
		 { 0, 0, size.width, size.height },
		 size,
		 false,
		 { { { reinterpret_cast<uint8_t *>(words.data()), size.width * sizeof(uint32_t) } } } };
}

void Print::save(const std::filesystem::path &png) const
{
	std::vector<uint8_t> rgb(3 * words.size());
	for (std::size_t i = 0; i < rgb.size(); i++)
		rgb[i] = std::lround(255 * at(i / 3, i % 3));

	imageio::writePng(png, size, rgb);
}

double psnr(const Print &a, const Print &b, softisp::Rectangle area)
{
	if (!area.width)
		area = { 0, 0, a.size.width, a.size.height };

	double squares = 0.0;
	for (unsigned int y = area.y; y < area.y + area.height; y++) {
		for (unsigned int i = 3 * area.x; i < 3 * (area.x + area.width); i++) {
			const double error =
				a.at(y * a.size.width + i / 3, i % 3) - b.at(y * a.size.width + i / 3, i % 3);
			squares += error * error;
		}
	}

	return -10 * std::log10(squares / (3.0 * area.width * area.height));
}

std::string usualSubject()
{
	return std::filesystem::exists(sim::kDemoPicture) ? "image: " + std::string(sim::kDemoPicture)
							  : "chart: colorchecker";
}

} /* namespace acamera::bench */
