/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * White balance and colour in closed loop
 */

#include <sstream>

#include "support/step_response.h"

#include "simulated.h"

namespace acamera::test {

namespace {

using testing::AllOf;
using testing::Ge;
using testing::Le;

const std::string kPhotograph = "image: /usr/share/libjxl-testdata/jxl/flower/flower.png\n";

/* The ISP's gains against the simulator's own record of what a grey looks like. */
double greyError(const Shot &shot)
{
	const std::vector<double> white = Truth::load().at(shot[controls::SensorTimestamp])->list("white");
	const auto gains = shot[controls::ColourGains];

	return Colour{ white.at(0) * gains[0], 1.0, white.at(1) * gains[1] }.degreesFromGrey();
}

double drift(std::span<const Shot> shots)
{
	std::array<std::vector<double>, 2> gains;
	for (const Shot &shot : shots) {
		for (unsigned int i = 0; i < 2; i++)
			gains[i].push_back(shot[controls::ColourGains][i]);
	}

	return std::max(peakToPeak(gains[0]), peakToPeak(gains[1]));
}

using Lights = testing::TestWithParam<std::tuple<std::string, std::string>>;

TEST_P(Lights, EachIsFoundAndReported)
{
	const auto &[sensor, topology] = GetParam();
	SIMULATE(.sensor = sensor,
		 .scene = kPhotograph +
			  "illuminant: A\nevents: [{frame: 30, illuminant: 7500}, {frame: 80, illuminant: F11}]",
		 .options = { "--topology", topology, "--zone-age", topology == "memory" ? "1" : "2" });

	const std::vector<Shot> shots = stream({ .frames = 125 });

	for (const auto &[request, kelvin] : { std::pair{ 22, 2856 }, { 72, 7500 }, { 122, 4000 } }) {
		EXPECT_LT(greyError(shots[request]), 3) << kelvin;
		EXPECT_NEAR(1e6 / shots[request][controls::ColourTemperature], 1e6 / kelvin, 25);
		EXPECT_TRUE(shots[request][controls::AwbLocked]) << kelvin;
	}

	EXPECT_FALSE(shots[36][controls::AwbLocked]);
	EXPECT_EQ(shots[36][controls::draft::AwbState], controls::draft::AwbStateSearching);
	expectTrueMetadata(shots);
}

INSTANTIATE_TEST_SUITE_P(Cameras, Lights,
			 testing::Values(std::tuple{ "ideal", "inline" }, std::tuple{ "imx415", "memory" },
					 std::tuple{ "imx219", "inline" }));

using Cards = testing::TestWithParam<std::tuple<std::string, std::string>>;

TEST_P(Cards, OneThatSlidesOverMostOfTheViewLeavesWhiteAlone)
{
	const auto &[chart, colour] = GetParam();
	std::ostringstream scene;
	scene << "chart: " << chart << "\nilluminant: 5000\ncard: {colour: " << colour << ", rect: [-0.7, 0, 0.7, 1]}\n"
	      << "events: [{frame: 15, ramp: 25, card: {colour: " << colour << ", rect: [0, 0, 0.7, 1]}}]";
	SIMULATE(.sensor = "imx415", .scene = scene.str());

	const std::vector<Shot> shots = stream({ .frames = 65 });
	for (unsigned int request = 10; request < shots.size(); request += 6)
		EXPECT_LT(greyError(shots[request]), 3) << request;
}

INSTANTIATE_TEST_SUITE_P(GreenBlueRedSkin, Cards,
			 testing::Combine(testing::Values("grey", "colorchecker"),
					  testing::Values("[0.07, 0.3, 0.07]", "[0.1, 0.2, 0.5]", "[0.45, 0.04, 0.05]",
							  "[0.55, 0.31, 0.22]")));

TEST(Awb, TheLightIsFollowedBehindACard)
{
	SIMULATE(.sensor = "imx415", .scene = R"(
chart: colorchecker
illuminant: 5000
events: [{frame: 20, card: {colour: [0.55, 0.31, 0.22], rect: [0, 0, 0.7, 1]}}, {frame: 35, illuminant: 3200}])");

	EXPECT_LT(greyError(stream({ .frames = 70, .atStart = fixedFocus() }).back()), 3);
}

TEST(Awb, AWrongStartIsPutRightWhenMoreComesIntoView)
{
	SIMULATE(.sensor = "imx415", .scene = R"(
chart: colorchecker
illuminant: 5000
card: {colour: [0.55, 0.31, 0.22], rect: [0, 0, 1, 1]}
events: [{frame: 20, card: {colour: [0.55, 0.31, 0.22], rect: [0, 0, 1, 0.25]}}])");

	EXPECT_LT(greyError(stream({ .frames = 70 }).back()), 3);
}

TEST(Awb, HoldsWithNothingUsableInView)
{
	SIMULATE(.sensor = "imx415", .scene = R"(
chart: colorchecker
illuminant: 3200
events:
  - {frame: 25, card: {colour: [0.07, 0.3, 0.07], rect: [0, 0, 1, 1]}}
  - {frame: 50, lux: 0})");

	const std::vector<Shot> shots = stream({ .frames = 75 });
	EXPECT_LT(drift(std::span(shots).subspan(15)), 0.02);
}

TEST(Awb, IsRightAndSteadyAtFiveLux)
{
	SIMULATE(.sensor = "imx415", .scene = "{chart: colorchecker, illuminant: 5000, lux: 5}");

	const std::vector<Shot> shots = stream({ .frames = 640 });
	EXPECT_LT(greyError(shots.back()), 3);
	EXPECT_LT(drift(std::span(shots).subspan(40)), 0.01);
}

TEST(Awb, FollowsALightThatDriftsSlowly)
{
	SIMULATE(.scene =
			 "{chart: colorchecker, illuminant: 6500, events: [{frame: 10, ramp: 200, illuminant: 3500}]}");

	const std::vector<Shot> shots = stream({ .frames = 230 });
	for (unsigned int request = 10; request < shots.size(); request += 20)
		EXPECT_LT(greyError(shots[request]), 3) << request;
}

TEST(Awb, EachModeKeepsToItsLights)
{
	SIMULATE(.scene = "{chart: colorchecker, illuminant: 4400}",
		 .tuning = "{version: 1, extends: ideal.yaml, algorithms: [{Awb: {modes: {custom: {min_kelvin: 3600, "
			   "max_kelvin: 3600}}}}]}");

	Client client;
	client.configure(formats::XRGB8888, kSmall);

	for (const auto &[mode, least, most] : { std::tuple{ controls::AwbIncandescent, 2400, 3000 },
						 { controls::AwbTungsten, 2800, 3400 },
						 { controls::AwbFluorescent, 4250, 4550 },
						 { controls::AwbDaylight, 5000, 6500 },
						 { controls::AwbIndoor, 4250, 4550 },
						 { controls::AwbCloudy, 6500, 8600 },
						 { controls::AwbCustom, 3600, 3600 },
						 { controls::AwbAuto, 4250, 4550 } }) {
		const auto setMode = [mode = mode](ControlList &controls) { controls.set(controls::AwbMode, mode); };
		const Shot last = client.run({ .frames = 35, .atStart = fixedFocus(setMode) }).back();

		EXPECT_EQ(last[controls::AwbMode], mode);
		EXPECT_THAT(last[controls::ColourTemperature], AllOf(Ge(least * 0.99), Le(most * 1.01))) << mode;
	}
}

TEST(Awb, ManualValuesActOnTheirOwnFrame)
{
	SIMULATE(.scene = "{chart: grey, illuminant: 3200}");

	const auto eachRequest = [](unsigned int request, ControlList &controls) {
		if (request == 15)
			controls.set(controls::AwbEnable, false);
		if (request == 20)
			controls.set(controls::ColourTemperature, 6500);
		if (request == 21)
			controls.set(controls::ColourTemperature, 3200);
		if (request == 22)
			controls.set(controls::ColourGains, { 1.5F, 0.75F });
		if (request == 25)
			controls.set(controls::AwbEnable, true);
	};
	const std::vector<Shot> shots = stream({ .frames = 70, .eachRequest = eachRequest, .views = true });

	EXPECT_EQ(drift(std::span(shots).subspan(14, 6)), 0);
	EXPECT_FALSE(shots[15].metadata.contains(controls::AWB_LOCKED));
	EXPECT_GT(shots[20].views[0].mean().degreesFromGrey(), 20);
	EXPECT_LT(shots[21].views[0].mean().degreesFromGrey(), 1);
	EXPECT_NEAR(shots[22][controls::ColourGains][0], 1.5, 0.01);
	EXPECT_LT(shots.back().views[0].mean().degreesFromGrey(), 1);
	expectTrueMetadata(shots);
}

TEST(Awb, TheTapAfterTheMatrixAndEveryThirdFrameGiveTheSameWhite)
{
	SIMULATE(.sensor = "imx415", .scene = "{chart: colorchecker, events: [{frame: 15, illuminant: 3500}]}",
		 .tuning = "{version: 1, extends: imx415.yaml, algorithms: [{Awb: {tap: after_matrix, every_frames: "
			   "3}}]}");

	EXPECT_LT(greyError(stream({ .frames = 80 }).back()), 2);
}

TEST(Awb, WarmthAndTheCapOnBlueLeaveThePictureWarm)
{
	SIMULATE(.scene = "{chart: grey, illuminant: A, events: [{frame: 20, lux: 10}]}",
		 .tuning = "{version: 1, extends: ideal.yaml, algorithms: [{Awb: {red_preference: [2856, 1.15, 5000, "
			   "1], blue_preference: [2856, 0.85, 5000, 1], max_blue_gain: [2, 12, 4, 2]}}]}");

	const std::vector<Shot> shots = stream({ .frames = 45, .views = true });
	const Colour bright = shots[15].views[0].mean();

	EXPECT_THAT(bright.r / bright.b, AllOf(Ge(1.2), Le(1.6)));
	EXPECT_NEAR(shots[15][controls::ColourTemperature], 2856, 60);
	EXPECT_NEAR(shots.back()[controls::ColourGains][1], 2, 0.01);
}

TEST(Colour, EachAdjustmentActsOnItsOwnFrame)
{
	SIMULATE();

	const auto eachRequest = [](unsigned int request, ControlList &controls) {
		controls.set(controls::Saturation, request == 12 ? 0.0F : 1.0F);
		controls.set(controls::Hue, request == 13 ? 120.0F : (request == 14 ? 480.0F : 0.0F));
		controls.set(controls::Brightness, request == 15 ? 0.2F : 0.0F);
		controls.set(controls::Contrast, request == 16 ? 0.0F : 1.0F);
		controls.set(controls::Gamma, request == 17 ? 1.1F : 2.2F);
	};
	const std::vector<Shot> shots =
		stream({ .frames = 19, .atStart = fixedFocus(), .eachRequest = eachRequest, .views = true });

	constexpr unsigned int kRedPatch = 14;
	const auto patch = [&](unsigned int request, unsigned int index) {
		return shots[request].views[0].mean(chartPatch(index));
	};
	const Colour red = patch(11, kRedPatch);

	EXPECT_LT(patch(12, kRedPatch).degreesFromGrey(), 1);
	EXPECT_LT(patch(13, kRedPatch).degreesFrom({ red.b, red.r, red.g }), 2);
	EXPECT_LT(patch(14, kRedPatch).degreesFrom({ red.b, red.r, red.g }), 2);
	EXPECT_GT(patch(15, kMidGreyPatch).luminance(), 2 * patch(11, kMidGreyPatch).luminance());
	EXPECT_NEAR(patch(16, kRedPatch).luminance(), patch(16, kMidGreyPatch).luminance(), 0.005);
	EXPECT_LT(patch(17, kMidGreyPatch).luminance(), 0.4 * patch(11, kMidGreyPatch).luminance());
	EXPECT_LT(patch(18, kRedPatch).deltaE(red), 0.5);
}

} /* namespace */

} /* namespace acamera::test */
