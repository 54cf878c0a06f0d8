/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What is known of a sensor model beyond what its driver tells
 */

#include "sensor_helper.h"

#include <cmath>
#include <memory>

#include "libcamera/internal/camera_sensor_properties.h"

#include "config/schema_reader.h"
#include "libipa/camera_sensor_helper.h"

namespace acamera::sensors {

using config::Key;

void GainLaw::defineSchema(config::Schema &schema)
{
	schema.enumeration({ "law", "How a gain code becomes a gain.", Key::Required }, kind,
			   { "linear", "decibel", "table" });
	schema.numbers({ "coefficients", "For `linear`: m0, c0, m1 and c1 of (m0 x + c0) / (m1 x + c1)." },
		       coefficients, { -1e6, 1e6 }, 4);
	schema.number({ "db_per_code", "For `decibel`: the step." }, decibelsPerCode, { 1e-4, 12 });
	schema.curve({ "table", "For `table`: gain against code." }, table, { 0, 1e6 }, { 0.01, 1e4 });

	schema.require(kind != Kind::Table || table.points.size() > 1, "table",
		       "a table law needs at least two points");
}

double GainLaw::gain(int32_t code) const
{
	switch (kind) {
	case Kind::Linear:
		return (coefficients[0] * code + coefficients[1]) / (coefficients[2] * code + coefficients[3]);
	case Kind::Decibel:
		return std::pow(10.0, decibelsPerCode * code / 20);
	case Kind::Table:
		break;
	}

	return table(code);
}

void Delays::defineSchema(config::Schema &schema)
{
	schema.integer({ "exposure", "Frames until a new exposure time acts." }, exposure, kDelayFrames);
	schema.integer({ "gain", "Frames until a new gain acts." }, gain, kDelayFrames);
	schema.integer({ "blanking", "Frames until a new frame length acts." }, blanking, kDelayFrames);
}

void SensorFile::defineSchema(config::Schema &schema)
{
	schema.integer({ "version", "The format's version.", Key::Required }, version, { 1, 1 });
	schema.member({ "gain", "The analogue gain's law." }, gain);
	schema.integer({ "black_level", "The level of black, of 16 bits; -1 takes libcamera's." }, blackLevel,
		       { -1, 32768 });
	schema.member({ "delays", "How late each control acts." }, delays);
	schema.integer({ "bad_first_frames", "Frames after each start that hold no picture." }, badFirstFrames,
		       { 0, 30 });
	schema.group({ "test_patterns", "The entries of the driver's test pattern menu; 0 takes libcamera's." },
		     [&](config::Schema &group) {
			     static constexpr std::array kNames{ "solid_colour", "colour_bars", "fading_bars", "pn9" };

			     for (std::size_t i = 0; i < kNames.size(); i++)
				     group.integer({ kNames[i], "Its entry." }, testPatterns[i], { 0, 255 });
		     });
	traits.defineSchema(schema);
}

std::optional<SensorHelper> SensorHelper::find(const std::string &model, std::string &error)
{
	config::FileSearch files;
	return find(model, files, error);
}

std::optional<SensorHelper> SensorHelper::find(const std::string &model, config::FileSource &files, std::string &error)
{
	const config::FoundFile found = files.find(config::FileSource::Kind::Sensor, model);
	error = found.error;

	SensorFile file;
	const auto define = [&](config::Schema &schema) { file.defineSchema(schema); };
	const std::optional<config::Document> document =
		found.path.empty() ? std::nullopt : config::Document::parse(found.bytes, found.path, error);
	if (document ? !config::readDocument(*document, define, error) : !error.empty())
		return std::nullopt;

	SensorHelper helper;

	const std::shared_ptr<libcamera::ipa::CameraSensorHelper> known =
		libcamera::ipa::CameraSensorHelperFactoryBase::create(model);
	if (known) {
		helper.gain = [known](int32_t code) { return known->gain(code); };
		helper.blackLevel = known->blackLevel().value_or(helper.blackLevel);
	}

	if (file.gain)
		helper.gain = [law = *file.gain](int32_t code) { return law.gain(code); };
	if (file.blackLevel >= 0)
		helper.blackLevel = file.blackLevel;

	if (const auto *properties = known ? libcamera::CameraSensorProperties::get(model) : nullptr)
		helper.testPatterns.insert(properties->testPatternModes.begin(), properties->testPatternModes.end());
	for (std::size_t i = 0; i < file.testPatterns.size(); i++) {
		if (file.testPatterns[i])
			helper.testPatterns[static_cast<int32_t>(i + 1)] = file.testPatterns[i];
	}
	std::erase_if(helper.testPatterns, [](const auto &pattern) { return !pattern.first || !pattern.second; });

	helper.delays = file.delays;
	helper.traits = file.traits;
	helper.path = found.path;
	helper.file = file;
	helper.badFirstFrames = file.badFirstFrames;

	return helper;
}

} /* namespace acamera::sensors */
