/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The simulated sensor and the IPA in one process
 */

#include "offline_pipeline.h"

#include "ipa/c55/measurements.h"
#include "tune/files.h"

namespace acamera::bench {

namespace {

constexpr core::Seconds kTime{ 0.03 };
constexpr double kKelvin = 6504;
/* The smallest mode that is this wide is used. */
constexpr unsigned int kMinWidth = 1920;

core::SensorMode sensorModeOf(const sim::SensorModel &model, const sim::SensorMode &mode)
{
	core::SensorMode info;

	info.size = { mode.size.width, mode.size.height };
	info.ispWidth = mode.size.width;
	info.activeArea = { model.activeArea.width, model.activeArea.height };
	info.analogCrop = { static_cast<int>(mode.crop.x - model.activeArea.x),
			    static_cast<int>(mode.crop.y - model.activeArea.y), mode.crop.width, mode.crop.height };
	info.pixelRate = mode.pixelRateHz;
	info.lineLength = mode.size.width + mode.hblankPixels.initial;
	info.minVblank = mode.vblankLines.min;
	info.maxVblank = mode.vblankLines.max;
	info.minExposureLines = model.minExposureLines;
	info.exposureMarginLines = model.exposureMarginLines;
	info.minGainCode = model.gainCode.min;
	info.maxGainCode = model.gainCode.max;

	return info;
}

} /* namespace */

OfflinePipeline::OfflinePipeline(const Setup &setup) : model_(*sim::findSensorModel(setup.sensor))
{
	model_.focusCode.reset();
	model_.junkFirstFrames = 0;
	if (!setup.noisy) {
		model_.pixel.shotNoise = false;
		model_.pixel.readNoiseElectrons = model_.pixel.converterNoiseCodes = 0;
	}

	for (const sim::SensorMode &mode : model_.modes) {
		if (!registers_.mode || (mode.size.width >= kMinWidth && mode.size.width < registers_.mode->size.width))
			registers_.mode = &mode;
	}

	const double lux =
		model_.pixel.fullScaleElectrons / (model_.pixel.electronsPerLuxSecond * kTime.count() * setup.gain);
	const std::filesystem::path scene = folder_.write("scene.yaml", setup.scene + "\nlux: " + std::to_string(lux));
	imager_ = std::make_unique<sim::Imager>(model_, scene, 0);

	const c55::Driver driver(c55::DriverLevel::Extended);
	core::Platform platform{ c55::ispInfo(driver) };
	if (base::ErrorLog log; platform.sensor.load(setup.sensor, log))
		throw std::runtime_error(log.message());

	const core::Tuning tuning =
		tune::loadTuning(setup.tuning.empty() ? tune::installedTuning(setup.sensor) : setup.tuning);
	controller_ = std::make_unique<core::Controller>(tuning, platform, sensorModeOf(model_, *registers_.mode));
	adaptor_.emplace(*controller_, driver);

	core::Settings &settings = controls();
	settings.exposure.manualTime = settings.exposure.manualGain = true;
	settings.exposure.time = kTime;
	settings.exposure.analogueGain = controller_->sensor().floorGain(setup.gain);
	settings.exposure.digitalGain = setup.gain / *settings.exposure.analogueGain;
	settings.colour.automatic = false;
	settings.colour.kelvin = kKelvin;
	settings.tone.wdr = core::WdrMode::Off;
	prepare();
}

c55::IspSettings OfflinePipeline::prepare()
{
	const core::FrameContext &frame = controller_->prepare(nextFrame_++);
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

softisp::RawView OfflinePipeline::expose(unsigned int frame)
{
	return imager_->expose(registers_, { frame, frame, frame * std::chrono::milliseconds(33) }).raw;
}

} /* namespace acamera::bench */
