/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Closed-loop tests of what sensor files and imported tunings specify
 */

#include <libcamera/property_ids.h>

#include "tune/vendor/importer.h"
#include "tune/vendor_samples.h"

#include "simulated.h"

namespace acamera::test {

namespace {

std::string importedTuning()
{
	MadeTables tables = staticTables();
	tables.merge(dynamicTables());
	tables.erase("GAMMA_THRESHOLD");

	return tune::vendor::importTables(tune::vendor::readC(asC(tables, "f"), "a.c").halves.at(0).tables, {}, {})
		.tuning.toYaml("");
}

double brightness(const Shot &shot)
{
	return shot.views[0].mean({ 0.3, 0.3, 0.4, 0.4 }).luminance();
}

TEST(Sensor, BrightnessHoldsAcrossAConversionGainSwitch)
{
	SIMULATE(.sensor = "os04a10", .scene = "{chart: grey, lux: 3000}");

	const std::vector<Shot> shots =
		stream({ .frames = 16,
			 .atStart = fixedFocus([](ControlList &controls) { controls.set(controls::AwbEnable, false); }),
			 .eachRequest =
				 [](unsigned int request, ControlList &controls) {
					 const bool high = request % 5 >= 3;
					 setManualExposure(controls, high ? 500 : 1000, high ? 9 : 4.5F);
					 controls.set(controls::draft::NoiseReductionMode,
						      controls::draft::NoiseReductionModeOff);
				 },
			 .views = true });
	expectTrueMetadata(shots);

	const Truth truth = Truth::load();
	for (const Shot &shot : shots) {
		EXPECT_EQ(truth.at(shot.timestampNs)->node.find("high_conversion_gain")->boolean(),
			  shot.request % 5 >= 3);
		EXPECT_NEAR(brightness(shot) / brightness(shots[0]), 1.0, 0.01) << shot.request;
	}
}

TEST(Sensor, AutomaticExposureSwitchesConversionGainOnceEachWay)
{
	SIMULATE(.sensor = "os04a10",
		 .scene = "{chart: grey, lux: 76, events: [{frame: 16, ramp: 20, lux: 40}, {frame: 50, ramp: 20, lux: "
			  "90}]}",
		 .tuning = "{version: 1, extends: os04a10.yaml, algorithms: [{Agc: {speed: 0.6, tolerance_stops: "
			   "0.001, averaged_frames: 1, flicker_mode: off}}, {Temper: {frames: 1}}]}");

	const std::vector<Shot> shots = stream({ .frames = 76, .atStart = fixedFocus(), .views = true });
	const Truth truth = Truth::load();
	const auto frameOf = [&](std::size_t shot) { return *truth.at(shots[shot].timestampNs); };
	const auto high = [&](std::size_t shot) { return *frameOf(shot).node.find("high_conversion_gain")->boolean(); };
	const auto response = [&](std::size_t shot) {
		return brightness(shots[shot]) / frameOf(shot)["lux"] / shots[shot].exposureUs();
	};

	std::vector<double> gains;
	for (std::size_t shot = 12; shot < shots.size(); shot++) {
		EXPECT_NEAR(response(shot) / response(shot - 1), 1.0, 0.01) << shot;
		if (high(shot) != high(shot - 1))
			gains.push_back(shots[shot][controls::AnalogueGain]);
	}

	EXPECT_THAT(gains, testing::ElementsAre(testing::DoubleNear(6, 0.3), testing::DoubleNear(3.85, 0.2)));
}

TEST(Sensor, WhiteBalanceCanActInTheSensorAndItsTemperatureIsReported)
{
	SIMULATE(.sensor = "os04a10", .scene = "{chart: colorchecker, events: [{frame: 14, illuminant: 3200}]}",
		 .sensorFile = "{version: 1, gain: {law: linear, coefficients: [1, 0, 0, 16]}, delays: {gain: 2}, "
			       "bad_first_frames: 1,"
			       " white_balance: {unity_code: 1024}, temperature: {control: Die Temperature, "
			       "celsius_per_code: 0.00390625}}");

	Client client;
	client.configure({ StreamRole::Viewfinder, StreamRole::Raw }, [](CameraConfiguration &config) {
		config.at(0).pixelFormat = formats::XRGB8888;
		config.at(0).size = kSmall;
	});

	const std::vector<Shot> shots = client.run({ .frames = 44, .atStart = fixedFocus(), .views = true });
	expectTrueMetadata(shots);

	for (const View &view : shots.back().views)
		EXPECT_LT(view.mean(chartPatch(kMidGreyPatch)).degreesFromGrey(), 2.0);
	EXPECT_EQ(shots.back()[controls::SensorTemperature], 41.5F);
}

TEST(Sensor, OneThatOnlyLibcameraKnowsNeedsNoFile)
{
	/* The IMX290 has the IMX415's gain law and delays. */
	SIMULATE(.sensor = "imx415", .scene = "{chart: colorchecker, lux: 60}",
		 .options = { "--sensor-name", "imx290", "--junk-frames", "0" });

	Client client;
	client.configure(formats::XRGB8888, kSmall);
	const Shot last = client.run({ .frames = 20, .atStart = fixedFocus(), .views = true }).back();

	EXPECT_EQ(client.camera().properties().get(properties::Model), "imx290");
	EXPECT_GT(last[controls::AnalogueGain], 3);
	EXPECT_NEAR(last[controls::AnalogueGain], (*Truth::load().at(last.timestampNs))["analogue_gain"], 1e-3);
	EXPECT_EQ(last[controls::AeState], controls::AeStateConverged);
}

TEST(ImportedTuning, ItStreamsAndItsTablesAct)
{
	SIMULATE(.sensor = "imx415", .scene = "{chart: colorchecker, illuminant: 5000, lux: 300}",
		 .tuning = importedTuning());

	const std::vector<Shot> shots =
		stream({ .frames = 44,
			 .eachRequest =
				 [](unsigned int request, ControlList &controls) {
					 if (request == 36)
						 controls.set(controls::AwbMode, controls::AwbIncandescent);
				 },
			 .views = true });
	const Shot &settled = shots[35];

	EXPECT_LT(settled.views[0].mean(chartPatch(kMidGreyPatch)).degreesFromGrey(), 2.0);
	EXPECT_NEAR(settled[controls::ExposureTime], 10000, 15);
	EXPECT_NEAR(settled[controls::SensorBlackLevels][0], 3200 + 16 * std::log2(settled[controls::AnalogueGain]), 1);
	EXPECT_NEAR(settled[controls::ColourCorrectionMatrix][4], 400 / 256.0, 0.08);
	EXPECT_NEAR(settled[controls::LensPosition], 1.0, 0.25);
	EXPECT_NEAR(shots.back()[controls::ColourGains][0], 464 * 170 / 65536.0 * 266 / 256, 0.02);
}

} /* namespace */

} /* namespace acamera::test */
