/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * AWB alone, in a closed loop with the camera model
 */

#include <algorithm>
#include <cmath>
#include <numbers>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "camera_model.h"

namespace acamera::test {

namespace {

using namespace core;

constexpr ChannelGains kGreen{ 0.07, 0.3, 0.07 };
constexpr ChannelGains kSkin{ 0.55, 0.31, 0.22 };

/* AWB with no other algorithm, under a fixed exposure. Its gains act three frames on. */
class AwbLoop
{
public:
	explicit AwbLoop(Grid grid, AwbTuning tuning = testTuning().awb)
		: grid_(grid), configuration_(testConfiguration(grid)), tuning_(std::move(tuning))
	{
		awb_.configure(configuration_);
	}

	AwbResult run(unsigned int frames)
	{
		const ZoneWeights even = ZonePattern().zoneWeights({ grid_.side, grid_.side });

		for (unsigned int i = 0; i < frames; i++) {
			while (prepared_.size() < 3)
				prepared_.push_back(awb_.prepare(settings));

			result_ = prepared_.front();
			prepared_.pop_front();

			capture.gains = ChannelGains() * result_.gains;
			const Frame frame{ .exposure = capture.exposure, .gains = capture.gains };
			awb_.process(measure(grid_, scene, capture, even, random_),
				     { .origin = { frame, frame }, .wellExposed = true });
		}

		return result_;
	}

	/* The angle between grey and what the gains make of it. */
	double errorDegrees() const
	{
		const double red = scene.light.red * result_.gains.red;
		const double blue = scene.light.blue * result_.gains.blue;

		return std::acos(std::min((red + 1 + blue) / std::sqrt(3 * (red * red + 1 + blue * blue)), 1.0)) * 180 /
		       std::numbers::pi;
	}

	Scene scene;
	Capture capture;
	ColourSettings settings;

private:
	Grid grid_;
	Configuration configuration_;
	AwbTuning tuning_;
	Awb awb_{ tuning_ };
	std::deque<AwbResult> prepared_;
	AwbResult result_;
	std::mt19937 random_{ 1 };
};

using AwbAlone = testing::TestWithParam<Grid>;

TEST_P(AwbAlone, EachLightIsFoundAndReported)
{
	AwbLoop loop(GetParam());

	for (const double kelvin : { 2856, 7500, 4000 }) {
		loop.scene.light = usualWhite(kelvin);
		if (kelvin != 2856) {
			EXPECT_EQ(loop.run(6).state, AwbState::Searching);
		}

		const AwbResult result = loop.run(36);
		EXPECT_LT(loop.errorDegrees(), 3) << kelvin;
		EXPECT_NEAR(mired(result.kelvin), mired(kelvin), 25);
		EXPECT_EQ(result.state, AwbState::Converged) << kelvin;
	}
}

TEST_P(AwbAlone, WhiteIsFoundThoughTheCameraIsNotAsItWasTold)
{
	struct Case {
		Chroma light;
		double blackError;
	};

	/* Modules whose filters lie to either side of the tuned locus, and a wrong black level. */
	for (const auto &[light, blackError] : { Case{ usualWhite(4500, 0.06), 0 }, Case{ usualWhite(3200, -0.06), 0 },
						 Case{ usualWhite(5500), 0.004 } }) {
		AwbLoop loop(GetParam());
		loop.scene.light = light;
		loop.capture.blackError = blackError;

		const Chroma settled = loop.run(40).gains;
		EXPECT_LT(loop.errorDegrees(), 3) << light.red;
		EXPECT_LT(distance(loop.run(40).gains, settled), 0.01) << light.red;
	}
}

TEST_P(AwbAlone, ACardThatSlidesOverMostOfTheViewLeavesWhiteAlone)
{
	for (const bool colourful : { false, true }) {
		for (const ChannelGains &colour :
		     { kGreen, ChannelGains{ 0.1, 0.2, 0.5 }, ChannelGains{ 0.45, 0.04, 0.05 }, kSkin }) {
			AwbLoop loop(GetParam());
			loop.scene.colourful = colourful;
			loop.run(15);

			for (unsigned int frame = 1; frame <= 40; frame++) {
				loop.scene.card = { .reflectance = colour, .width = 0.7 * std::min(frame / 25.0, 1.0) };
				loop.run(1);
				ASSERT_LT(loop.errorDegrees(), 3) << colourful << " " << colour.red << " " << frame;
			}
		}
	}
}

TEST_P(AwbAlone, TheLightIsFollowedBehindACard)
{
	AwbLoop loop(GetParam());
	loop.run(20);
	loop.scene.card = { .reflectance = kSkin, .width = 0.7 };
	loop.run(15);
	loop.scene.light = usualWhite(3200);
	loop.run(35);

	EXPECT_LT(loop.errorDegrees(), 3);
}

TEST_P(AwbAlone, AWrongStartIsPutRightWhenMoreComesIntoView)
{
	AwbLoop loop(GetParam());
	loop.scene.card = { kSkin };
	loop.run(20);
	ASSERT_GT(loop.errorDegrees(), 5);

	loop.scene.card->height = 0.25;
	loop.run(50);
	EXPECT_LT(loop.errorDegrees(), 3);
}

TEST_P(AwbAlone, HoldsWithNothingUsableInView)
{
	AwbLoop loop(GetParam());
	loop.scene.light = usualWhite(3200);
	const Chroma settled = loop.run(25).gains;

	loop.scene.card = { kGreen };
	EXPECT_LT(distance(loop.run(25).gains, settled), 0.02);
	loop.scene.radiance = 0;
	EXPECT_LT(distance(loop.run(25).gains, settled), 0.02);
}

TEST_P(AwbAlone, FollowsALightThatDriftsSlowly)
{
	AwbLoop loop(GetParam());
	loop.scene.light = usualWhite(6500);
	loop.run(10);

	for (unsigned int frame = 0; frame <= 200; frame++) {
		loop.scene.light = usualWhite(6500 - 15.0 * frame);
		loop.run(1);
		ASSERT_LT(loop.errorDegrees(), 3) << frame;
	}
}

TEST_P(AwbAlone, EachModeKeepsToItsLights)
{
	AwbTuning tuning = testTuning().awb;
	tuning.estimator.prior.customMode = { 3600, 3600 };

	AwbLoop loop(GetParam(), tuning);
	loop.scene.light = usualWhite(4400);

	for (const auto &[mode, min, max] : { std::tuple{ AwbMode::Incandescent, 2400, 3000 },
					      { AwbMode::Tungsten, 2800, 3400 },
					      { AwbMode::Fluorescent, 4250, 4550 },
					      { AwbMode::Daylight, 5000, 6500 },
					      { AwbMode::Indoor, 4250, 4550 },
					      { AwbMode::Cloudy, 6500, 8600 },
					      { AwbMode::Custom, 3600, 3600 },
					      { AwbMode::Auto, 4250, 4550 } }) {
		loop.settings.mode = mode;
		EXPECT_THAT(loop.run(35).kelvin, testing::AllOf(testing::Ge(min * 0.99), testing::Le(max * 1.01)))
			<< static_cast<int>(mode);
	}
}

INSTANTIATE_TEST_SUITE_P(Grids, AwbAlone, testing::Values(kGrids[0], kGrids[1]), testing::PrintToStringParamName());

TEST(FocusWindow, GivesLevelsOnAColourGridOfAnotherSize)
{
	const Configuration configuration = testConfiguration(kGrids[1]);
	const FocusWindow window(configuration);

	/* The left third is four times as bright. */
	std::vector<FocusZone> zones(window.zones());
	for (std::size_t zone = 0; zone < zones.size(); zone++)
		zones[zone].intensity = window.pixels(zone) * std::pow(zone % 33 < 11 ? 0.4 : 0.1, 2);

	const std::vector<float> expected{ 0.4F, 0.1F, 0.1F, 0.4F, 0.1F, 0.1F };
	EXPECT_THAT(window.frameLevels(zones, { 3, 2 }), testing::Pointwise(testing::FloatNear(1e-4F), expected));
	EXPECT_THAT(window.frameLevels(std::span(zones).first(225), { 3, 2 }), testing::IsEmpty());
}

} /* namespace */

} /* namespace acamera::test */
