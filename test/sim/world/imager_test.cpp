/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The simulated lens and sensors, tested by their frames
 */

#include <algorithm>
#include <numbers>

#include <gtest/gtest.h>

#include "base/srgb.h"
#include "imageio/colorchecker.h"

#include "rig.h"

namespace acamera::sim {

namespace {

using namespace std::chrono_literals;

constexpr double kIdealRange = 4095 - 256;

Window patch(unsigned int index)
{
	const unsigned int row = index / imageio::kChartColumns;
	return Window::around((index % imageio::kChartColumns + 0.5) / imageio::kChartColumns,
			      (row + 0.5) / imageio::kChartRows);
}

SensorModel noiseless(std::string_view name)
{
	SensorModel model = miniature(name);
	model.pixel.shotNoise = false;
	model.pixel.readNoiseElectrons = 0;
	model.pixel.converterNoiseCodes = 0;
	return model;
}

SensorModel unshaded(std::string_view name)
{
	SensorModel model = miniature(name);
	model.lens.cornerBrightness = 1;
	return model;
}

double variance(const Shot &shot)
{
	return shot.mean({}, Shot::kGreen, 2) - std::pow(shot.mean(), 2);
}

double sharpness(const Shot &shot, double left = 0, double right = 1)
{
	double sum = 0;
	for (unsigned int y = 0; y < shot.size.height; y++) {
		for (unsigned int x = left * shot.size.width; x + 2 < right * shot.size.width; x++)
			sum += std::pow(shot.at(x + 2, y) - shot.at(x, y), 2);
	}

	return sum;
}

TEST(Sensor, GainFollowsEachSensorsLaw)
{
	const std::tuple<const char *, int, double> cases[] = {
		{ "ideal", 640, 2.5 },	  { "ideal", 99999, 64 }, { "imx415", 20, 1.995 },
		{ "imx415", 100, 31.62 }, { "imx219", 128, 2 },	  { "imx219", 232, 10.67 },
	};

	for (const auto &[name, code, gain] : cases) {
		Rig rig(miniature(name), "chart: grey");
		rig.registers.exposureLines = 2000;
		const double unity = rig.shoot().mean();

		rig.registers.exposureLines = 50;
		rig.registers.gainCode = code;
		const Shot shot = rig.shoot();

		EXPECT_NEAR(shot.mean() / unity * 40 / gain, 1, 0.01) << name << " " << code;
		EXPECT_NEAR(shot.truth.analogueGain, gain, 0.01);
	}
}

TEST(Sensor, ExposureIsWholeLinesWithinTheFrame)
{
	Rig rig(miniature("imx415"), "chart: grey");
	constexpr double kLineMicroseconds = 1e6 / 30 / 2250;

	rig.registers.vblankLines = 40;
	EXPECT_NEAR(rig.shoot().truth.exposure.count(), 192 * kLineMicroseconds, 0.01);
	rig.registers.exposureLines = 0;
	EXPECT_NEAR(rig.shoot().truth.exposure.count(), 4 * kLineMicroseconds, 0.01);
}

TEST(Sensor, DarkAndBrightFramesSitAtBlackAndWhite)
{
	const std::tuple<const char *, int, int> cases[] = { { "ideal", 256, 4095 },
							     { "imx415", 50, 1023 },
							     { "imx219", 64, 1023 } };

	for (const auto &[name, black, white] : cases) {
		Rig rig(miniature(name), "{chart: grey, lux: 0, events: [{frame: 1, lux: 1000000}]}");
		const Shot dark = rig.shoot();
		const Shot bright = rig.shoot();

		EXPECT_NEAR(dark.mean() + dark.black, black, 0.03) << name;
		EXPECT_EQ(bright.codes, std::vector<uint16_t>(bright.codes.size(), white)) << name;
	}
}

TEST(Sensor, IdealHasFourStopsToSpareAt400Lux)
{
	Rig rig(*findSensorModel("ideal"), "{chart: grey, events: [{frame: 1, lux: 6400}, {frame: 2, lux: 25}]}");

	const Shot middle = rig.shoot();
	EXPECT_EQ(middle.size, (base::Size{ 1280, 720 }));
	EXPECT_NEAR(middle.mean() / kIdealRange, 0.18, 0.001);
	EXPECT_NEAR(variance(middle), 0, 1e-6);

	rig.registers.exposureLines = 56;
	EXPECT_NEAR(rig.shoot().mean() / kIdealRange, 0.18, 0.002);

	/* Within the 30 fps frame, and far from the top gain. */
	rig.registers.exposureLines = 2880;
	rig.registers.gainCode = 5 * 256;
	EXPECT_NEAR(rig.shoot().mean() / kIdealRange, 0.18, 0.001);
}

TEST(Sensor, NoiseIsShotPlusRead)
{
	for (int code : { 0, 60 }) {
		Rig rig(unshaded("imx415"), "{chart: grey, lux: 0, events: [{frame: 1, lux: 300}]}");
		rig.registers.gainCode = code;

		const Shot dark = rig.shoot();
		const Shot lit = rig.shoot();
		const double codesPerElectron = lit.truth.analogueGain * 973 / 5400;
		const double floor = std::pow(1.6 * codesPerElectron, 2) + 0.4 * 0.4 + 1.0 / 12;

		EXPECT_NEAR(variance(dark) / floor, 1, 0.05);
		EXPECT_NEAR(variance(lit) / (lit.mean() * codesPerElectron + floor), 1, 0.04);
	}
}

TEST(Sensor, NoiseIsNormalAndWhite)
{
	Rig rig(unshaded("imx415"), "{chart: grey, lux: 0}");
	rig.registers.gainCode = 100;
	const Shot first = rig.shoot();
	const Shot second = rig.shoot();

	const auto correlation = [&](const Shot &other, std::size_t offset) {
		double sum = 0;
		for (std::size_t i = offset; i < first.codes.size(); i++)
			sum += (first.codes[i - offset] - first.black) * (other.codes[i] - first.black);
		return sum / first.codes.size() / variance(first);
	};

	EXPECT_NEAR(first.mean({}, Shot::kGreen, 4) / std::pow(variance(first), 2), 3, 0.15);
	EXPECT_NEAR(correlation(second, 0), 0, 0.02);
	for (std::size_t offset : { 1, 2, 8, 16, 240, 480 })
		EXPECT_NEAR(correlation(first, offset), 0, 0.02) << offset;
}

TEST(Sensor, BinningKeepsTheLevelAndHalvesTheNoise)
{
	SensorModel model = unshaded("imx415");
	SensorMode binned = model.modes[0];
	binned.size = { 120, 80 };
	binned.hblankPixels.initial += 120;
	model.modes.push_back(binned);

	Rig rig(model, "{chart: grey, lux: 2000}");
	const Shot full = rig.shoot();
	rig.setMode(1);
	const Shot small = rig.shoot();

	EXPECT_NEAR(small.mean() / full.mean(), 1, 0.005);
	EXPECT_NEAR(std::sqrt(variance(small) / variance(full)), 0.5, 0.02);
}

TEST(Sensor, ACroppedModeSeesTheMiddle)
{
	Rig rig(*findSensorModel("imx219"), "{chart: grey, card: {colour: [0, 0, 0], rect: [0, 0, 0.45, 1]}}");
	rig.setMode(3);
	const Shot shot = rig.shoot();

	/* 1280 of 3280 columns, so the card's edge falls at 0.372. */
	EXPECT_NEAR(shot.mean({ 0, 0, 0.365, 1 }), 0, 0.1);
	EXPECT_GT(shot.mean({ 0.375, 0, 0.385, 1 }), 15);
}

TEST(Sensor, TheSeedDecidesTheNoise)
{
	const auto codes = [](uint64_t seed) { return Rig(miniature("imx219"), "chart: grey", seed).shoot().codes; };

	EXPECT_TRUE(codes(1) == codes(1));
	EXPECT_FALSE(codes(1) == codes(2));
}

TEST(Sensor, TheFirstFrameOfARealSensorIsJunk)
{
	for (std::string_view name : sensorNames()) {
		Rig rig(miniature(name), "chart: grey");
		rig.clock.sinceStreamOn = 0;
		const double first = rig.shoot().mean();

		EXPECT_EQ(first > 1.3 * rig.shoot().mean(), name != "ideal") << name;
	}
}

TEST(Sensor, FlipsMirrorThePictureAndNameTheTrueOrder)
{
	for (const char *name : { "imx415", "imx219" }) {
		Rig rig(noiseless(name), "{chart: colorchecker, lux: 1000}");
		const Shot upright = rig.shoot();

		for (int flips = 1; flips < 4; flips++) {
			rig.registers.hflip = flips & 1;
			rig.registers.vflip = flips & 2;
			const Shot flipped = rig.shoot();
			EXPECT_EQ(flipped.order != upright.order, rig.model.flipsChangeOrder);

			for (unsigned int i = 0; i < 24 * 3; i++) {
				const unsigned int column = flips & 1 ? 5 - i / 3 % 6 : i / 3 % 6;
				const unsigned int row = flips & 2 ? 3 - i / 18 : i / 18;
				const double expected = upright.mean(patch(i / 3), i % 3);

				ASSERT_NEAR(flipped.mean(patch(row * 6 + column), i % 3), expected,
					    0.5 + 0.01 * expected);
			}
		}
	}
}

TEST(Colour, IdealSeesTheChartAsSrgb)
{
	const Shot shot = Rig(miniature("ideal"), "chart: colorchecker").shoot();

	for (unsigned int i = 0; i < 24 * 3; i++)
		EXPECT_NEAR(shot.mean(patch(i / 3), i % 3) / kIdealRange,
			    base::srgbToLinear(imageio::kChartSrgb[i / 3][i % 3] / 255.0f), 0.001);

	EXPECT_NEAR(base::luminance(shot.mean({}, Shot::kRed), shot.mean(), shot.mean({}, Shot::kBlue)) / kIdealRange,
		    0.18, 0.003);
}

TEST(Colour, LightsHaveTheirCieChromaticity)
{
	const std::tuple<std::string, double, double> cases[] = {
		{ "A", 0.4476, 0.4074 },  { "D50", 0.3457, 0.3585 }, { "7504", 0.2990, 0.3149 },
		{ "F2", 0.3721, 0.3751 }, { "F11", 0.3805, 0.3769 },
	};

	for (const auto &[name, cieX, cieY] : cases) {
		const Shot shot = Rig(miniature("ideal"), "chart: grey\nilluminant: " + name).shoot();
		const double r = shot.mean({}, Shot::kRed), g = shot.mean(), b = shot.mean({}, Shot::kBlue);
		const double sum = 0.6443 * r + 1.192 * g + 1.2032 * b;

		EXPECT_NEAR((0.4124 * r + 0.3576 * g + 0.1805 * b) / sum, cieX, 0.003) << name;
		EXPECT_NEAR(base::luminance(r, g, b) / sum, cieY, 0.003) << name;
		EXPECT_NEAR(base::luminance(r, g, b) / kIdealRange, 0.18, 0.002) << name;
	}
}

TEST(Colour, RealSensorsNeedWhiteBalanceAndAMatrix)
{
	for (const char *name : { "imx415", "imx219" }) {
		Rig rig(miniature(name), "{chart: colorchecker, lux: 1000, events: [{frame: 1, illuminant: A}]}");
		const Shot day = rig.shoot();
		const Shot lamp = rig.shoot();
		const Window grey = patch(20);

		EXPECT_LT(day.overGreen(Shot::kRed, grey), 0.7);
		EXPECT_LT(day.overGreen(Shot::kBlue, grey), 0.8);
		EXPECT_GT(lamp.overGreen(Shot::kRed, grey), 1.5 * day.overGreen(Shot::kRed, grey));
		EXPECT_LT(lamp.overGreen(Shot::kBlue, grey), 0.7 * day.overGreen(Shot::kBlue, grey));

		/* In sRGB the red patch has 11.6 times as much red as green. */
		const double redness = day.overGreen(Shot::kRed, patch(14)) / day.overGreen(Shot::kRed, grey);
		EXPECT_GT(redness, 2);
		EXPECT_LT(redness, 6);
	}
}

TEST(Lens, CornersAreDarkerAndLessRed)
{
	for (const char *name : { "imx415", "imx219" }) {
		Rig rig(noiseless(name), "{chart: grey, lux: 3000}");
		const LensModel &lens = rig.model.lens;
		const Shot shot = rig.shoot();
		const Window axis = Window::around(lens.axisX, lens.axisY);
		const Window left{ 0, 0, 0.01, 0.02 };
		const Window right{ 0.99, 0, 1, 0.02 };

		EXPECT_NEAR((shot.mean(left) + shot.mean(right)) / 2 / shot.mean(axis), lens.cornerBrightness, 0.025);
		EXPECT_EQ(shot.mean(left) < shot.mean(right), lens.axisX > 0.5);
		EXPECT_LT(shot.overGreen(Shot::kRed, left), 0.95 * shot.overGreen(Shot::kRed, axis));
	}
}

TEST(Lens, SharpnessPeaksAtTheSubjectAndBlurKeepsTheLight)
{
	Rig rig(miniature("ideal"), "{chart: colorchecker, distance: 0.25}");
	const auto shootAt = [&](int code) {
		rig.imager->moveLens(code, rig.clock.readoutStart);
		rig.clock.readoutStart += 1s;
		return rig.shoot();
	};

	const Shot focused = shootAt(420);
	EXPECT_EQ(focused.truth.lensDioptres, 4);

	for (int step : { -20, 20 }) {
		double last = sharpness(focused);

		for (int code = 420 + step; code >= 0 && code <= 1023; code += step) {
			const Shot shot = shootAt(code);
			ASSERT_LT(sharpness(shot), last) << code;
			ASSERT_NEAR(shot.mean() / focused.mean(), 1, 0.03) << code;
			last = sharpness(shot);
		}

		EXPECT_LT(last, 0.3 * sharpness(focused));
	}
}

TEST(Lens, BlurHasTheWidthThatTheApertureGives)
{
	/* 4.3 mm at f/1.6, 4 dioptres out, makes a disc of 46 microns: 15.4 pixels. */
	const Shot shot = Rig(miniature("ideal"), "{chart: grey, card: {colour: [1, 1, 1], "
						  "rect: [0.5, 0, 1, 1], distance: 0.2}}")
				  .shoot();
	double spread = 0;
	for (unsigned int x = 0; x + 2 < 240; x += 2)
		spread += std::pow(x + 1.5 - 120, 2) * (shot.at(x + 2, 0) - shot.at(x, 0));

	EXPECT_NEAR(4 * std::sqrt(spread / (shot.at(238, 0) - shot.at(0, 0))), 15.4, 0.5);
}

TEST(Lens, ACardHasItsOwnFocus)
{
	Rig rig(miniature("ideal"), "{chart: colorchecker, card: {colour: [0.3, 0.3, 0.3], "
				    "rect: [0, 0, 0.5, 1], distance: 0.2, texture: true}}");
	const Shot far = rig.shoot();
	rig.imager->moveLens(500, 0s);
	rig.clock.readoutStart = 1s;
	const Shot near = rig.shoot();

	EXPECT_GT(sharpness(near, 0, 0.4), 3 * sharpness(far, 0, 0.4));
	EXPECT_GT(sharpness(far, 0.6, 1), 3 * sharpness(near, 0.6, 1));
}

TEST(Lens, TheMotorOvershootsAndSettles)
{
	Rig rig(miniature("ideal"), "chart: grey");
	rig.registers.exposureLines = 1;
	rig.imager->moveLens(580, 1s);

	const auto dioptresAfter = [&](std::chrono::milliseconds wait) {
		rig.clock.readoutStart = 1s + wait;
		return rig.shoot().truth.lensDioptres;
	};

	EXPECT_EQ(dioptresAfter(-5ms), 1);
	EXPECT_LT(dioptresAfter(3ms), 3.5);
	EXPECT_NEAR(dioptresAfter(15ms), 6.47, 0.03);
	EXPECT_NEAR(dioptresAfter(30ms), 6, 0.05);
	EXPECT_EQ(dioptresAfter(100ms), 6);
}

TEST(Flicker, BandsVanishAtWholePeriods)
{
	/* Lines of 0.1 ms, so that 100 of them make a period. */
	SensorModel model = miniature("ideal");
	model.modes[0].hblankPixels.initial = 14400 - 240;
	Rig rig(model, "{chart: grey, flicker: 100, flicker_depth: 0.5}");

	const auto modulation = [&](int lines) {
		rig.registers.exposureLines = lines;
		const Shot shot = rig.shoot();
		std::vector<double> column;
		column.reserve(160);

		for (unsigned int y = 0; y < 160; y++)
			column.push_back(shot.at(0, y) - shot.black);
		for (unsigned int y = 0; y < 60; y++)
			EXPECT_NEAR(column[y], column[y + 100], 1);

		const auto [low, high] = std::minmax_element(column.begin(), column.end());
		return (*high - *low) / (*high + *low);
	};

	EXPECT_NEAR(modulation(50), 0.5 * 2 / std::numbers::pi, 0.005);
	EXPECT_NEAR(modulation(100), 0, 0.001);
	EXPECT_NEAR(modulation(150), 0.5 * 2 / (3 * std::numbers::pi), 0.005);
	EXPECT_NEAR(modulation(200), 0, 0.001);
}

TEST(Flicker, BandsRollUnlessTheFrameRateDividesTheFrequency)
{
	Rig rolling(miniature("ideal"), "{chart: grey, flicker: 100}");
	Rig standing(miniature("ideal"), "{chart: grey, flicker: 120}");
	rolling.registers.exposureLines = standing.registers.exposureLines = 200;

	EXPECT_GT(std::abs(std::log(rolling.shoot().mean() / rolling.shoot().mean())), 0.1);
	EXPECT_NEAR(standing.shoot().mean(), standing.shoot().mean(), 0.1);
}

TEST(Imager, AFrameDoesNotDependOnEarlierOnes)
{
	constexpr char kScene[] = "chart: colorchecker\n"
				  "events:\n"
				  "- {frame: 1, distance: 0.2}\n"
				  "- {frame: 2, illuminant: F11}\n"
				  "- {frame: 3, card: {colour: [1, 0, 0], rect: [0, 0, 0.5, 0.5]}}\n"
				  "- {frame: 4, distance: 0.8}\n"
				  "- {frame: 5, space: camera}\n"
				  "- {frame: 6, chart: grey, card: none}\n";
	Rig stream(miniature("imx415"), kScene);

	for (uint64_t frame = 0; frame < 8; frame++) {
		Rig fresh(miniature("imx415"), kScene);
		fresh.clock = stream.clock;
		EXPECT_TRUE(fresh.shoot().codes == stream.shoot().codes) << frame;
	}
}

} /* namespace */

} /* namespace acamera::sim */
