/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Tests of acamera-tune calibrate
 */

#include <numbers>
#include <random>

#include "base/colour_difference.h"
#include "support/paths.h"
#include "tune/calibration/chart_finder.h"
#include "tune/tool.h"

namespace acamera::test {

namespace {

using namespace tune::calibration;
using testing::HasSubstr;

using Calibrate = Tool;

/* A small chart on a tiled wall, as a sensor with strong crosstalk sees it. */
struct Wall {
	static constexpr base::Size kSize{ 800, 600 };

	/* In the chart's patches, from its middle. */
	Point onChart(Point pixel) const
	{
		Point place = (pixel - Point(430, 280)) / std::polar(34.0, degrees * std::numbers::pi / 180);
		place /= 1 + 0.04 * place.real();

		return mirrored ? std::conj(place) : place;
	}

	Rgb colourAt(Point pixel) const
	{
		const Point place = onChart(pixel) + Point(3, 2);
		const auto inPatch = [](double at) { return std::abs(at - std::floor(at) - 0.5) < 0.41; };

		if (!hasChart || std::abs(place.real() - 3) > 3.2 || std::abs(place.imag() - 2) > 2.2)
			return inPatch(pixel.real() / 45) && inPatch(pixel.imag() / 45) ? Rgb{ 0.4, 0.35, 0.3 }
											: Rgb{ 0.1, 0.1, 0.1 };
		if (place.real() < 0 || place.real() >= 6 || place.imag() < 0 || place.imag() >= 4 ||
		    !inPatch(place.real()) || !inPatch(place.imag()))
			return { 0.025, 0.025, 0.025 };

		return imageio::chartColour(6 * static_cast<int>(place.imag()) + static_cast<int>(place.real()));
	}

	imageio::Mosaic shoot() const
	{
		constexpr Rgb kWhite{ 0.8, 1.0, 0.4 };

		std::mt19937 random(3);
		std::normal_distribution<double> noise;
		imageio::Mosaic mosaic;
		mosaic.size = kSize;
		mosaic.order = softisp::BayerOrder::GBRG;
		mosaic.whiteLevel = 1023;

		for (unsigned int y = 0; y < kSize.height; y++) {
			for (unsigned int x = 0; x < kSize.width; x++) {
				const Rgb colour = colourAt(Point(x + 0.5, y + 0.5));
				const unsigned int c = imageio::colourAt(mosaic.order, x, y);
				const double signal =
					800 * kWhite[c] *
					(0.6 * colour[c] + 0.2 * colour[(c + 1) % 3] + 0.2 * colour[(c + 2) % 3]);

				mosaic.samples.push_back(
					std::lround(64 + signal + noise(random) * std::sqrt(1 + signal / 5)));
			}
		}

		return mosaic;
	}

	std::string bytes() const
	{
		const std::vector<uint16_t> samples = shoot().samples;
		return { reinterpret_cast<const char *>(samples.data()), 2 * samples.size() };
	}

	double degrees = 0.0;
	bool mirrored = false;
	bool hasChart = true;
};

TEST(ChartFinder, ItFindsASmallChartAnyWayRoundButNotTiles)
{
	for (const Wall wall : { Wall{ 0 }, Wall{ 20, true }, Wall{ 90 }, Wall{ 137 }, Wall{ 180, true } }) {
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

	const tune::ipa::Tuning tuning = tune::loadTuning(at("out.yaml"));
	EXPECT_LT(distance(tuning.awb.finder.prior.curve().white({ 3000, 0 }), { 0.8, 0.4 }), 0.02);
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

	const tune::ipa::Tuning tuning = tune::loadTuning(at("out.yaml"));
	for (const config::StopsCurve &black : tuning.blackLevel.levels)
		EXPECT_NEAR(black(1) / 64, 64, 0.5);

	EXPECT_NEAR(tuning.denoise.noise.fullScaleElectrons, 3840, 120);
	EXPECT_NEAR(tuning.denoise.noise.readElectrons, 2.4, 0.2);
	EXPECT_EQ(tuning.awb.finder.prior.locus.size(), 2U);
	EXPECT_EQ(tuning.awb.finder.prior.extraLights.size(), 1U);

	const rig::Outcome measured = rig::runProgram(
		{ "acamera-bench", "picture", "--json", "--sensor", "imx219", "--tuning", at("out.yaml") });
	ASSERT_EQ(measured.status, 0) << measured.errors;

	config::Document document;
	base::ErrorLog log;
	ASSERT_EQ(config::Document::parse(measured.output, "figures", document, log), 0) << log.message();

	const config::Node &figures = document.root;
	EXPECT_LT(figures.find("worst_shading_percent")->number(), 2.0) << measured.output;
	EXPECT_LT(figures.find("ours")->number(), 3.0) << measured.output;
}

} /* namespace */

} /* namespace acamera::test */
