/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Metering, routes, the sensor's steps and flicker detection
 */

#include <numbers>
#include <random>

#include <gtest/gtest.h>

#include "ipa/core/agc/agc.h"
#include "ipa/core/agc/flicker.h"
#include "ipa/core/common/statistics_latency.h"

#include "camera_model.h"

namespace acamera::test {

namespace {

using namespace core;
using namespace std::chrono_literals;

constexpr Seconds kLine = 20us;

SceneHistogram see(const std::vector<double> &radiances, Seconds exposure)
{
	return SceneHistogram::measure(histogramOf(radiances, exposure), exposure).value();
}

TEST(Sensor, CodesAndPhysicalValuesRoundTrip)
{
	const Sensor sensor(testMode(), testGain);

	for (int32_t code = 0; code <= 100; code++) {
		const SensorCodes settings{ 2 + 9 * code, code, 256 + code, 280 + code };
		const SensorCodes again = sensor.encode(sensor.decode(settings));

		EXPECT_EQ(again.exposureLines, settings.exposureLines);
		EXPECT_EQ(again.gainCode, code);
		EXPECT_EQ(again.digitalGainCode, settings.digitalGainCode);
		EXPECT_EQ(again.vblankLines, settings.vblankLines);
	}
}

TEST(Sensor, AnUnknownOrBrokenGainLawIsUsedOnlyAsFarAsItIsSafe)
{
	SensorMode mode = testMode();
	EXPECT_EQ(Sensor(mode, {}).maxGain(), 1.0);
	EXPECT_EQ(Sensor(mode, [](int32_t code) { return 64.0 / (64 - code); }).maxGain(), 64.0);

	mode.minGainCode = 20;
	EXPECT_EQ(Sensor(mode, {}).maxGain(), 5.0);
}

TEST(SceneHistogram, AnEmptyHistogramTellsNothing)
{
	EXPECT_FALSE(SceneHistogram::measure({}, 10ms));
}

TEST(SceneHistogram, TheAnswerDoesNotDependOnTheExposureThatItWasSeenWith)
{
	for (const Seconds exposure : { 1ms, 4ms, 15ms })
		EXPECT_NEAR(see(spreadScene(18, 5), exposure).exposureForMean(0.18) / 10ms, 1.0, 0.01);
}

TEST(SceneHistogram, ClippingIsFilledInFromTheSameSceneAndOtherwiseErrsOnTheSafeSide)
{
	const SceneHistogram before = see(spreadScene(18, 6), 10ms);

	SceneHistogram after = see(spreadScene(18 * 16, 6), 10ms);
	ASSERT_GT(after.clippedShare(), 0.5);
	EXPECT_GT(after.exposureForMean(0.18), 2 * Seconds(10ms) / 16);

	after.completeFrom(before);
	EXPECT_NEAR(after.exposureForMean(0.18) * 16 / 10ms, 1.0, 0.03);

	SceneHistogram other = see(spreadScene(110, 1), 10ms);
	other.completeFrom(before);
	EXPECT_GE(other.exposureForMean(0.18).count(), 0.18 / 110);
}

TEST(Metering, ConstraintsMoveTheTargetOnlyWhereThereIsContrast)
{
	const MeteringTuning tuning;
	const SceneHistogram flat = see(spreadScene(18, 2), 5ms);
	const SceneHistogram harsh = see(spreadScene(18, 14), 4ms);

	for (const ConstraintMode mode : { ConstraintMode::Normal, ConstraintMode::Highlight, ConstraintMode::Shadows })
		EXPECT_EQ(meter(tuning, mode, flat, flat.meanRadiance(0, 0.2)).targetScale, 1.0);

	const Metered highlight = meter(tuning, ConstraintMode::Highlight, harsh, 1);
	EXPECT_NEAR(harsh.highlight(0.01) * highlight.exposure.count(), tuning.highlightLevel, 0.01);
	EXPECT_EQ(meter(tuning, ConstraintMode::Shadows, harsh, harsh.meanRadiance(0, 0.2)).targetScale, 4.0);
}

TEST(Metering, NightStaysDarkAndCompensationHasFixedSteps)
{
	MeteringTuning tuning;
	EXPECT_EQ(meter(tuning, ConstraintMode::Normal, see(spreadScene(0.005, 2), 2s), 1).targetScale, 0.5);

	tuning.compensationStops = 0.51;
	EXPECT_DOUBLE_EQ(meter(tuning, ConstraintMode::Normal, see(spreadScene(18, 2), 5ms), 1).targetScale,
			 std::numbers::sqrt2);
}

TEST(Metering, WeightsComeFromATableProfilesOrARegionOnAnyGrid)
{
	const auto weights = [](const ZonePattern &pattern, double pictureShare = 1.0) {
		const ZoneWeights zones = pattern.zoneWeights({ 4, 2 }, pictureShare);
		return std::vector<int>(zones.weights.begin(), zones.weights.end());
	};

	EXPECT_EQ(weights({ .tableColumns = 2, .table = { 1, 2, 3, 0 } }), (std::vector{ 5, 5, 10, 10, 15, 15, 0, 0 }));
	EXPECT_EQ(weights({ .region = { 0.5, 0.5, 0.25, 0.5 } }), (std::vector{ 0, 0, 0, 0, 0, 0, 15, 0 }));
	EXPECT_EQ(weights({ .vertical = { 15, 15, 0, 0 } }), (std::vector{ 15, 15, 15, 15, 1, 1, 1, 1 }));
	EXPECT_EQ(weights({}, 0.9), (std::vector{ 15, 15, 15, 0, 15, 15, 15, 0 }));
}

class Routes : public testing::Test
{
protected:
	RouteTuning tuning_;
	Configuration configuration_ = testConfiguration();
	const Sensor &sensor_ = configuration_.sensor;
	ExposureRouter router_{ tuning_, configuration_ };
	ExposureLimits limits_{
		.frame = { Seconds(1.0 / 30), Seconds(1.0 / 30) }, .time = {}, .analogueGain = {}, .digitalGain = {}
	};
};

TEST_F(Routes, AnyExposureWithinTheLimitsIsMetToAnIspGainStep)
{
	std::mt19937 random(1);
	std::uniform_real_distribution<double> share(0, 1);
	tuning_.maxSensorDigitalGain = 2;

	for (unsigned int trial = 0; trial < 5000; trial++) {
		ExposureLimits limits;
		limits.mode = static_cast<ExposureMode>(random() % 4);
		limits.frame.shortest = 20ms + 60ms * share(random);
		limits.frame.longest = limits.frame.shortest + (random() % 2 ? 0ms : 400ms);
		limits.flickerPeriod = random() % 2 ? Seconds::zero() : Seconds(1.0 / 120);
		if (random() % 4 == 0)
			limits.time = 1s * share(random);
		if (random() % 4 == 0)
			limits.analogueGain = 40 * share(random);

		const Seconds total = router_.minTotal(limits) *
				      std::pow(router_.maxTotal(limits) / router_.minTotal(limits), share(random));
		const Exposure exposure = router_.split(total, limits, random() % 2);

		ASSERT_NEAR(exposure.total() / total, 1.0, 0.004) << trial;
		ASSERT_LE(exposure.time + 7.5 * kLine, exposure.frameDuration) << trial;
		ASSERT_GE(exposure.frameDuration + kLine, limits.frame.shortest) << trial;
		ASSERT_LE(exposure.frameDuration - kLine, limits.frame.longest) << trial;
	}
}

TEST_F(Routes, TimeComesFirstThenAnalogueThenSensorThenIspGain)
{
	tuning_.maxAnalogueGain = 8;
	tuning_.maxSensorDigitalGain = 2;
	limits_.mode = ExposureMode::Long;

	const Seconds longest = sensor_.maxTime(limits_.frame.longest);
	EXPECT_EQ(router_.split(longest, limits_).gain(), 1.0);
	EXPECT_LT(router_.split(6 * longest, limits_).digitalGain(), 1.04);
	EXPECT_LT(router_.split(15 * longest, limits_).ispGain, 1.01);

	const Exposure dark = router_.split(48 * longest, limits_);
	EXPECT_NEAR(dark.analogueGain, 8, 0.1);
	EXPECT_EQ(dark.sensorDigitalGain, 2);
	EXPECT_NEAR(dark.ispGain, 3, 0.05);
}

TEST_F(Routes, ModesDifferInHowMuchTimeTheyUse)
{
	const auto timeIn = [&](ExposureMode mode) {
		limits_.mode = mode;
		return router_.split(32ms, limits_).time;
	};

	EXPECT_NEAR(timeIn(ExposureMode::Short) / 5ms, 1, 0.01);
	EXPECT_NEAR(timeIn(ExposureMode::Normal) / 20ms, 1, 0.01);
	EXPECT_NEAR(timeIn(ExposureMode::Long) / 32ms, 1, 0.01);

	tuning_.minTime = 1ms;
	EXPECT_NEAR(router_.minTotal(limits_) / 1ms, 1, 0.01);
}

TEST_F(Routes, SlowShutterStepsThroughItsRatesAndDoesNotFlutter)
{
	limits_.frame.longest = 150ms;
	const auto fps = [&](double gainAt30) {
		return std::round(
			1 /
			router_.split(gainAt30 * sensor_.maxTime(Seconds(1.0 / 30)), limits_).frameDuration.count());
	};

	EXPECT_EQ(fps(31), 30);
	EXPECT_EQ(fps(33), 25);
	EXPECT_EQ(fps(30), 25);
	EXPECT_EQ(fps(24), 30);
	EXPECT_EQ(fps(60), 15);
	EXPECT_EQ(fps(400), 7);
}

/* Runs the detector on a lamp, at a fixed exposure, and gives the period in microseconds. */
long detect(double hertz, double fps, Seconds time, double noise, unsigned int latency)
{
	constexpr unsigned int kSide = Grid().side;
	Configuration configuration = testConfiguration();
	configuration.isp.statistics.focusWindow = { 1920, 1080 };

	std::mt19937 random(7);
	std::normal_distribution<double> gauss(0, noise);

	FlickerDetector detector;
	detector.configure(configuration);
	detector.start();

	std::vector<Frame> frames;
	for (unsigned int n = 0; n < 50; n++) {
		const double share = detector.prepare() ? 0.8 : 1.0;
		frames.push_back({ n, Seconds(5000 + n / fps), { .time = time * share, .ispGain = 1 / share }, {} });
		if (n < 3)
			continue;

		const Frame &frame = frames[n - latency];
		const double omega = 2 * std::numbers::pi * hertz;
		Statistics statistics;

		for (unsigned int zone = 0; zone < kSide * kSide; zone++) {
			const unsigned int row = zone / kSide;
			const double end = (frame.start + (row + 0.5) * 72 * kLine).count();
			const double span = omega * frame.exposure.time.count();
			const double light =
				hertz ? 1 + 0.3 * (std::cos(omega * end - span) - std::cos(omega * end)) / span : 1;

			statistics.focus.emplace_back().intensity =
				std::pow((10 + zone % 23) * light * (1 + gauss(random)), 2);
		}

		detector.process(statistics, { frames[n - 2], frames[n - 1] }, true);
	}

	return std::lround(detector.period() / 1us);
}

TEST(Flicker, FindsEitherMainsFrequencyAndNoneInSteadyLight)
{
	for (const double fps : { 30.0, 29.97, 25.0, 20.0 }) {
		for (const Seconds time : { 1ms, 5ms, 14ms, 31ms }) {
			for (const unsigned int age : { 1, 2 }) {
				SCOPED_TRACE(testing::Message()
					     << fps << " fps, " << time.count() << " s, age " << age);

				EXPECT_EQ(detect(100, fps, time, 0.002, age), 10000);
				EXPECT_EQ(detect(120, fps, time, 0.002, age), 8333);
				EXPECT_EQ(detect(0, fps, time, 0.002, age), 0);
				EXPECT_EQ(detect(0, fps, time, 0.1, age), 0);
			}
		}
	}
}

TEST(StatisticsLatency, IsLearntFromTheFirstChangeOfExposure)
{
	for (const unsigned int age : { 1U, 2U }) {
		const auto frame = [](unsigned int n) { return Frame{ n, {}, { .time = n < 5 ? 10ms : 15ms }, {} }; };

		StatisticsLatency learner;
		Statistics statistics;
		statistics.colour.assign(9, { {}, 1.0 });

		for (unsigned int n = 2; n < 9; n++) {
			statistics.focus.assign(9, { std::pow(frame(n - age).exposure.time / 1us, 2), 0 });
			const ZoneOrigin origin = learner.process(statistics, frame(n - 1), frame(n - 2));

			EXPECT_EQ(origin.likely.sequence == origin.possible.sequence, n >= 7) << n;
			EXPECT_TRUE(n < 7 || origin.likely.sequence == n - age);
		}
	}
}

} /* namespace */

} /* namespace acamera::test */
