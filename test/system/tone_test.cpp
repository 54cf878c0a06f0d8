/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Wide dynamic range and the output curve, in closed loop
 */

#include "support/step_response.h"
#include "support/window_scene.h"

#include "simulated.h"

namespace acamera::test {

namespace {

constexpr Area kDimSky{ 0.56, 0.25, 0.03, 0.2 };
constexpr Area kMiddleSky{ 0.62, 0.25, 0.03, 0.2 };

Shot settle(Client &client, const Script::Setter &setter = {})
{
	client.configure(formats::XRGB8888, { 854, 480 });

	return client.run({ .frames = 24, .atStart = fixedFocus(setter), .views = true }).back();
}

Script::Setter inMode(int32_t mode)
{
	return [=](ControlList &controls) { controls.set(controls::WdrMode, mode); };
}

double brightness(const Shot &shot, const Area &area)
{
	return shot.views[0].mean(area).luminance();
}

using Levels = testing::TestWithParam<std::string>;

TEST_P(Levels, EveryModeSavesTheSkyAndKeepsTheRoom)
{
	SIMULATE(WindowScene::with({ .options = { "--driver", GetParam() } }));

	Client client;
	const Shot off = settle(client, inMode(controls::WdrOff));
	ASSERT_GT(brightness(off, kDimSky), 0.99);

	for (int32_t mode = controls::WdrLinear; mode <= controls::WdrHistogramEqualization; mode++) {
		const Shot on = settle(client, inMode(mode));
		SCOPED_TRACE(mode);

		EXPECT_EQ(on[controls::WdrMode], mode);
		EXPECT_LT(on.exposureUs(), 0.4 * off.exposureUs());
		EXPECT_LT(brightness(on, kDimSky), 0.95 * brightness(on, kMiddleSky));
		EXPECT_GE(brightness(on, WindowScene::kCupboard), brightness(off, WindowScene::kCupboard));

		/* Equalisation is meant to move the wall, which most pixels show. */
		EXPECT_NEAR(std::log2(brightness(on, WindowScene::kWall) / brightness(off, WindowScene::kWall)), 0,
			    mode == controls::WdrHistogramEqualization ? 1.0 : 0.5);
	}
}

TEST_P(Levels, StoppingAeKeepsTheRoomAsBright)
{
	SIMULATE(WindowScene::with({ .options = { "--driver", GetParam() } }));

	const std::vector<Shot> shots =
		stream({ .frames = 40,
			 .atStart = fixedFocus(),
			 .eachRequest =
				 [](unsigned int request, ControlList &controls) {
					 if (request == 22 || request == 32)
						 controls.set(controls::AeEnable, request == 32);
				 },
			 .views = true });

	for (const Shot &shot : std::span(shots).subspan(22))
		EXPECT_NEAR(brightness(shot, WindowScene::kWall) / brightness(shots[21], WindowScene::kWall), 1.0, 0.05)
			<< shot.request;
}

TEST_P(Levels, AFlatSceneIsLeftAlone)
{
	SIMULATE(.options = { "--driver", GetParam() });

	/* A cold start rests anywhere within AE's tolerance, and a restart on its goal. */
	Client client;
	settle(client);
	const Shot off = settle(client, inMode(controls::WdrOff));
	const Shot on = settle(client);

	EXPECT_EQ(on[controls::WdrMode], controls::WdrPower);
	for (unsigned int patch = 0; patch < kChartPatches; patch++)
		EXPECT_NEAR(brightness(on, chartPatch(patch)) / brightness(off, chartPatch(patch)), 1.0, 0.02) << patch;
}

TEST_P(Levels, StepsOfLightSettleAsFastAndNothingPumps)
{
	SIMULATE(WindowScene::with({ .options = { "--driver", GetParam() } },
				   "events: [{frame: 40, lux: 6400}, {frame: 70, lux: 1600}]"));

	Client client;
	client.configure(formats::XRGB8888, { 854, 480 });
	const std::vector<Shot> shots = client.run({ .frames = 100, .views = true });

	for (const unsigned int step : { 40, 70 }) {
		std::vector<double> exposure;
		std::vector<double> wall;

		for (const Shot &shot : shots) {
			if (shot.sequence >= step && shot.sequence < step + 30) {
				exposure.push_back(std::log2(shot.exposureUs()));
				wall.push_back(std::log2(brightness(shot, WindowScene::kWall)));
			}
		}

		for (const StepResponse &response : { StepResponse(exposure), StepResponse(wall) }) {
			EXPECT_LE(response.settlingFrames, 10U) << step;
			EXPECT_LT(response.overshoot, 0.1) << step;
		}
	}
}

INSTANTIATE_TEST_SUITE_P(Kernel, Levels, testing::Values("linux-7.3", "extended"));

TEST(Tone, ItFadesInTheDark)
{
	SIMULATE(WindowScene::with({}, "lux: 4"));

	/* The first run is the cold start, which rests anywhere within AE's tolerance. */
	Client client;
	settle(client);
	const Shot off = settle(client, inMode(controls::WdrOff));
	const Shot on = settle(client);

	EXPECT_NEAR(on.exposureUs() / off.exposureUs(), 1.0, 0.02);
	EXPECT_NEAR(brightness(on, WindowScene::kCupboard) / brightness(off, WindowScene::kCupboard), 1.0, 0.03);
}

TEST(Tone, WithNoToneBlockExposureKeepsItsTarget)
{
	SIMULATE(WindowScene::with({ .options = { "--driver", "linux-6.19" } }));

	Client client;
	EXPECT_FALSE(client.camera().controls().count(&controls::WdrMode));
	EXPECT_NEAR(brightness(settle(client), kWholePicture), 0.18, 0.03);
}

TEST(Tone, StrengthAndTheAllowedShareSetHowMuchIsDone)
{
	SIMULATE(WindowScene::with({}));

	Client client;
	const auto with = [&](const Control<float> &control, float value) {
		return settle(client, [&](ControlList &controls) { controls.set(control, value); });
	};

	const Shot normal = settle(client);
	const Shot off = settle(client, inMode(controls::WdrOff));
	const Shot none = with(controls::WdrStrength, 0);

	EXPECT_NEAR(brightness(none, WindowScene::kCupboard) / brightness(off, WindowScene::kCupboard), 1.0, 0.03);
	EXPECT_GT(brightness(with(controls::WdrStrength, 2), WindowScene::kWall),
		  1.2 * brightness(normal, WindowScene::kWall));
	EXPECT_NEAR(with(controls::WdrMaxBrightPixels, 0.2F).exposureUs() / off.exposureUs(), 1.0, 0.03);
	EXPECT_GT(with(controls::WdrMaxBrightPixels, 0.03F).exposureUs(), 1.5 * normal.exposureUs());
}

TEST(Tone, AManualStrengthActsInsideItsRegion)
{
	SIMULATE(.scene = "chart: grey", .tuning = "version: 1\nalgorithms:\n  - Wdr: {manual_strength: 0.5}\n"
						   "  - Iridix: {region: [0, 0, 0.5, 1], outside_strength: 0}\n");

	Client client;
	const Shot shot = settle(client);

	EXPECT_GT(brightness(shot, { 0.1, 0.1, 0.3, 0.8 }), 0.3);
	EXPECT_NEAR(brightness(shot, { 0.6, 0.1, 0.3, 0.8 }), 0.18, 0.01);
}

TEST(Gamma, CurvesAreBlendedByExposureAndAutoLevelStretches)
{
	SIMULATE(.scene = "{chart: grey, events: [{frame: 30, lux: 50}]}",
		 .tuning = "version: 1\nalgorithms:\n  - Gamma:\n"
			   "      dark: {curve: [0, 1], begins_us: 20000, complete_us: 60000}\n"
			   "      auto_level: {max_gain: 2, max_offset: 0}\n");

	Client client;
	const std::vector<Shot> shots = client.run({ .frames = 60, .views = true });

	/* A straight curve puts 0.36 where sRGB has 0.107. */
	EXPECT_NEAR(brightness(shots[25], kWholePicture), 0.36, 0.015);
	EXPECT_NEAR(brightness(shots[59], kWholePicture), 0.107, 0.015);
}

} /* namespace */

} /* namespace acamera::test */
