/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A scene seen through a lens and a sensor
 */

#include "world/imager.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include "world/focus_motor.h"
#include "world/optics.h"
#include "world/row_kernels.h"
#include "world/scene.h"
#include "world/test_pattern.h"

namespace acamera::sim {

namespace {

using Seconds = std::chrono::duration<double>;

/* Each row is exposed as long as the others, and one line time after the row above. */
struct Shutter {
	Seconds middleOfRow(double y) const { return firstRowEnd + y * lineTime - exposure / 2; }

	Seconds firstRowEnd;
	Seconds lineTime;
	Seconds exposure;
};

/* SplitMix64's output function. */
uint64_t hash(uint64_t key, uint64_t counter)
{
	uint64_t bits = key + (counter + 1) * 0x9e3779b97f4a7c15;
	bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
	bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
	return bits ^ (bits >> 31);
}

Axis axisOf(unsigned int pixels, double cropStart, double cropLength, double activeLength, bool flipped)
{
	const double step = cropLength / activeLength / pixels;
	return { pixels, (cropStart + (flipped ? cropLength : 0)) / activeLength, flipped ? -step : step };
}

View viewOf(const SensorModel &model, const SensorRegisters &registers)
{
	const auto &[width, height] = registers.mode->size;
	const base::Rectangle &crop = registers.mode->crop;
	const base::Rectangle &active = model.activeArea;

	return {
		axisOf(width, static_cast<double>(crop.x) - active.x, crop.width, active.width, registers.hflip),
		axisOf(height, static_cast<double>(crop.y) - active.y, crop.height, active.height, registers.vflip),
		model.flippedOrder(registers.hflip, registers.vflip),
		std::max(crop.width / width, 1u),
	};
}

Shutter shutterOf(const SensorModel &model, const SensorRegisters &registers, const FrameClock &clock)
{
	const SensorMode &mode = *registers.mode;
	const int64_t longest = int64_t{ mode.size.height } + registers.vblankLines - model.exposureMarginLines;
	const int64_t lines =
		std::max<int64_t>(std::min<int64_t>(registers.exposureLines, longest), model.minExposureLines);
	const Seconds lineTime = mode.lineTime(registers.hblankPixels);

	return { clock.readoutStart, lineTime, lineTime * lines };
}

/* Binning averages, which keeps the brightness and lowers the noise. */
kernels::Conversion conversionOf(const PixelModel &pixel, unsigned int bitDepth, unsigned int binning, double gain,
				 bool highConversion)
{
	const double white = (1u << bitDepth) - 1;
	const double black = pixel.blackLevel * (1u << bitDepth);
	const double codesPerElectron = gain * (white - black) / pixel.fullScaleElectrons;
	const double averaged = binning * binning;

	kernels::Conversion conversion{};
	conversion.fullWellElectrons = pixel.fullWellElectrons;
	conversion.variancePerElectron = pixel.shotNoise ? 1 / averaged : 0;
	conversion.darkVariance =
		std::pow(highConversion ? pixel.highReadNoiseElectrons : pixel.readNoiseElectrons, 2) / averaged +
		std::pow(pixel.converterNoiseCodes / codesPerElectron, 2);
	conversion.codesPerElectron = codesPerElectron;
	conversion.blackCode = black;
	conversion.whiteCode = white;
	return conversion;
}

/* The mean of 1 + depth * cos(2 pi f t) over an exposure. */
double flickerGain(const SceneState &scene, Seconds middle, Seconds exposure)
{
	const double halfAngle = std::numbers::pi * scene.flickerHz * exposure.count();
	if (halfAngle <= 0)
		return 1;

	return 1 + scene.flickerDepth * std::sin(halfAngle) / halfAngle *
			   std::cos(2 * std::numbers::pi * scene.flickerHz * middle.count());
}

/* Rows that were never reset: bands far too bright, and with a colour cast. */
double junkGain(uint64_t frameKey, unsigned int y)
{
	constexpr unsigned int kBandRows = 16;

	return (2 + hash(~frameKey, y / kBandRows) % 8) * (y % 2 ? 0.4 : 1.0);
}

} /* namespace */

class Imager::Private
{
public:
	Private(SensorModel sensor, Scene loaded, uint64_t noiseSeed)
		: model(std::move(sensor)), scene(std::move(loaded)), seed(noiseSeed), optics(model)
	{
		if (model.focusCode)
			motor.emplace(model.lens, *model.focusCode);
	}

	void readOut(const Plane &image, const SceneState &state, const Shutter &shutter, const FrameClock &clock,
		     kernels::Conversion conversion);
	void amplify(base::Size size, unsigned int site, double gain, double white);

	const SensorModel model;
	const Scene scene;
	const uint64_t seed;
	Optics optics;
	std::optional<FocusMotor> motor;
	/* Flicker counts from the first frame, so that a run does not depend on when it began. */
	std::optional<Seconds> mainsEpoch;
	std::vector<uint16_t> codes;
};

void Imager::Private::readOut(const Plane &image, const SceneState &state, const Shutter &shutter,
			      const FrameClock &clock, kernels::Conversion conversion)
{
	const auto [width, height] = image.size();
	const double electrons = model.pixel.electronsPerLuxSecond * state.lux * shutter.exposure.count();
	const uint64_t frameKey = hash(hash(seed, 0), clock.sceneFrame);
	const bool junk = clock.sinceStreamOn < model.junkFirstFrames;

	if (!mainsEpoch)
		mainsEpoch = shutter.firstRowEnd;

	codes.resize(paddedWidth(width) * height);

	for (unsigned int y = 0; y < height; y++) {
		const double flicker = flickerGain(state, shutter.middleOfRow(y) - *mainsEpoch, shutter.exposure);

		conversion.electronsPerSignal = electrons * flicker * (junk ? junkGain(frameKey, y) : 1);
		conversion.noiseKey = hash(frameKey, y);
		kernels::convert(image.row(y), conversion, width, &codes[y * paddedWidth(width)]);
	}
}

/* After the converter, on one site of the Bayer pattern. */
void Imager::Private::amplify(base::Size size, unsigned int site, double gain, double white)
{
	const double black = model.pixel.blackLevel * (white + 1);

	for (unsigned int y = site / 2; y < size.height; y += 2) {
		uint16_t *row = &codes[y * paddedWidth(size.width)];
		for (unsigned int x = site % 2; x < size.width; x += 2)
			row[x] = static_cast<uint16_t>(
				std::lrint(std::clamp(black + (row[x] - black) * gain, 0.0, white)));
	}
}

Imager::Imager(const SensorModel &model, const std::optional<std::filesystem::path> &sceneFile, uint64_t seed)
{
	const base::Size area{ model.activeArea.width, model.activeArea.height };
	Scene scene = sceneFile ? Scene::load(*sceneFile, area) : Scene::demo(kDemoPicture, area);

	d_ = std::make_unique<Private>(model, std::move(scene), seed);
}

Imager::~Imager() = default;

const std::vector<Fault> &Imager::faults() const
{
	return d_->scene.faults;
}

void Imager::moveLens(int32_t focusCode, std::chrono::nanoseconds when)
{
	if (d_->motor)
		d_->motor->move(focusCode, when);
}

ExposedFrame Imager::expose(const SensorRegisters &registers, const FrameClock &clock)
{
	const SensorModel &model = d_->model;
	const SensorMode &mode = *registers.mode;
	const SceneState state = d_->scene.at(clock.sceneFrame);
	const View view = viewOf(model, registers);
	const Shutter shutter = shutterOf(model, registers, clock);
	const double gain = model.gainOfCode(std::clamp(registers.gainCode, model.gainCode.min, model.gainCode.max)) *
			    (registers.highConversion ? model.pixel.conversionRatio : 1.0);
	const double digitalGain =
		registers.digitalGainCode ? 1.0 * registers.digitalGainCode / model.digitalGainCode->initial : 1.0;

	/* The middle row's focus stands for the frame's. */
	std::optional<FocusSpread> focus;
	if (d_->motor) {
		const Seconds middle = shutter.middleOfRow(mode.size.height / 2.0);
		focus = d_->motor->during(middle - shutter.exposure / 2, middle + shutter.exposure / 2);
	}

	d_->readOut(
		d_->optics.project(state, view, focus), state, shutter, clock,
		conversionOf(model.pixel, mode.bitDepth, view.binning, gain * digitalGain, registers.highConversion));

	const double white = (1 << mode.bitDepth) - 1;
	std::array<double, 2> balance{ 1, 1 };
	for (unsigned int colour = 0; colour < balance.size(); colour++) {
		if (registers.balanceCodes[colour])
			balance[colour] = 1.0 * registers.balanceCodes[colour] / model.balanceCode->initial;
		if (balance[colour] != 1)
			d_->amplify(mode.size, static_cast<unsigned int>(view.order) ^ (colour ? 3 : 0),
				    balance[colour], white);
	}

	for (unsigned int y = 0; registers.testPattern && y < mode.size.height; y++)
		drawTestPattern(model.testPatterns.at(registers.testPattern), mode.size, view.order, y,
				model.pixel.blackLevel * (white + 1), white,
				&d_->codes[y * paddedWidth(mode.size.width)]);

	return {
		{ d_->codes.data(), paddedWidth(mode.size.width), mode.size, mode.bitDepth, view.order },
		{ shutter.exposure, gain, focus ? focus->meanDioptres : state.dioptres, state.lux,
		  state.illuminant.kelvin, digitalGain, d_->optics.white(), balance, registers.highConversion },
	};
}

} /* namespace acamera::sim */
