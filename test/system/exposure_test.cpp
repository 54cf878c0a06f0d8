/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Automatic exposure in closed loop
 */

#include <random>
#include <sstream>

#include "support/step_response.h"

#include "simulated.h"
#include "support/wild_value.h"

namespace acamera::test {

namespace {

/* A window in a dim room: its highlights clip at the right exposure. */
const std::string kWindow = "chart: colorchecker\ncard: {colour: [1, 1, 1], rect: [0.3, 0.1, 0.2, 0.3]}\n";

std::vector<double> exposuresUs(unsigned int from, unsigned int to)
{
	const Truth truth = Truth::load();
	std::vector<double> exposures;

	for (unsigned int frame = from; frame < to; frame++)
		exposures.push_back(truth.frames().at(frame).exposureUs());

	return exposures;
}

void limitFrameDuration(ControlList &controls, int64_t shortestUs, int64_t longestUs)
{
	controls.set(controls::FrameDurationLimits, { shortestUs, longestUs });
}

struct StepCase {
	std::string name;
	std::string subject;
	Simulation simulation;
};

std::ostream &operator<<(std::ostream &out, const StepCase &step)
{
	return out << step.name;
}

std::vector<StepCase> stepCases()
{
	const std::string subjects[] = { "chart: grey\n", "chart: colorchecker\n", kWindow };
	std::vector<StepCase> cases{
		{ "Imx415Memory", kWindow, { .sensor = "imx415", .options = { "--topology", "memory" } } },
		{ "Imx219YoungZones", subjects[1], { .sensor = "imx219", .options = { "--zone-age", "1" } } },
	};

	for (unsigned int delays = 0; delays < 9; delays++) {
		const unsigned int exposure = delays / 3 + 1;
		const unsigned int gain = delays % 3 + 1;

		cases.push_back({ "Delays" + std::to_string(exposure) + std::to_string(gain),
				  subjects[(exposure + gain) % 3],
				  withDelays(delays % 2 ? "memory" : "inline", exposure, gain) });
	}

	return cases;
}

using Steps = testing::TestWithParam<StepCase>;

TEST_P(Steps, SettleQuicklyWithNoOvershoot)
{
	constexpr unsigned int kSpan = 24;
	constexpr std::array kStops{ 2, -2, 4, -4 };

	std::ostringstream scene;
	scene << GetParam().subject << "lux: 200\nevents: [{frame: " << kSpan << ", lux: 800}, {frame: " << 2 * kSpan
	      << ", lux: 200}, {frame: " << 3 * kSpan << ", lux: 3200}, {frame: " << 4 * kSpan << ", lux: 200}]";

	Simulation simulation = GetParam().simulation;
	simulation.scene = scene.str();
	SIMULATE(simulation);

	expectTrueMetadata(stream({ .frames = 5 * kSpan }));

	for (unsigned int step = 0; step < kStops.size(); step++) {
		std::vector<double> stops = exposuresUs((step + 1) * kSpan, (step + 2) * kSpan);
		std::transform(stops.begin(), stops.end(), stops.begin(), [](double us) { return std::log2(us); });

		const StepResponse response(stops);
		EXPECT_NEAR(stops.front() - stops.back(), kStops[step], 0.07);
		EXPECT_LE(response.settlingFrames, std::abs(kStops[step]) == 2 ? 10U : 14U) << kStops[step];
		EXPECT_LT(response.overshoot, 0.1) << kStops[step];
	}
}

INSTANTIATE_TEST_SUITE_P(Light, Steps, testing::ValuesIn(stepCases()), testing::PrintToStringParamName());

TEST(Exposure, ANoisySteadySceneIsSteadyAndShowsNoFlicker)
{
	SIMULATE(.sensor = "imx219", .scene = kWindow + "lux: 25\nevents: [{frame: 10, lux: 100}]");

	Client client;
	client.configure({ StreamRole::Viewfinder }, [](CameraConfiguration &config) {
		config.at(0).size = { 640, 480 };
		config.sensorConfig.emplace().bitDepth = 10;
		config.sensorConfig->outputSize = { 640, 480 };
	});

	for (const Shot &shot : client.run({ .frames = 325 })) {
		EXPECT_EQ(shot[controls::AeFlickerDetected], 0);
		if (shot.sequence > 24) {
			EXPECT_EQ(shot[controls::AeState], controls::AeStateConverged);
		}
	}

	EXPECT_LT(peakToPeak(exposuresUs(24, 324)), 0.01);
}

TEST(Exposure, ASmallChangeIsFollowedGently)
{
	SIMULATE(.scene = "{chart: colorchecker, events: [{frame: 20, lux: 460}]}");

	stream({ .frames = 60 });

	const std::vector<double> exposures = exposuresUs(19, 60);
	EXPECT_NEAR(exposures.front() / exposures.back(), 1.15, 0.02);
	for (std::size_t frame = 1; frame < exposures.size(); frame++)
		EXPECT_NEAR(exposures[frame] / exposures[frame - 1], 1.0, 0.02);
}

TEST(Exposure, TheStepsOfLinesAndGainCodesDoNotShow)
{
	/* From 10 lines down to 4, the sensor's least, at 0.5 % a frame. */
	SIMULATE(.sensor = "imx415",
		 .scene = "{chart: grey, lux: 60000, events: [{frame: 10, ramp: 180, lux: 148000}]}");

	const std::vector<Shot> shots = stream({ .frames = 195, .views = true });
	EXPECT_GT(shots[8][controls::ExposureTime], 2 * shots.back()[controls::ExposureTime]);

	for (std::size_t i = 8; i < shots.size(); i++)
		EXPECT_NEAR(shots[i].views[0].mean().luminance() / shots[i - 1].views[0].mean().luminance(), 1.0, 0.015)
			<< i;
}

using ColdStart = testing::TestWithParam<std::tuple<std::string, int, int>>;

TEST_P(ColdStart, TheFirstGoodFrameIsRightAndARestartNeedsNoStartup)
{
	const auto &[sensor, lux, fps] = GetParam();
	SIMULATE(.sensor = sensor,
		 .scene = "{chart: colorchecker, illuminant: 3200, lux: " + std::to_string(lux) + "}");

	Client client;
	client.configure(formats::XRGB8888, kSmall);

	const int64_t durationUs = 1000000 / fps;
	const std::vector<Shot> shots =
		client.run({ .frames = 22,
			     .atStart = [&](ControlList &c) { limitFrameDuration(c, durationUs, durationUs); },
			     .views = true });

	const auto good = std::find_if(shots.begin(), shots.end(),
				       [](const Shot &shot) { return shot.status == FrameMetadata::FrameSuccess; });
	ASSERT_LE(good - shots.begin(), 6);
	EXPECT_LE(good->sequence, 12U);

	const Shot again = client.run({ .frames = 1, .views = true }).front();
	EXPECT_EQ(again.status, FrameMetadata::FrameSuccess);

	for (const Shot &shot : { *good, again }) {
		EXPECT_NEAR(std::log2(shot.views[0].mean().luminance() / shots.back().views[0].mean().luminance()), 0,
			    1.0 / 3);
		EXPECT_LT(shot.views[0].mean(chartPatch(kMidGreyPatch)).degreesFromGrey(), 3);
	}

	EXPECT_NEAR(shots.back()[controls::Lux] / lux, 1.0, 0.15);
}

INSTANTIATE_TEST_SUITE_P(Light, ColdStart,
			 testing::Combine(testing::Values("ideal", "imx415"), testing::Values(10, 400, 20000),
					  testing::Values(30, 1)));

using Flicker = testing::TestWithParam<std::tuple<int, std::string>>;

/* The most that any band of rows differs from another, on a grey wall. */
double banding(const View &view)
{
	std::vector<double> bands;
	bands.reserve(18);
	for (unsigned int band = 0; band < 18; band++)
		bands.push_back(view.mean({ 0, band / 18.0, 1, 1 / 18.0 }).luminance());

	return peakToPeak(bands);
}

Script flickerScript(int hertz, const std::string &mode)
{
	return { .frames = 80,
		 .atStart =
			 [=](ControlList &controls) {
				 if (mode == "manual") {
					 controls.set(controls::AeFlickerMode, controls::FlickerManual);
					 controls.set(controls::AeFlickerPeriod, 1000000 / hertz);
				 }
			 },
		 .views = true };
}

TEST_P(Flicker, InDimLightTheTimeIsWholePeriods)
{
	const auto &[hertz, mode] = GetParam();
	SIMULATE(.scene = "{chart: grey, lux: 280, flicker: " + std::to_string(hertz) + "}");

	const std::vector<Shot> shots = stream(flickerScript(hertz, mode));

	for (std::size_t i = 40; i < shots.size(); i++) {
		EXPECT_NEAR(std::remainder(shots[i][controls::ExposureTime], 1e6 / hertz), 0, 11.2);
		EXPECT_LT(banding(shots[i].views[0]), 0.01);
		EXPECT_EQ(shots[i][controls::AeFlickerDetected], mode == "auto" ? 1000000 / hertz : 0);
	}
}

TEST_P(Flicker, InBrightLightTheBeatIsNotChased)
{
	const auto &[hertz, mode] = GetParam();
	SIMULATE(.scene = "{chart: grey, lux: 800, flicker: " + std::to_string(hertz) + "}");

	/* Just off 30 fps, 120 Hz beats too slowly to be averaged away. */
	Script script = flickerScript(hertz, mode);
	script.eachRequest = [](unsigned int, ControlList &controls) { limitFrameDuration(controls, 33550, 33550); };

	const std::vector<Shot> shots = stream(script);
	EXPECT_GT(banding(shots.back().views[0]), 0.1);
	EXPECT_LT(peakToPeak(exposuresUs(35, 80)), 0.02);
}

INSTANTIATE_TEST_SUITE_P(Mains, Flicker,
			 testing::Combine(testing::Values(100, 120), testing::Values("manual", "auto")));

TEST(Exposure, StandingBandsAreFoundWhenALampComesOnInADimNoisyScene)
{
	SIMULATE(.sensor = "imx415", .scene = "{chart: colorchecker, lux: 320, events: [{frame: 40, flicker: 120}]}");

	const std::vector<Shot> shots = stream({ .frames = 100 });

	EXPECT_EQ(shots[35][controls::AeFlickerDetected], 0);
	EXPECT_EQ(shots.back()[controls::AeFlickerDetected], 8333);
}

TEST(Exposure, FrameDurationsAreKeptInTheDarkAndSlowShutterStaysWithinThem)
{
	SIMULATE(.sensor = "imx415", .scene = "{chart: colorchecker, events: [{frame: 10, lux: 1}]}");

	Client client;
	client.configure(formats::XRGB8888, kSmall);
	EXPECT_EQ(client.camera().controls().at(&controls::FrameDurationLimits).min().get<int64_t>(), 16667);

	const std::vector<Shot> shots =
		client.run({ .frames = 50, .eachRequest = [](unsigned int request, ControlList &controls) {
				    limitFrameDuration(controls, 16667, request < 30 ? 16667 : 100000);
			    } });
	expectTrueMetadata(shots);

	for (std::size_t i = 8; i < 30; i++)
		EXPECT_NEAR(shots[i + 1].timestampNs - shots[i].timestampNs, 16667000, 14815) << i;

	EXPECT_EQ(shots.back()[controls::FrameDuration], 100000);
	EXPECT_GT(shots.back()[controls::ExposureTime], 99000);
}

TEST(Exposure, AManualTimeStretchesTheFrameUnlessThatIsLimited)
{
	SIMULATE();

	const std::vector<Shot> shots =
		stream({ .frames = 6, .eachRequest = [](unsigned int request, ControlList &controls) {
				setManualExposure(controls, 5000000, 1);
				if (request == 4)
					limitFrameDuration(controls, 33333, 50000);
			} });

	expectTrueMetadata(shots);
	EXPECT_EQ(shots[3][controls::ExposureTime], 5000000);
	EXPECT_EQ(shots[4][controls::FrameDuration], 50000);
}

TEST(Exposure, CompensationActsOnItsOwnRequestAndHolds)
{
	SIMULATE();

	const auto stopsFor = [](unsigned int request) { return request < 15 ? 0.0F : (request < 40 ? 2.0F : -1.0F); };
	const std::vector<Shot> shots =
		stream({ .frames = 50, .eachRequest = [&](unsigned int request, ControlList &controls) {
				controls.set(controls::ExposureValue, stopsFor(request));
			} });

	for (unsigned int i = 14; i < shots.size(); i++)
		EXPECT_NEAR(std::log2(shots[i].exposureUs() / shots[13].exposureUs()), stopsFor(i), 0.05) << i;
}

TEST(Exposure, TimeAndGainCanEachBeManualAndStoppingAeHoldsThePicture)
{
	SIMULATE(.scene = "{chart: grey, lux: 100, events: [{frame: 46, lux: 50}]}");

	const std::vector<Shot> shots =
		stream({ .frames = 70, .eachRequest = [](unsigned int request, ControlList &controls) {
				if (request == 15) {
					controls.set(controls::ExposureTimeMode, controls::ExposureTimeModeManual);
					controls.set(controls::ExposureTime, 4000);
				} else if (request == 25) {
					controls.set(controls::ExposureTimeMode, controls::ExposureTimeModeAuto);
					controls.set(controls::AnalogueGainMode, controls::AnalogueGainModeManual);
					controls.set(controls::AnalogueGain, 8.0F);
				} else if (request == 35 || request == 55) {
					controls.set(controls::AeEnable, request == 55);
				}
			} });

	for (unsigned int i = 10; i < 55; i++)
		EXPECT_NEAR(shots[i].exposureUs() / 40000, 1.0, 0.03) << i;

	EXPECT_EQ(shots[15][controls::ExposureTime], 4000);
	EXPECT_EQ(shots[25][controls::AnalogueGain], 8.0F);
	EXPECT_EQ(shots[34][controls::AeState], controls::AeStateConverged);
	EXPECT_EQ(shots[35][controls::AeState], controls::AeStateIdle);
	EXPECT_EQ(shots[55][controls::AeState], controls::AeStateSearching);
	EXPECT_NEAR(shots.back().exposureUs() / 80000, 1.0, 0.05);
}

TEST(Exposure, MeteringAndConstraintModesFavourWhatTheyName)
{
	SIMULATE(.scene = "chart: grey\ncard: {colour: [0.01, 0.01, 0.01], rect: [0.25, 0.25, 0.5, 0.5]}",
		 .options = { "--driver", "linux-7.3" });

	Client client;
	const auto exposureWith = [&](const Control<int32_t> &control, int32_t value) {
		client.configure(formats::XRGB8888, kSmall);
		const Script script{ .frames = 30,
				     .atStart = [&](ControlList &controls) { controls.set(control, value); } };
		return client.run(script).back().exposureUs();
	};

	const double even = exposureWith(controls::AeMeteringMode, controls::MeteringMatrix);
	const double centre = exposureWith(controls::AeMeteringMode, controls::MeteringCentreWeighted);

	EXPECT_NEAR(even / 13090, 1.0, 0.04);
	EXPECT_GT(centre / even, 1.05);
	EXPECT_NEAR(exposureWith(controls::AeMeteringMode, controls::MeteringSpot) / 180000, 1.0, 0.05);
	EXPECT_GT(exposureWith(controls::AeConstraintMode, controls::ConstraintShadows) / centre, 2.0);
}

using Abuse = testing::TestWithParam<std::string>;

TEST_P(Abuse, NoValueStopsTheStreamOrFalsifiesTheMetadata)
{
	SIMULATE(.options = { "--topology", GetParam() });

	Client client;
	client.configure(formats::XRGB8888, kSmall);

	std::vector<const ControlId *> ids;
	for (const auto &[id, range] : client.camera().controls())
		ids.push_back(id);
	std::sort(ids.begin(), ids.end(), [](auto *a, auto *b) { return a->id() < b->id(); });

	std::mt19937 random(11);
	expectTrueMetadata(client.run({ .frames = 150, .eachRequest = [&](unsigned int, ControlList &controls) {
					       for (const ControlId *id : ids) {
						       /* libcamera itself aborts on an AeEnable of the wrong type. */
						       const ControlValue value = wildValue(*id, random);
						       if (random() % 6 == 0 &&
							   (value.type() == id->type() || id != &controls::AeEnable))
							       controls.set(id->id(), value);
					       }
				       } }));
}

INSTANTIATE_TEST_SUITE_P(BothGraphs, Abuse, testing::Values("inline", "memory"));

} /* namespace */

} /* namespace acamera::test */
