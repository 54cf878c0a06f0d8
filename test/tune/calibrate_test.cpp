/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Tests of acamera-tune calibrate
 */

#include "base/colour_difference.h"
#include "support/paths.h"
#include "tune/calibration/chart_finder.h"
#include "tune/chart_wall.h"
#include "tune/tool.h"

namespace acamera::test {

namespace {

using namespace tune::calibration;
using testing::HasSubstr;

using Calibrate = Tool;

TEST(ChartFinder, ItFindsASmallChartAnyWayRoundButNotTiles)
{
	for (const Wall wall : { Wall{ 0 }, Wall{ .degrees = 20, .mirrored = true }, Wall{ 90 }, Wall{ 137 },
				 Wall{ .degrees = 180, .mirrored = true } }) {
		const imageio::Mosaic mosaic = wall.shoot();
		const std::optional<Chart> chart = findChart(Quads(mosaic));

		ASSERT_TRUE(chart) << wall.degrees;
		EXPECT_LT(std::abs(wall.onChart(chart->front().centre * 2.0) - Point(-2.5, -1.5)), 0.1) << wall.degrees;
		EXPECT_LT(std::abs(wall.onChart(chart->back().centre * 2.0) - Point(2.5, 1.5)), 0.1) << wall.degrees;
	}

	const imageio::Mosaic tiles = Wall{ .hasChart = false }.shoot();
	EXPECT_FALSE(findChart(Quads(tiles)));
}

TEST_F(Calibrate, OneHeaderlessChartGivesWhiteAndAMatrix)
{
	folder_.write("desk_3000K_500lux_10ms_gain2_800x600_10bit_GBRG.raw", Wall{ 10 }.bytes());

	const rig::Outcome outcome = run({ "calibrate", folder_.path(), "--black-level", "64", "-o", at("out.yaml") });
	ASSERT_EQ(outcome.status, 0) << outcome.errors;
	EXPECT_THAT(outcome.output, testing::AllOf(HasSubstr("delta E 2000 is 0."), HasSubstr("no flat field")));

	const core::Tuning tuning = tune::loadTuning(at("out.yaml"));
	EXPECT_LT(distance(tuning.awb.estimator.prior.curve().white({ 3000, 0 }), { 0.8, 0.4 }), 0.02);
	EXPECT_THAT(
		tuning.colour.lights.at(0).matrix,
		testing::Pointwise(testing::DoubleNear(0.06), { 2.0, -0.5, -0.5, -0.5, 2.0, -0.5, -0.5, -0.5, 2.0 }));
	EXPECT_NEAR(tuning.lux.greyLuxSeconds(3000), 500 * 0.01 * 2 * 960 / 800, 0.2);
}

TEST_F(Calibrate, BadShotsAreNamedAndNothingIsWritten)
{
	const std::vector<std::string> command{
		"calibrate", folder_.path(), "--black-level", "64", "-o", at("out.yaml")
	};
	const std::string name = "flat_D65_800x600_10bit_GBRG.raw";

	expectRefusal(command, { "holds no *.dng" });
	expectRefusal({ "calibrate", at("absent"), "-o", at("out.yaml") }, { "absent: No such file" });

	folder_.write(name, "short");
	expectRefusal(command, { name, "truncated" });

	std::string white;
	while (white.size() < 800 * 600 * 2)
		white += "\xff\x03";
	folder_.write(name, white);
	expectRefusal(command, { name, "clipped" });
	expectRefusal({ "calibrate", folder_.path(), "-o", at(name) }, { "is also an input" });
}

/* The result is measured through the camera. */
TEST_F(Calibrate, SimulatedShotsRecoverTheSensor)
{
	const rig::Outcome shots =
		rig::runProgram({ sourcePath("utils/simulated-shots"), "imx219", at("shots"), "A", "D65", "F11" });
	ASSERT_EQ(shots.status, 0) << shots.errors;

	const rig::Outcome outcome = run({ "calibrate", at("shots"), "--binning", "2", "-o", at("out.yaml") });
	ASSERT_EQ(outcome.status, 0) << outcome.errors;

	const core::Tuning tuning = tune::loadTuning(at("out.yaml"));
	for (const config::StopsCurve &black : tuning.blackLevel.levels)
		EXPECT_NEAR(black(1) / 64, 64, 0.5);

	EXPECT_NEAR(tuning.denoise.noise.fullScaleElectrons, 3840, 120);
	EXPECT_NEAR(tuning.denoise.noise.readElectrons, 2.4, 0.2);
	EXPECT_EQ(tuning.awb.estimator.prior.locus.size(), 2U);
	EXPECT_EQ(tuning.awb.estimator.prior.extraLights.size(), 1U);

	const rig::Outcome measured = rig::runProgram(
		{ "acamera-bench", "picture", "--json", "--sensor", "imx219", "--tuning", at("out.yaml") });
	ASSERT_EQ(measured.status, 0) << measured.errors;

	config::Document document;
	base::ErrorLog log;
	ASSERT_EQ(config::Document::parse(measured.output, "figures", document, log), 0) << log.message();

	const config::Node &figures = document.root;
	EXPECT_LT(figures.find("worst_shading_percent")->number().value(), 2.0) << measured.output;
	EXPECT_LT(figures.find("ours")->number().value(), 3.0) << measured.output;
}

} /* namespace */

} /* namespace acamera::test */
