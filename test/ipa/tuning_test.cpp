/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Tuning files, good and bad, and the controls under abuse
 */

#include <fstream>
#include <random>
#include <regex>
#include <set>
#include <sstream>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <libcamera/control_ids.h>

#include "config/schema_reader.h"
#include "ipa/controls/control_table.h"

#include "camera_model.h"
#include "support/paths.h"
#include "support/scratch_folder.h"
#include "support/wild_value.h"

namespace acamera::test {

namespace {

using namespace ipa;
using namespace libcamera;
using testing::HasSubstr;

std::optional<Tuning> parse(const std::string &text, std::string &error)
{
	Tuning tuning;
	const auto document = config::Document::parse(text, "t.yaml", error);

	if (document && config::readDocument(
				*document, [&](config::Schema &s) { tuning.defineSchema(s); }, error))
		return tuning;

	return std::nullopt;
}

std::string errorOf(const std::string &algorithms)
{
	std::string error;
	parse("version: 1\nalgorithms:\n" + algorithms, error);

	return error;
}

std::string shipped(const std::string &name)
{
	std::ostringstream text;
	text << std::ifstream(sourcePath("tuning/") + name).rdbuf();

	return text.str();
}

Platform testPlatform()
{
	Platform platform;
	platform.sensor.gain = testGain;
	platform.lens = { 0, 1023 };

	return platform;
}

/* A few frames of a plain scene, each of which must get settings that the sensor can take. */
void expectToRun(
	Controller &controller, const std::function<void()> &beforeEach = [] {})
{
	const SensorMode mode = testMode();
	std::vector<FrameRecord> records;
	c55::IspSettings isp;
	c55::Statistics statistics;

	controller.start();
	statistics.awb.fill({ c55::Q4_8::one(), c55::Q4_8::one(), 4000 });
	statistics.focus.fill({ 1e12, 1e9 });

	for (uint32_t id = 0; id < 8; id++) {
		beforeEach();

		FrameRecord &record = records.emplace_back();
		record.sequence = record.contextId = id;
		record.timestampNs = id * 33'333'333LL;

		const Exposure exposure = controller.plan(id, isp).exposure.exposure;
		const SensorSettings &sensor = record.sensor = controller.sensor().encode(exposure);

		ASSERT_GE(sensor.exposureLines, mode.minExposureLines);
		ASSERT_LE(sensor.exposureLines + mode.exposureMarginLines, 720 + sensor.vblankLines);
		ASSERT_THAT(sensor.vblankLines,
			    testing::AllOf(testing::Ge(mode.minVblank), testing::Le(mode.maxVblank)));
		ASSERT_GE(isp.digitalGain.value(), 1.0F);

		statistics.aeHistogram = histogramOf(spreadScene(5, 5), exposure.total());
		controller.process(statistics, record, records[id - (id > 0)]);
		ASSERT_TRUE(std::isfinite(controller.describe(record).exposure.errorStops));
	}
}

TEST(Tuning, EveryShippedFileLoadsAndRuns)
{
	unsigned int files = 0;

	for (const auto &entry : std::filesystem::directory_iterator(sourcePath("tuning"))) {
		if (entry.path().extension() != ".yaml")
			continue;

		std::string error;
		const std::optional<Tuning> tuning = Tuning::load(entry.path(), error);
		ASSERT_TRUE(tuning) << error;

		Controller controller(*tuning, testPlatform(), testMode());
		expectToRun(controller);
		files++;
	}

	EXPECT_GE(files, 4U);
}

TEST(Tuning, WhatIsWrittenReadsBackTheSame)
{
	std::string error;
	Tuning tuning = parse(shipped("imx219.yaml"), error).value();
	tuning.agc.flickerMode = FlickerMode::Off;
	tuning.agc.metering.customConstraint.emplace();
	tuning.agc.routes.balanced.stages.clear();
	tuning.agc.metering.targetScale = { { 0.01, 1 }, { 1e11, 0.5 } };
	tuning.denoise.noise.converterNoise = 1e-7;

	const std::string text = tuning.toYaml("Two lines,\nand a stray \r: \xff");
	const std::optional<Tuning> again = parse(text, error);

	ASSERT_TRUE(again) << error << text;
	EXPECT_EQ(again->toYaml(""), tuning.toYaml(""));
	EXPECT_TRUE(again->agc.metering.customConstraint && again->agc.routes.balanced.stages.empty());
	EXPECT_EQ(again->shading.lights[2].gains, tuning.shading.lights[2].gains);
	EXPECT_EQ(Tuning{}.toYaml(""), "%YAML 1.1\n---\nversion: 1\nalgorithms: []\n...\n");
}

TEST(Tuning, AFileChangesOnlyWhatItNamesOfTheOneItExtends)
{
	const ScratchFolder folder;
	folder.write("base.yaml", "version: 1\nalgorithms: [Agc: {target: 0.3, speed: 0.5}]");
	folder.write("loop.yaml", "version: 1\nextends: back.yaml");
	folder.write("back.yaml", "version: 1\nextends: loop.yaml");

	std::string error;
	const auto load = [&](const std::string &base) {
		return Tuning::load(
			folder.write("t.yaml", "version: 1\nextends: " + base + "\nalgorithms: [Agc: {speed: 0.2}]"),
			error);
	};

	const Tuning tuning = load("base.yaml").value();
	EXPECT_EQ(tuning.agc.metering.target, 0.3);
	EXPECT_EQ(tuning.agc.response.speed, 0.2);

	EXPECT_FALSE(load("absent.yaml"));
	EXPECT_THAT(error, HasSubstr("t.yaml:2: extends: there is no such file"));
	EXPECT_FALSE(load("loop.yaml"));
	EXPECT_THAT(error, HasSubstr("in a circle"));
}

TEST(Tuning, ErrorsNameTheFileTheLineAndTheKey)
{
	EXPECT_EQ(errorOf("  - Agc:\n      target: bright\n"),
		  "t.yaml:4: algorithms[0].Agc.target: expected a number, found 'bright'");
	EXPECT_THAT(errorOf("  - Agv:\n"), HasSubstr("t.yaml:3: algorithms[0].Agv: unknown key; did you mean 'Agc'?"));
	EXPECT_THAT(errorOf("  - Agc:\n  - Agc:\n"), HasSubstr("t.yaml:4: algorithms[1].Agc: is given twice"));
	EXPECT_THAT(errorOf("  - Ccm: {saturation: [2, 1, 1, 1]}\n"), HasSubstr("greater than the one before"));
	EXPECT_THAT(errorOf("  - Ccm: {lights: [{kelvin: 3000}]}\n"), HasSubstr("lights[0].matrix: missing"));
	EXPECT_THAT(errorOf("  - Lsc: {lights: [{kelvin: 3000, red: [1], green: [1], blue: [1]}]}\n"),
		    HasSubstr("has 1 gains, but columns times rows is 256"));
}

TEST(Tuning, AShippedFileCutAnywhereIsRefused)
{
	const std::string text = shipped("ideal.yaml");

	for (std::size_t length = 0; length < text.size() - 1; length++) {
		std::string error;
		EXPECT_FALSE(parse(text.substr(0, length), error)) << length;
		EXPECT_THAT(error, testing::StartsWith("t.yaml"));
	}
}

TEST(Tuning, AnyKeyDeletedEmptiedOrMistypedGivesADefaultOrAnError)
{
	const std::string text = shipped("imx415.yaml");
	const std::regex pair(R"((\w+):( [^,}\n\[]+| \[[^\]]*\])?)");
	unsigned int accepted = 0;
	unsigned int refused = 0;

	std::set<std::string> seen;
	for (auto match = std::sregex_iterator(text.begin(), text.end(), pair); match != std::sregex_iterator();
	     ++match) {
		const std::string key = match->str(1);
		if (!seen.insert(key).second)
			continue;

		for (const std::string &change : { std::string(), key + ":", key + ": word", key + ": [0]", key + ": 0",
						   key + ": -1e99", key + ": .nan", key + "x: 1" }) {
			std::string error;
			const auto tuning =
				parse(std::string(text).replace(match->position(), match->length(), change), error);

			if (tuning) {
				Controller controller(*tuning, testPlatform(), testMode());
				expectToRun(controller);
				accepted++;
			} else {
				EXPECT_THAT(error, testing::StartsWith("t.yaml:"));
				refused++;
			}
		}
	}

	EXPECT_GT(accepted, 5U);
	EXPECT_GT(refused, 100U);
}

TEST(Controls, NoValueLeadsToSettingsThatTheSensorCannotTake)
{
	Controller controller({}, testPlatform(), testMode());
	ControlTable table(controller);
	const ControlInfoMap offered = table.info();
	std::mt19937 random(3);

	for (unsigned int stream = 0; stream < 150 && !HasFatalFailure(); stream++) {
		expectToRun(controller, [&] {
			ControlList request(controls::controls);
			for (const auto &[number, id] : std::map(offered.idmap().begin(), offered.idmap().end())) {
				if (offered.count(number) && random() % 5 == 0)
					request.set(number, wildValue(*id, random));
			}
			table.apply(request, controller.settings());
		});
	}
}

TEST(Controls, ManualValuesAreIgnoredAndForgottenInAutomaticModes)
{
	Controller controller({}, testPlatform(), testMode());
	ControlTable table(controller);
	Settings &settings = controller.settings();

	ControlList request(controls::controls);
	request.set(controls::ExposureTime, 5000);
	request.set(controls::ColourGains, { 2.0F, 2.0F });
	table.apply(request, settings);
	EXPECT_FALSE(settings.exposure.time || settings.colour.gains);

	request.set(controls::AeEnable, false);
	request.set(controls::AnalogueGainMode, controls::AnalogueGainModeAuto);
	request.set(controls::AwbEnable, false);
	table.apply(request, settings);
	EXPECT_TRUE(settings.exposure.time && settings.colour.gains && !settings.exposure.manualGain);

	request.set(controls::AeEnable, true);
	table.apply(request, settings);
	EXPECT_FALSE(settings.exposure.time);
}

} /* namespace */

} /* namespace acamera::test */
