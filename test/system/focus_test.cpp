/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Focus in closed loop
 */

#include <sstream>

#include "simulated.h"

namespace acamera::test {

namespace {

const std::string kPhotograph = "image: /usr/share/libjxl-testdata/jxl/flower/flower.png\n";
constexpr double kTolerance = 0.25;

bool scanning(const Shot &shot)
{
	return shot[controls::AfState] == controls::AfStateScanning;
}

void expectFocused(const Shot &shot, double dioptres)
{
	EXPECT_EQ(shot[controls::AfState], controls::AfStateFocused) << "request " << shot.request;
	EXPECT_NEAR(shot[controls::LensPosition], dioptres, kTolerance) << "request " << shot.request;
}

void expectStill(std::span<const Shot> shots)
{
	for (const Shot &shot : shots) {
		ASSERT_EQ(shot[controls::AfState], shots[0][controls::AfState]) << "request " << shot.request;
		ASSERT_NEAR(shot[controls::LensPosition], shots[0][controls::LensPosition], 0.01)
			<< "request " << shot.request;
	}
}

void setWindow(ControlList &controls, const Rectangle &window)
{
	controls.set(controls::AfMetering, controls::AfMeteringWindows);
	controls.set(controls::AfWindows, { window });
}

struct Subject {
	std::string name;
	std::string sensor;
	std::string scene;
	std::vector<std::string> options{};
	Size size = kSmall;
};

std::ostream &operator<<(std::ostream &out, const Subject &subject)
{
	return out << subject.name;
}

using Subjects = testing::TestWithParam<Subject>;

TEST_P(Subjects, AreFoundAndFollowedFromInfinityToTenCentimetres)
{
	SIMULATE(.sensor = GetParam().sensor,
		 .scene = GetParam().scene +
			  "\ndistance: 0.4\nevents: [{frame: 45, distance: 0.1}, {frame: 90, distance: infinity}]",
		 .options = GetParam().options);

	Client client;
	client.configure(formats::XRGB8888, GetParam().size);
	const std::vector<Shot> shots = client.run({ .frames = 131 });

	const auto at = [&](unsigned int frame) {
		return *std::find_if(shots.begin(), shots.end(),
				     [&](const Shot &shot) { return shot.sequence >= frame; });
	};

	EXPECT_TRUE(scanning(shots[0]));
	expectFocused(at(40), 2.5);
	expectFocused(at(85), 10);
	expectFocused(at(130), 0);
	expectTrueMetadata(shots);
}

INSTANTIATE_TEST_SUITE_P(
	Af, Subjects,
	testing::Values(
		Subject{ "chart", "ideal", "chart: colorchecker" },
		Subject{ "fresh zones", "ideal", kPhotograph, { "--zone-age", "1" } },
		Subject{ "lost frames", "ideal", kPhotograph, { "--drop", "14,15,58,101", "--driver", "linux-6.19" } },
		Subject{ "memory", "imx415", kPhotograph + "lux: 1000", { "--topology", "memory" } },
		Subject{ "dim", "imx219", "chart: colorchecker\nlux: 10" },
		Subject{ "flicker", "imx415", kPhotograph + "lux: 2000\nflicker: 100", { "--driver", "linux-7.3" } },
		Subject{ "a quarter in the window",
			 "imx415",
			 kPhotograph,
			 { "--driver", "linux-7.3" },
			 { 2560, 1440 } }));

using Hunting = testing::TestWithParam<std::tuple<std::string, int>>;

TEST_P(Hunting, TheLensRestsForGoodThroughAChangeOfLight)
{
	const auto &[subject, lux] = GetParam();
	std::ostringstream scene;
	scene << subject << "\ndistance: 0.25\nlux: " << lux << "\nevents: [{frame: 100, lux: " << 2 * lux
	      << "}, {frame: 400, lux: " << lux << "}]";
	SIMULATE(.sensor = "imx415", .scene = scene.str());

	Client client;
	client.configure(formats::RGB565, { 640, 480 });
	const auto smallWindow = [](ControlList &controls) { setWindow(controls, { 1700, 950, 460, 300 }); };
	const std::vector<Shot> shots = client.run({ .frames = 640, .atStart = smallWindow });

	EXPECT_FALSE(scanning(shots[38]));
	if (shots[38][controls::AfState] == controls::AfStateFocused)
		expectFocused(shots[38], 4);
	expectStill(std::span(shots).subspan(38));
}

INSTANTIATE_TEST_SUITE_P(
	Af, Hunting,
	testing::Values(std::tuple{ kPhotograph, 10 },
			std::tuple{ "chart: grey\ncard: {colour: [0.2, 0.2, 0.2], rect: [0.5, 0, 0.5, 1]}", 500 }));

using BlankWall = testing::TestWithParam<std::tuple<std::string, int>>;

TEST_P(BlankWall, FailsAndThenFindsWhatAppears)
{
	const auto &[sensor, lux] = GetParam();
	SIMULATE(.sensor = sensor, .scene = "{chart: grey, distance: 0.2, lux: " + std::to_string(lux) +
					    ", events: [{frame: 70, chart: colorchecker}]}");

	const std::vector<Shot> shots = stream({ .frames = 110 });

	for (const Shot &shot : std::span(shots).first(60))
		EXPECT_NE(shot[controls::AfState], controls::AfStateFocused);
	EXPECT_EQ(shots[36][controls::AfState], controls::AfStateFailed);
	expectStill(std::span(shots).subspan(36, 25));
	expectFocused(shots.back(), 5);
}

INSTANTIATE_TEST_SUITE_P(Af, BlankWall,
			 testing::Values(std::tuple{ "ideal", 400 }, std::tuple{ "imx415", 10 },
					 std::tuple{ "imx219", 1000 }));

TEST(Af, WindowsChooseBetweenSubjects)
{
	SIMULATE(.scene = kPhotograph + "distance: 2\ncard: {colour: [0.3, 0.3, 0.3], rect: [0.3, 0.25, 0.4, 0.5], "
					"distance: 0.2, texture: true}");

	const auto eachRequest = [](unsigned int request, ControlList &controls) {
		if (request == 35)
			setWindow(controls, { 0, 0, 300, 720 });
		if (request == 70)
			setWindow(controls, { 5000, -100, 10, 10 });
	};
	const std::vector<Shot> shots = stream({ .frames = 105, .eachRequest = eachRequest });

	expectFocused(shots[34], 5);
	EXPECT_TRUE(scanning(shots[35]));
	expectFocused(shots[69], 0.5);
	expectFocused(shots[104], 5);
	EXPECT_GT(shots[34][controls::FocusFoM], shots[69][controls::FocusFoM]);
}

TEST(Af, AutoModeMovesOnlyWhenTriggered)
{
	SIMULATE(.scene = kPhotograph + "distance: 0.15\nevents: [{frame: 60, distance: 1}]");

	const auto eachRequest = [](unsigned int request, ControlList &controls) {
		if (request == 15 || request == 20 || request == 80)
			controls.set(controls::AfTrigger, controls::AfTriggerStart);
		if (request == 50 || request == 85)
			controls.set(controls::AfTrigger, controls::AfTriggerCancel);
		if (request == 10)
			controls.set(controls::LensPosition, 3.0F);
	};
	const auto atStart = [](ControlList &controls) { controls.set(controls::AfMode, controls::AfModeAuto); };
	const std::vector<Shot> shots = stream({ .frames = 100, .atStart = atStart, .eachRequest = eachRequest });

	EXPECT_EQ(shots[0][controls::AfState], controls::AfStateIdle);
	expectStill(std::span(shots).first(15));
	EXPECT_TRUE(scanning(shots[15]));
	expectFocused(shots[40], 6.67);
	expectStill(std::span(shots).subspan(40, 40));
	EXPECT_EQ(shots[85][controls::AfState], controls::AfStateIdle);
	expectStill(std::span(shots).subspan(86));
}

TEST(Af, PausesAtOnceOrAfterTheScan)
{
	SIMULATE(.scene = kPhotograph + "distance: 0.2\nevents: [{frame: 40, distance: 1}]");

	const std::map<unsigned int, int32_t> pauses{ { 10, controls::AfPauseDeferred },
						      { 55, controls::AfPauseResume },
						      { 65, controls::AfPauseImmediate },
						      { 75, controls::AfPauseResume } };
	const auto eachRequest = [&](unsigned int request, ControlList &controls) {
		if (pauses.contains(request))
			controls.set(controls::AfPause, pauses.at(request));
	};
	const std::vector<Shot> shots = stream({ .frames = 105, .eachRequest = eachRequest });

	EXPECT_EQ(shots[10][controls::AfPauseState], controls::AfPauseStatePausing);
	EXPECT_EQ(shots[35][controls::AfPauseState], controls::AfPauseStatePaused);
	expectFocused(shots[35], 5);
	expectStill(std::span(shots).subspan(35, 20));

	EXPECT_EQ(shots[65][controls::AfPauseState], controls::AfPauseStatePaused);
	EXPECT_TRUE(scanning(shots[66]));
	expectStill(std::span(shots).subspan(66, 9));
	expectFocused(shots.back(), 1);
}

TEST(Af, MacroFailsOnAFarSubjectAndFullReachesFurtherThanNormal)
{
	SIMULATE(.scene = kPhotograph + "distance: 2\nevents: [{frame: 45, distance: 0.092}]");

	const auto eachRequest = [](unsigned int request, ControlList &controls) {
		controls.set(controls::AfMode, controls::AfModeAuto);
		controls.set(controls::AfRange,
			     request < 45 ? controls::AfRangeMacro
					  : (request < 90 ? controls::AfRangeNormal : controls::AfRangeFull));
		if (request % 45 == 2)
			controls.set(controls::AfTrigger, controls::AfTriggerStart);
	};
	const std::vector<Shot> shots = stream({ .frames = 130, .eachRequest = eachRequest });

	EXPECT_EQ(shots[44][controls::AfState], controls::AfStateFailed);
	EXPECT_EQ(shots[89][controls::AfState], controls::AfStateFailed);
	expectFocused(shots.back(), 10.87);
}

TEST(Af, FastTakesFewerFrames)
{
	SIMULATE(.scene = kPhotograph + "distance: 0.3");

	const auto eachRequest = [](unsigned int request, ControlList &controls) {
		controls.set(controls::AfMode, controls::AfModeAuto);
		controls.set(controls::AfSpeed, request < 45 ? controls::AfSpeedNormal : controls::AfSpeedFast);
		if (request % 45 == 15)
			controls.set(controls::AfTrigger, controls::AfTriggerStart);
	};
	const std::vector<Shot> shots = stream({ .frames = 90, .eachRequest = eachRequest });

	expectFocused(shots.back(), 3.33);
	EXPECT_LT(std::count_if(shots.begin() + 45, shots.end(), scanning),
		  std::count_if(shots.begin(), shots.begin() + 45, scanning));
}

using Manual = testing::TestWithParam<std::string>;

TEST_P(Manual, APositionActsOnItsOwnFrame)
{
	SIMULATE(.scene = "{chart: colorchecker, events: [{frame: 30, lux: 50}]}",
		 .options = { "--topology", GetParam() });

	const auto position = [](unsigned int request) { return (request / 6 * 3 % 7) * 1.0F; };
	const auto eachRequest = [&](unsigned int request, ControlList &controls) {
		controls.set(controls::AfMode, controls::AfModeManual);
		controls.set(controls::LensPosition, position(request));
	};
	const std::vector<Shot> shots = stream({ .frames = 66, .eachRequest = eachRequest });

	for (unsigned int request = 6; request < shots.size(); request += 6) {
		EXPECT_EQ(shots[request][controls::AfState], controls::AfStateIdle);
		EXPECT_NEAR(shots[request][controls::LensPosition], position(request), 0.15) << request;
		EXPECT_NEAR(shots[request + 2][controls::LensPosition], position(request), 0.02) << request;
	}
	expectTrueMetadata(shots);
}

INSTANTIATE_TEST_SUITE_P(Af, Manual, testing::Values("inline", "memory"));

TEST(Af, WorksWithManualExposureWhichHidesTheZonesAge)
{
	SIMULATE(.scene = kPhotograph + "distance: 0.17");

	const auto atStart = [](ControlList &controls) {
		setManualExposure(controls, 10000, 1);
		controls.set(controls::AwbEnable, false);
	};
	expectFocused(stream({ .frames = 40, .atStart = atStart }).back(), 5.88);
}

TEST(Af, ALensWithNoMapIsFocusedToo)
{
	SIMULATE(.sensor = "imx219", .scene = kPhotograph + "distance: infinity",
		 .options = { "--sensor-name", "novel" });

	const Shot last = stream({ .frames = 45 }).back();
	EXPECT_EQ(last[controls::AfState], controls::AfStateFocused);
	EXPECT_NEAR((*Truth::load().at(last[controls::SensorTimestamp]))["lens_dioptres"], 0, kTolerance);
}

TEST(Af, WithNoLensOnlyTheFigureOfMeritIsOffered)
{
	SIMULATE(.options = { "--no-lens" });

	Client client;
	client.configure();

	EXPECT_FALSE(client.camera().controls().count(controls::AF_MODE));
	EXPECT_GT(client.run({ .frames = 10 }).back()[controls::FocusFoM], 0);
}

} /* namespace */

} /* namespace acamera::test */
