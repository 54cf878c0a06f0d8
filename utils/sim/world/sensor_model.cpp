/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The simulated sensors
 */

#include "world/sensor_model.h"

#include <cmath>

namespace acamera::sim {

namespace {

constexpr int32_t kMaxFocusCode = 1023;

/* What a driver allows for the length of a line or a frame, blanking included. */
using TotalLength = CodeRange;

CodeRange blanking(const TotalLength &total, unsigned int visible)
{
	const auto used = static_cast<int32_t>(visible);
	return { total.min - used, total.max - used, total.initial - used };
}

SensorMode centredMode(const SensorModel &sensor, base::Size size, unsigned int binning, unsigned int bitDepth,
		       uint64_t pixelRateHz, const TotalLength &linePixels, const TotalLength &frameLines)
{
	const unsigned int width = size.width * binning;
	const unsigned int height = size.height * binning;

	return {
		.size = size,
		.crop = { static_cast<int>((sensor.pixelArray.width - width) / 2),
			  static_cast<int>((sensor.pixelArray.height - height) / 2), width, height },
		.bitDepth = bitDepth,
		.pixelRateHz = pixelRateHz,
		.hblankPixels = blanking(linePixels, size.width),
		.vblankLines = blanking(frameLines, size.height),
	};
}

/* It powers up focused at 1 m, so that a stack with no autofocus sees a plain scene sharp. */
CodeRange focusMotor(const LensModel &lens)
{
	return { 0, kMaxFocusCode, lens.infinityCode + static_cast<int32_t>(lens.codesPerDioptre) };
}

SensorModel ideal()
{
	SensorModel sensor;

	sensor.name = "ideal";
	sensor.pixelArray = { 1280, 720 };
	sensor.activeArea = { 0, 0, 1280, 720 };
	sensor.modes = {
		centredMode(sensor, { 1280, 720 }, 1, 12, 144'000'000, { 1600, 1600, 1600 }, { 1500, 1'000'000, 3000 }),
	};

	sensor.minExposureLines = 1;
	sensor.initialExposureLines = 900;
	sensor.exposureMarginLines = 4;
	sensor.gainCode = { 256, 16384, 256 };
	sensor.delays = { 2, 1, 2 };
	sensor.focusCode = focusMotor(sensor.lens);

	return sensor;
}

std::vector<TestPattern> imx415Patterns()
{
	using enum TestPattern::Kind;

	constexpr double kDark = 1 / 3.0;
	constexpr double kLight = 2 / 3.0;

	return { { "disabled" },
		 { "solid black", Stripes, { 0, 0 } },
		 { "solid white", Stripes, { 1, 1 } },
		 { "solid dark gray", Stripes, { kDark, kDark } },
		 { "solid light gray", Stripes, { kLight, kLight } },
		 { "stripes light/dark grey", Stripes, { kLight, kDark } },
		 { "stripes dark/light grey", Stripes, { kDark, kLight } },
		 { "stripes black/dark grey", Stripes, { 0, kDark } },
		 { "stripes dark grey/black", Stripes, { kDark, 0 } },
		 { "stripes black/white", Stripes, { 0, 1 } },
		 { "stripes white/black", Stripes, { 1, 0 } },
		 { "horizontal color bar", BarsDown },
		 { "vertical color bar", Bars } };
}

/* Four lanes at 891 Mbit/s. The mainline driver has no binned mode; ours keeps the line time. */
SensorModel imx415()
{
	constexpr uint64_t kPixelRateHz = 891'000'000;
	constexpr TotalLength kLine{ 1100 * 12, 0xffff * 12, 1100 * 12 };
	constexpr int32_t kMaxLines = 0xfffff;

	SensorModel sensor;

	sensor.name = "imx415";
	sensor.testPatterns = imx415Patterns();
	sensor.pixelArray = { 3864, 2192 };
	sensor.activeArea = { 0, 0, 3864, 2192 };
	sensor.modes = {
		centredMode(sensor, { 3864, 2192 }, 1, 10, kPixelRateHz, kLine, { 2250, kMaxLines, 2250 }),
		centredMode(sensor, { 1932, 1096 }, 2, 10, kPixelRateHz, kLine, { 1125, kMaxLines, 2250 }),
	};
	sensor.order = softisp::BayerOrder::GBRG;

	sensor.minExposureLines = 4;
	sensor.initialExposureLines = 2242;
	sensor.exposureMarginLines = 8;
	sensor.gainCode = { 0, 100, 0 };
	sensor.gainOfCode = [](int32_t code) { return std::pow(10.0, code * 0.3 / 20); };
	sensor.delays = { 2, 2, 2 };
	sensor.junkFirstFrames = 1;

	sensor.pixel = {
		.pitchMicrons = 1.45,
		.electronsPerLuxSecond = 600.0,
		.fullWellElectrons = 6000.0,
		.fullScaleElectrons = 5400.0,
		.blackLevel = 50.0 / 1024,
		.shotNoise = true,
		.readNoiseElectrons = 1.6,
		.converterNoiseCodes = 0.4,
	};
	sensor.filters = {
		.bands = { { { 600, 17, 75, 0.78 }, { 518, 28, 54, 1.0 }, { 462, 36, 33, 0.76 } } },
		.leak = 0.035,
		.infraredCutNm = 652,
		.cornerInfraredCutNm = 641,
		.cornerLeak = 0.042,
	};
	sensor.lens = {
		.focalLengthMm = 4.7,
		.fNumber = 1.8,
		.cornerBrightness = 0.64,
		.axisX = 0.515,
		.axisY = 0.48,
		.infinityCode = 120,
		.codesPerDioptre = 78.0,
	};
	sensor.focusCode = focusMotor(sensor.lens);

	return sensor;
}

/* Two lanes, which hold the full frame to 21 fps. Binned modes read two rows at once. */
std::vector<SensorMode> imx219Modes(const SensorModel &sensor)
{
	constexpr uint64_t kPixelRateHz = 182'400'000;
	constexpr int32_t kMinVblankLines = 32;

	const auto mode = [&](base::Size size, unsigned int binning, int32_t frameLines) {
		const int32_t linePixels = binning == 1 ? 3448 : 3560;
		const int32_t minLines = static_cast<int32_t>(size.height) + kMinVblankLines;

		return centredMode(sensor, size, binning, 10, kPixelRateHz * binning,
				   { linePixels, 0x7ff0, linePixels }, { minLines, 0xfffe, frameLines });
	};

	return {
		mode({ 3280, 2464 }, 1, 3526),
		mode({ 1920, 1080 }, 1, 1763),
		mode({ 1640, 1232 }, 2, 3416),
		mode({ 640, 480 }, 2, 3416),
	};
}

SensorModel imx219()
{
	SensorModel sensor;

	sensor.name = "imx219";
	sensor.pixelArray = { 3296, 2480 };
	sensor.activeArea = { 8, 8, 3280, 2464 };
	sensor.modes = imx219Modes(sensor);
	sensor.flipsChangeOrder = true;

	sensor.minExposureLines = 4;
	sensor.initialExposureLines = 1600;
	sensor.exposureMarginLines = 4;
	sensor.gainCode = { 0, 232, 0 };
	sensor.digitalGainCode = { 256, 4095, 256 };
	sensor.gainOfCode = [](int32_t code) { return 256.0 / (256 - code); };
	sensor.delays = { 2, 1, 2 };
	sensor.junkFirstFrames = 1;

	sensor.pixel = {
		.pitchMicrons = 1.12,
		.electronsPerLuxSecond = 240.0,
		.fullWellElectrons = 4300.0,
		.fullScaleElectrons = 3840.0,
		.blackLevel = 64.0 / 1024,
		.shotNoise = true,
		.readNoiseElectrons = 2.4,
		.converterNoiseCodes = 0.5,
	};
	sensor.filters = {
		.bands = { { { 598, 19, 85, 0.82 }, { 524, 33, 52, 1.0 }, { 458, 38, 37, 0.84 } } },
		.leak = 0.06,
		.infraredCutNm = 658,
		.cornerInfraredCutNm = 640,
		.cornerLeak = 0.075,
	};
	sensor.lens = {
		.focalLengthMm = 3.04,
		.fNumber = 2.0,
		.cornerBrightness = 0.48,
		.axisX = 0.48,
		.axisY = 0.515,
		.infinityCode = 150,
		.codesPerDioptre = 75.0,
	};
	sensor.focusCode = focusMotor(sensor.lens);

	return sensor;
}

/* The size, depth, black level and dual conversion gain are the real sensor's. All else is assumed. */
SensorModel os04a10()
{
	SensorModel sensor;

	sensor.name = "os04a10";
	sensor.pixelArray = { 2688, 1520 };
	sensor.activeArea = { 0, 0, 2688, 1520 };
	sensor.modes = { centredMode(sensor, { 2688, 1520 }, 1, 10, 144'000'000, { 3000, 3000, 3000 },
				     { 1600, 0xffff, 1600 }) };
	sensor.order = softisp::BayerOrder::BGGR;

	sensor.minExposureLines = 2;
	sensor.initialExposureLines = 800;
	sensor.exposureMarginLines = 8;
	sensor.gainCode = { 16, 248, 16 };
	sensor.gainOfCode = [](int32_t code) { return code / 16.0; };
	sensor.balanceCode = { 1024, 4095, 1024 };
	sensor.dualConversionGain = true;
	sensor.thermometer = true;
	sensor.delays = { 2, 2, 2, 1, 1 };
	sensor.junkFirstFrames = 1;

	sensor.pixel = {
		.pitchMicrons = 2.9,
		.electronsPerLuxSecond = 2600.0,
		.fullWellElectrons = 26000.0,
		.fullScaleElectrons = 24000.0,
		.blackLevel = 64.0 / 1024,
		.shotNoise = true,
		.readNoiseElectrons = 4.0,
		.converterNoiseCodes = 0.4,
		.conversionRatio = 3.6,
		.highReadNoiseElectrons = 1.1,
	};
	sensor.filters = {
		.bands = { { { 604, 18, 80, 0.8 }, { 528, 31, 50, 1.0 }, { 455, 36, 35, 0.72 } } },
		.leak = 0.045,
		.infraredCutNm = 650,
		.cornerInfraredCutNm = 642,
		.cornerLeak = 0.05,
	};
	sensor.lens = {
		.focalLengthMm = 6.0,
		.fNumber = 2.0,
		.cornerBrightness = 0.58,
		.axisX = 0.49,
		.axisY = 0.51,
	};
	sensor.focusCode = focusMotor(sensor.lens);

	return sensor;
}

const std::array<SensorModel, 4> &sensorModels()
{
	static const std::array kModels{ ideal(), imx415(), imx219(), os04a10() };
	return kModels;
}

} /* namespace */

std::chrono::duration<double> SensorMode::lineTime(int32_t hblank) const
{
	return std::chrono::duration<double>((static_cast<double>(size.width) + hblank) / pixelRateHz);
}

softisp::BayerOrder SensorModel::flippedOrder(bool hflip, bool vflip) const
{
	if (!flipsChangeOrder)
		return order;

	return static_cast<softisp::BayerOrder>(static_cast<int>(order) ^ (hflip ? 1 : 0) ^ (vflip ? 2 : 0));
}

std::vector<std::string_view> sensorNames()
{
	std::vector<std::string_view> names;
	for (const SensorModel &model : sensorModels())
		names.emplace_back(model.name);

	return names;
}

const SensorModel *findSensorModel(std::string_view name)
{
	for (const SensorModel &model : sensorModels()) {
		if (model.name == name)
			return &model;
	}

	return nullptr;
}

} /* namespace acamera::sim */
