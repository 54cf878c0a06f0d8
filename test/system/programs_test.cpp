/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * libcamera's own programs, run against the handler
 */

#include "simulated.h"
#include "support/paths.h"

namespace acamera::test {

namespace {

using testing::HasSubstr;

std::size_t count(const std::string &text, const std::string &word)
{
	std::size_t found = 0;
	for (std::size_t at = text.find(word); at != std::string::npos; at = text.find(word, at + 1))
		found++;

	return found;
}

struct ComplianceCases {
	std::string filter;
	std::size_t minPassed;
};

/* Those with 89 requests take four fifths of the time. */
const ComplianceCases kShortCases{ .filter = "*-*__89", .minPassed = 72 };
const ComplianceCases kLongCases{ .filter = "*__89", .minPassed = 24 };
const ComplianceCases kAllCases{ .filter = "*", .minPassed = 96 };

using Compliance = testing::TestWithParam<std::tuple<std::string, std::string, ComplianceCases>>;

TEST_P(Compliance, Passes)
{
	const auto &[topology, driver, cases] = GetParam();
	const Simulation simulation{ .options = { "--topology", topology, "--driver", driver } };
	const Outcome outcome = simulation.run(
		{ "env", "-u", "GTEST_FILTER", "-u", "GTEST_TOTAL_SHARDS", "-u", "GTEST_SHARD_INDEX", "sh", "-c",
		  R"sh(lc-compliance -f "$0" -c "$(cam -l | sed -n 's/^1: .*(\(.*\))$/\1/p')")sh", cases.filter });

	EXPECT_EQ(outcome.status, 0) << outcome.output << outcome.errors;
	EXPECT_GE(count(outcome.output, "[       OK ]"), cases.minPassed);

	/* It skips only the cases that have fewer requests than the stream has buffers. */
	EXPECT_EQ(count(outcome.output, ": Skipped"), count(outcome.output, "Camera needs 4 requests"));
}

auto onBothGraphs(const std::string &driver, const ComplianceCases &cases)
{
	return testing::Combine(testing::Values("inline", "memory"), testing::Values(driver), testing::Values(cases));
}

INSTANTIATE_TEST_SUITE_P(Mainline, Compliance, onBothGraphs("linux-7.3", kShortCases));
INSTANTIATE_TEST_SUITE_P(MainlineLong, Compliance, onBothGraphs("linux-7.3", kLongCases));
INSTANTIATE_TEST_SUITE_P(Extended, Compliance, onBothGraphs("extended", kAllCases));

TEST(Cam, ListsControlsAndPrintsMetadata)
{
	const Outcome outcome = Simulation{}.run({ "cam", "-c1", "-C8", "--metadata", "--list-controls", "-p", "-I" });

	EXPECT_EQ(outcome.status, 0) << outcome.errors;
	EXPECT_EQ(count(outcome.output, "SensorTimestamp = "), 8U);
	EXPECT_THAT(outcome.output, HasSubstr("AeMeteringMode"));
}

TEST(Cam, ABadTuningFileGivesOneMessageWithItsNameAndTheCause)
{
	const std::string good = readAll(sourcePath("tuning/imx415.yaml"));
	const std::pair<std::string, std::string> cases[] = {
		{ good.substr(0, good.find("  - Lsc")), "cut short" },
		{ good.substr(0, good.size() / 2), "tuning.yaml:" },
		{ "version: 1\nalgorithms:\n  - Agc: {targte: 0.2}\n", "did you mean 'target'" },
		{ "version: 2\nalgorithms: []\n", "version" },
		{ "chart: grey\n", "unknown key" },
		{ "\x89PNG\r\n\x1a\n", "tuning.yaml" },
	};

	for (const auto &[text, cause] : cases) {
		const Outcome outcome = Simulation{ .sensor = "imx415", .tuning = text }.run({ "cam", "-c1", "-C1" });

		EXPECT_NE(outcome.status, 0) << cause;
		EXPECT_EQ(count(outcome.errors, "ERROR"), 1U) << outcome.errors;
		EXPECT_THAT(outcome.errors, testing::AllOf(HasSubstr("tuning.yaml"), HasSubstr(cause)));
	}

	const Outcome missing =
		Simulation{}.run({ "env", "LIBCAMERA_ACAMERA_TUNING_FILE=absent.yaml", "cam", "-c1", "-C1" });
	EXPECT_NE(missing.status, 0);
	EXPECT_THAT(missing.errors, testing::AllOf(HasSubstr("absent.yaml"), HasSubstr("No such file")));
}

TEST(Tuning, JsonChangesThePicture)
{
	SIMULATE(.scene = "chart: grey", .tuning = R"({"version": 1, "algorithms": [{"Agc": {"target": 0.36}}]})");

	EXPECT_NEAR(Client().run({ .frames = 12, .views = true }).back().views[0].mean().luminance(), 0.36, 0.02);
}

TEST(Tuning, AnUnknownSensorStillGetsADecentPicture)
{
	SIMULATE(.sensor = "imx219", .scene = "{chart: colorchecker, illuminant: 3500}",
		 .options = { "--sensor-name", "novel" });

	Client client;
	client.configure(formats::XRGB8888, { 1280, 960 });
	const View view = client.run({ .frames = 40, .views = true }).back().views[0];

	EXPECT_NEAR(view.mean().luminance(), 0.18, 0.04);
	EXPECT_LT(view.mean(chartPatch(kMidGreyPatch)).degreesFromGrey(), 7);
}

TEST(Tuning, TheUncalibratedFileEvenSuitsASensorWithNoCast)
{
	SIMULATE(.tuning = readAll(sourcePath("tuning/uncalibrated.yaml")));

	EXPECT_LT(stream({ .frames = 20, .views = true })
			  .back()
			  .views[0]
			  .mean(chartPatch(kMidGreyPatch))
			  .degreesFromGrey(),
		  3);
}

using Sensors = testing::TestWithParam<std::string>;

TEST_P(Sensors, ShadingIsCorrectedUnderALightBetweenTheTunedOnes)
{
	SIMULATE(.sensor = GetParam(), .scene = "{chart: grey, illuminant: 3300, lux: 1000}");

	Client client;
	client.configure(formats::XRGB8888, { 1280, GetParam() == "imx219" ? 960U : 720U });

	const View view = client.run({ .frames = 12, .views = true }).back().views[0];
	const Colour centre = view.mean({ 0.45, 0.45, 0.1, 0.1 });
	EXPECT_NEAR(centre.luminance(), 0.18, 0.01);

	for (const double x : { 0.0, 0.95 }) {
		for (const double y : { 0.0, 0.95 }) {
			const Colour corner = view.mean({ x, y, 0.05, 0.05 });
			EXPECT_NEAR(corner.luminance() / centre.luminance(), 1.0, 0.03);
			EXPECT_LT(corner.degreesFromGrey(), 1.5);
		}
	}
}

INSTANTIATE_TEST_SUITE_P(Tuned, Sensors, testing::Values("imx415", "imx219"));

} /* namespace */

} /* namespace acamera::test */
