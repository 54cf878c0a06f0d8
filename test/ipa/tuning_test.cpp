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
#include "ipa/c55/adaptor.h"
#include "ipa/c55/measurements.h"
#include "ipa/controls/control_table.h"

#include "core/camera_model.h"
#include "support/paths.h"
#include "support/scratch_folder.h"
#include "support/wild_value.h"

namespace acamera::test {

namespace {

using namespace core;
using libcamera::ControlInfoMap;
using libcamera::ControlList;
using libcamera::ipa::acamera::ControlTable;
namespace controls = libcamera::controls;
using testing::HasSubstr;

std::optional<Tuning> parse(const std::string &text, std::string &error)
{
	Tuning tuning;
	config::Document document;
	base::ErrorLog log;

	const bool failed = config::Document::parse(text, "t.yaml", document, log) ||
			    config::readDocument(
				    document, [&](config::Schema &s) { tuning.defineSchema(s); }, log);
	error = log.message();

	return failed ? std::nullopt : std::optional(tuning);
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

const c55::Driver kDriver(c55::DriverLevel::Extended);

Platform c55Platform()
{
	Platform platform = testPlatform();
	platform.isp = c55::ispInfo(kDriver);

	return platform;
}

/* A few frames of a plain scene, each of which must get settings that the sensor can take. */
void expectToRun(
	Controller &controller, const std::function<void()> &beforeEach = [] {})
{
	std::vector<FrameRecord> records;
	c55::Adaptor adaptor(controller, kDriver);
	Statistics statistics;

	controller.start();
	statistics.colour.assign(c55::kZones, { {}, 1.0 });
	statistics.focus.assign(c55::kZones, { 1, 1e-3 });

	for (uint32_t id = 0; id < 8; id++) {
		beforeEach();

		FrameRecord &record = records.emplace_back();
		record.sequence = record.contextId = id;
		record.timestamp = id * std::chrono::milliseconds(33);

		const FrameContext &frame = controller.prepare(id);
		record.sensor = controller.sensor().encode(frame.agc.exposure);
		ASSERT_TRUE(isSound(controller, frame));
		ASSERT_EQ(adaptor.settings(frame).digitalGain.value(), frame.agc.exposure.ispGain);

		statistics.histogram = histogramOf(spreadScene(5, 5), frame.agc.exposure.total());
		controller.process(statistics, record, records[id - (id > 0)]);
		ASSERT_TRUE(std::isfinite(controller.report(record).exposure.errorStops));
	}
}

TEST(Tuning, EveryShippedFileLoadsAndRuns)
{
	unsigned int files = 0;

	for (const auto &entry : std::filesystem::directory_iterator(sourcePath("tuning"))) {
		if (entry.path().extension() != ".yaml")
			continue;

		base::ErrorLog log;
		Tuning tuning;
		ASSERT_EQ(tuning.load(entry.path(), log), 0) << log.message();

		Controller controller(tuning, c55Platform(), testMode());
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

	Tuning tuning;
	const auto errorExtending = [&](const std::string &name) {
		base::ErrorLog log;
		const int ret = tuning.load(
			folder.write("t.yaml", "version: 1\nextends: " + name + "\nalgorithms: [Agc: {speed: 0.2}]"),
			log);
		EXPECT_EQ(ret, log.error());
		return log.message();
	};

	EXPECT_EQ(errorExtending("base.yaml"), "");
	EXPECT_THAT(errorExtending("absent.yaml"), HasSubstr("t.yaml:2: extends: there is no such file"));
	EXPECT_THAT(errorExtending("loop.yaml"), HasSubstr("in a circle"));

	/* The failures have changed nothing. */
	EXPECT_EQ(tuning.agc.metering.target, 0.3);
	EXPECT_EQ(tuning.agc.response.speed, 0.2);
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
				Controller controller(*tuning, c55Platform(), testMode());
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
	Controller controller({}, c55Platform(), testMode());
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
	Controller controller({}, c55Platform(), testMode());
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
