/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * AE alone, and in the controller, in a closed loop with the camera model
 */

#include <algorithm>
#include <cmath>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "support/step_response.h"

#include "camera_model.h"

namespace acamera::test {

namespace {

using namespace core;
using namespace std::chrono_literals;
using rig::peakToPeak;
using rig::StepResponse;

/* A window in a dim room: its highlights clip at the right exposure. */
constexpr Scene::Card kWindow{ { 2, 2, 2 }, 0.3, 0.1, 0.2, 0.3 };

/* AE with no other algorithm. A frame's statistics come `lead` frames after it was prepared. */
class AgcLoop
{
public:
	AgcLoop(Grid grid, unsigned int lead, Faults faults = {})
		: grid_(grid), lead_(lead), faults_(faults), sensor_(faults), configuration_(testConfiguration(grid))
	{
		agc_.configure(configuration_);
		agc_.start();
		settings.frameLimits = { Seconds(1.0 / 30), Seconds(1.0 / 30) };
		scene.light = {};
	}

	/* Returns each frame's true exposure, in stops. */
	std::vector<double> run(unsigned int frames)
	{
		std::vector<double> stops;

		while (stops.size() < frames) {
			while (prepared_.size() < lead_)
				prepared_.push_back(agc_.prepare(settings));

			const AgcResult result = prepared_.front();
			prepared_.pop_front();

			const Frame frame{ .sequence = sequence_++, .exposure = result.exposure, .gains = {} };
			const Capture truth{ .exposure = sensor_.expose(result.exposure),
					     .blackError = faults_.blackError };

			agc_.process(measure(grid_, scene, truth, agc_.weights(result.metering), random_),
				     { frame, result });
			state = agc_.status(frame, result).state;
			stops.push_back(std::log2(truth.exposure.total().count()));
		}

		return stops;
	}

	double level() const { return agc_.level(); }

	Scene scene;
	ExposureSettings settings;
	AeState state{};

private:
	Grid grid_;
	unsigned int lead_;
	Faults faults_;
	FaultySensor sensor_;
	Configuration configuration_;
	Tuning tuning_;
	Agc agc_{ tuning_.agc, tuning_.lux };
	std::deque<AgcResult> prepared_;
	uint32_t sequence_ = 0;
	std::mt19937 random_{ 1 };
};

double spread(std::span<const double> stops)
{
	return std::ranges::max(stops) - std::ranges::min(stops);
}

using AgcAlone = testing::TestWithParam<Grid>;

TEST_P(AgcAlone, StepsOfLightSettleQuicklyWithNoOvershoot)
{
	for (unsigned int variant = 0; variant < 9; variant++) {
		AgcLoop loop(GetParam(), 2 + variant / 3);
		loop.scene.colourful = variant % 3;
		if (variant % 3 == 2)
			loop.scene.card = kWindow;
		loop.run(30);

		for (const int step : { 2, -2, 4, -4 }) {
			SCOPED_TRACE(testing::Message() << "variant " << variant << ", " << step << " stops");
			loop.scene.radiance *= std::exp2(step);

			const std::vector<double> stops = loop.run(24);
			const StepResponse response(stops);

			EXPECT_NEAR(stops.front() - stops.back(), step, 0.07);
			EXPECT_LE(response.settlingFrames, std::abs(step) == 2 ? 10U : 14U);
			EXPECT_LT(response.overshoot, 0.1);
			EXPECT_NEAR(loop.level(), 0.18, 0.006);
			EXPECT_EQ(loop.state, AeState::Converged);
		}
	}
}

TEST_P(AgcAlone, ComesToRestOnTargetWithAWrongGainLawOrBlackLevel)
{
	const std::array<Faults, 3> wrong{ { { .gainPower = 0.8 }, { .gainPower = 1.2 }, { .blackError = 0.01 } } };

	for (std::size_t i = 0; i < wrong.size(); i++) {
		AgcLoop loop(GetParam(), 3, wrong[i]);

		for (const double radiance : { 400, 25, 3, 100 }) {
			SCOPED_TRACE(testing::Message() << "fault " << i << ", radiance " << radiance);
			loop.scene.radiance = radiance;
			loop.run(45);

			EXPECT_LT(spread(loop.run(15)), 0.05);
			EXPECT_NEAR(loop.level(), 0.18, 0.01);
			EXPECT_EQ(loop.state, AeState::Converged);
		}
	}
}

/* This is the limit that the README and docs/exposure.md state. When it is lifted, change them too. */
TEST(AgcWithAWrongDelay, SettlesAfterASmallChangeButOscillatesAfterALargeOne)
{
	AgcLoop loop({}, 3, { .lateTime = 1, .lateGain = 1 });
	loop.scene.radiance = 50;
	loop.run(40);

	loop.scene.radiance *= 1.15;
	loop.run(45);
	EXPECT_LT(spread(loop.run(15)), 0.05);
	EXPECT_NEAR(loop.level(), 0.18, 0.01);

	loop.scene.radiance /= 16;
	loop.run(45);
	EXPECT_GT(spread(loop.run(15)), 0.5);
}

TEST_P(AgcAlone, ASmallChangeIsFollowedGently)
{
	AgcLoop loop(GetParam(), 3);
	loop.run(40);
	loop.scene.radiance *= 1.15;

	const std::vector<double> stops = loop.run(40);
	EXPECT_NEAR(std::exp2(stops.front() - stops.back()), 1.15, 0.02);
	for (std::size_t frame = 1; frame < stops.size(); frame++)
		EXPECT_NEAR(std::exp2(stops[frame] - stops[frame - 1]), 1.0, 0.02);
}

TEST_P(AgcAlone, MeteringAndConstraintModesFavourWhatTheyName)
{
	const auto exposureWith = [&](MeteringMode metering, ConstraintMode constraint = ConstraintMode::Normal) {
		AgcLoop loop(GetParam(), 3);
		loop.scene.colourful = false;
		loop.scene.card = { { 0.01, 0.01, 0.01 }, 0.2, 0.2, 0.6, 0.6 };
		loop.settings.metering = metering;
		loop.settings.constraint = constraint;
		return std::exp2(loop.run(40).back());
	};

	const double even = exposureWith(MeteringMode::Matrix);
	const double centre = exposureWith(MeteringMode::CentreWeighted);

	EXPECT_NEAR(even / (0.18 / (100 * (0.64 * 0.18 + 0.36 * 0.01))), 1.0, 0.06);
	EXPECT_GT(centre / even, 1.05);
	EXPECT_NEAR(exposureWith(MeteringMode::Spot) / 0.18, 1.0, 0.05);
	EXPECT_GT(exposureWith(MeteringMode::CentreWeighted, ConstraintMode::Shadows) / centre, 2.0);
}

INSTANTIATE_TEST_SUITE_P(Grids, AgcAlone, testing::ValuesIn(kGrids), testing::PrintToStringParamName());

bool starting(const Stream::Shot &shot)
{
	return shot.context.startup;
}

using ColdStart = testing::TestWithParam<Grid>;

TEST_P(ColdStart, TheFirstGoodFrameIsRightAndARestartNeedsNoStartup)
{
	for (const double radiance : { 2.5, 100.0, 5000.0 }) {
		for (const double fps : { 30, 1 }) {
			SCOPED_TRACE(testing::Message() << radiance << " at " << fps << " fps");
			Stream stream({ GetParam() });
			stream.scene = { radiance, usualWhite(3200) };
			stream.settings().exposure.frameLimits = { 1s / fps, 1s / fps };

			const std::vector<Stream::Shot> shots = stream.run(30);
			const auto good = std::ranges::find_if_not(shots, starting);
			ASSERT_LE(good - shots.begin(), 12);

			stream.restartStream();
			const Stream::Shot again = stream.run(1).front();
			EXPECT_FALSE(starting(again));

			for (const Stream::Shot &shot : { *good, again }) {
				EXPECT_NEAR(
					std::log2(shot.truth.exposure.total() / shots.back().truth.exposure.total()), 0,
					1.0 / 3);
				EXPECT_LT(distance(shot.context.awb.light, stream.scene.light), 0.07);
			}
		}
	}
}

INSTANTIATE_TEST_SUITE_P(Grids, ColdStart, testing::ValuesIn(kGrids), testing::PrintToStringParamName());

TEST(TestPattern, TheSceneAfterItGetsAColdStartAndAScanOfItsOwn)
{
	const auto sceneAfter = [](unsigned int patternFrames) {
		Stream stream({});
		stream.scene = { .radiance = 5000, .light = usualWhite(3200), .dioptres = 4 };

		if (patternFrames) {
			stream.settings().picture.testPattern = 2;
			stream.run(patternFrames);
			stream.settings().picture.testPattern = 0;
		}

		std::vector<Stream::Shot> shots = stream.run(45);
		std::erase_if(shots, [](const Stream::Shot &shot) { return shot.context.testPatternCode; });
		return shots;
	};

	const std::vector<Stream::Shot> plain = sceneAfter(0);
	for (const unsigned int frames : { 5, 16, 60 }) {
		const std::vector<Stream::Shot> shots = sceneAfter(frames);
		const auto good = std::ranges::find_if_not(shots, starting);

		ASSERT_LT(good, shots.end());
		EXPECT_NEAR(good - shots.begin(), std::ranges::count_if(plain, starting), 1) << frames;
		EXPECT_NEAR(std::log2(good->truth.exposure.total() / plain.back().truth.exposure.total()), 0, 1.0 / 3);
		EXPECT_EQ(shots.back().context.af.state, AfState::Focused);
		EXPECT_TRUE(std::ranges::none_of(
			shots, [](const Stream::Shot &shot) { return shot.context.af.state == AfState::Failed; }));
	}
}

using Mains = testing::TestWithParam<Grid>;

TEST_P(Mains, DimLightGetsWholePeriodsAndTheBeatOfBrightLightIsNotChased)
{
	for (const double hertz : { 100, 120 }) {
		for (const FlickerMode mode : { FlickerMode::Manual, FlickerMode::Auto }) {
			SCOPED_TRACE(testing::Message() << hertz << " Hz, mode " << static_cast<int>(mode));
			Stream stream({ GetParam() });
			stream.scene = { .radiance = 70, .colourful = false, .flickerHertz = hertz };

			ExposureSettings &settings = stream.settings().exposure;
			settings.flicker = mode;
			settings.flickerPeriod = mode == FlickerMode::Manual ? 1s / hertz : 0s;
			stream.run(40);

			for (const Stream::Shot &shot : stream.run(20))
				EXPECT_NEAR(std::remainder(shot.truth.exposure.time.count(), 1 / hertz), 0, 11e-6);

			/* Just off 30 fps, 120 Hz beats too slowly to be averaged away. */
			settings.frameLimits = { 33550us, 33550us };
			stream.scene.radiance = 200;
			stream.run(35);

			std::vector<double> totals;
			for (const Stream::Shot &shot : stream.run(45))
				totals.push_back(shot.truth.exposure.total().count());
			EXPECT_LT(totals.back(), 1 / hertz);
			EXPECT_LT(peakToPeak(totals), 0.02);
		}
	}
}

INSTANTIATE_TEST_SUITE_P(Grids, Mains, testing::ValuesIn(kGrids), testing::PrintToStringParamName());

} /* namespace */

} /* namespace acamera::test */
