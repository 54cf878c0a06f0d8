/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Outside algorithms, sound and faulty
 */

#include "log.h"
#include "simulated.h"

namespace acamera::test {

namespace {

using testing::HasSubstr;

std::string tuningWith(const std::string &plugins)
{
	return "{version: 1, extends: ideal.yaml, algorithms: [{Plugins: {" + plugins + "}}]}";
}

TEST(Plugins, EachReplacesItsAlgorithm)
{
	SIMULATE(.scene = "{chart: grey, events: [{frame: 14, lux: 100}]}",
		 .tuning = tuningWith("ae: {library: " + testPlugin() + ", options: a}, awb: {library: " +
				      testPlugin() + ", options: b}, af: {library: " + testPlugin() + ", options: c}"));

	const Log log;
	const std::vector<Shot> shots = stream({ .frames = 30, .views = true });
	const Shot &last = shots.back();
	expectTrueMetadata(shots);

	/* It aims the mean of the histogram at 0.05, by the exposure that it is told of. */
	EXPECT_NEAR(last.views[0].mean({ 0.3, 0.3, 0.4, 0.4 }).luminance(), 0.05, 0.012);
	EXPECT_NEAR(last[controls::ColourGains][0], 1.5, 0.01);
	EXPECT_NEAR(last[controls::ColourGains][1], 1.25, 0.01);
	EXPECT_NEAR(last[controls::LensPosition], 3, 0.03);
	EXPECT_EQ(last[controls::AfState], controls::AfStateFocused);
	EXPECT_EQ(log.count("deinit of"), 3U);
}

TEST(Plugins, ManualControlsComeFirst)
{
	SIMULATE(.tuning = tuningWith("ae: {library: " + testPlugin() + "}, awb: {library: " + testPlugin() +
				      "}, af: {library: " + testPlugin() + "}"));

	const Shot last = stream({ .frames = 14, .atStart = fixedFocus([](ControlList &controls) {
							 setManualExposure(controls, 2000, 2);
							 controls.set(controls::AwbEnable, false);
							 controls.set(controls::ColourGains, { 2.0F, 2.0F });
						 }) })
				  .back();

	EXPECT_NEAR(last.exposureUs(), 4000, 100);
	EXPECT_NEAR(last[controls::ColourGains][0], 2, 0.01);
	EXPECT_NEAR(last[controls::LensPosition], 1, 0.03);
}

TEST(Plugins, TheExampleBalancesAGreyWall)
{
	SIMULATE(.scene = "{chart: grey, illuminant: 3500}",
		 .tuning = tuningWith("awb: {library: grey_world.so, options: '0.5'}"));

	const Log log;
	EXPECT_LT(
		stream({ .frames = 24, .views = true }).back().views[0].mean({ 0.3, 0.3, 0.4, 0.4 }).degreesFromGrey(),
		0.5);
	EXPECT_EQ(log.count("built-in"), 0U);
}

struct Failure {
	friend void PrintTo(const Failure &failure, std::ostream *out) { *out << failure.plugin; }

	std::string name;
	std::string plugin;
	std::string message;
};

class FaultyPlugin : public testing::TestWithParam<Failure>
{
};

TEST_P(FaultyPlugin, TheBuiltInAlgorithmTakesOver)
{
	SIMULATE(.scene = "{chart: colorchecker, illuminant: 5000}",
		 .tuning = tuningWith("awb: {library: " + GetParam().plugin + "}"),
		 .files = { { "text.so", "no library" }, { "cut.so", readAll(testPlugin()).substr(0, 100) } });

	const Log log;
	const std::vector<Shot> shots = stream({ .frames = 80, .atStart = fixedFocus(), .views = true });

	EXPECT_LT(shots.back().views[0].mean(chartPatch(kMidGreyPatch)).degreesFromGrey(), 2.0);
	EXPECT_THAT(log.text(), testing::AllOf(HasSubstr(GetParam().message), HasSubstr("built-in algorithm")));
	for (const Shot &shot : shots)
		EXPECT_FALSE(shot.cancelled || shot.status == FrameMetadata::FrameError) << shot.request;
}

INSTANTIATE_TEST_SUITE_P(
	Plugins, FaultyPlugin,
	testing::Values(Failure{ "Missing", "absent.so", "no such library" },
			Failure{ "Text", "text.so", "not a shared library" },
			Failure{ "Truncated", "cut.so", "cut.so is not used" },
			Failure{ "Refusing", testPlugin() + ", options: refuse", "its init returned 7" },
			Failure{ "CrashingInInit", testPlugin() + ", options: crash_in_init", "signal 6" },
			Failure{ "Erring", testPlugin() + ", options: error", "returned -5" },
			Failure{ "Nonsensical", testPlugin() + ", options: nonsense", "makes no sense" },
			Failure{ "Crashing", testPlugin() + ", options: crash", "signal 11" },
			Failure{ "Hanging", testPlugin() + ", options: hang", "did not answer" }),
	[](const auto &each) { return each.param.name; });

} /* namespace */

} /* namespace acamera::test */
