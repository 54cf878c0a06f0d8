/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What is known of a sensor model beyond what its driver tells
 */

#include "sensor_helper.h"

#include <cmath>
#include <memory>
#include <tuple>

#include "libcamera/internal/camera_sensor_properties.h"

#include "config/schema_reader.h"
#include "libipa/camera_sensor_helper.h"

namespace acamera::sensors {

using config::Key;

void GainLaw::defineSchema(config::Schema &schema)
{
	schema.enumeration({ "law", "The form of the gain law.", Key::Required }, kind,
			   { "linear", "decibel", "table" });
	schema.numbers({ "coefficients", "For `linear`: m0, c0, m1 and c1 of (m0 x + c0) / (m1 x + c1)." },
		       coefficients, { -1e6, 1e6 }, 4);
	schema.number({ "db_per_code", "For `decibel`: the gain of one code, in decibels." }, decibelsPerCode,
		      { 1e-4, 12 });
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
	schema.member({ "gain", "How the sensor's gain code becomes an analogue gain." }, gain);
	schema.integer({ "black_level", "The black level on a 16-bit scale. -1 uses libcamera's value." }, blackLevel,
		       { -1, 32768 });
	schema.member({ "delays", "The control delays, which acamera-tune probe-sensor measures." }, delays);
	schema.integer({ "bad_first_frames", "Frames after each start that hold no picture." }, badFirstFrames,
		       { 0, 30 });
	schema.group({ "test_patterns",
		       "The index of each pattern in the driver's test pattern menu. 0 uses libcamera's value." },
		     [&](config::Schema &group) {
			     static constexpr std::array kNames{ "solid_colour", "colour_bars", "fading_bars", "pn9" };

			     for (std::size_t i = 0; i < kNames.size(); i++)
				     group.integer({ kNames[i], "Its entry." }, testPatterns[i], { 0, 255 });
		     });
	traits.defineSchema(schema);
}

int SensorHelper::load(const std::string &model, base::ErrorLog &log)
{
	config::FileSearch files;
	return load(model, files, log);
}

int SensorHelper::load(const std::string &model, config::FileSource &files, base::ErrorLog &log)
{
	config::File found;
	config::Document document;
	SensorFile read;

	if (!files.load(config::FileSource::Kind::Sensor, model, found, log) &&
	    !config::Document::parse(found.bytes, found.path, document, log))
		std::ignore = config::readDocument(
			document, [&](config::Schema &schema) { read.defineSchema(schema); }, log);
	if (log.error())
		return log.error();

	SensorHelper helper;

	const std::shared_ptr<libcamera::ipa::CameraSensorHelper> known =
		libcamera::ipa::CameraSensorHelperFactoryBase::create(model);
	if (known) {
		helper.gain = [known](int32_t code) { return known->gain(code); };
		helper.blackLevel = known->blackLevel().value_or(helper.blackLevel);
	}

	if (read.gain)
		helper.gain = [law = *read.gain](int32_t code) { return law.gain(code); };
	if (read.blackLevel >= 0)
		helper.blackLevel = read.blackLevel;

	if (const auto *properties = known ? libcamera::CameraSensorProperties::get(model) : nullptr)
		helper.testPatterns.insert(properties->testPatternModes.begin(), properties->testPatternModes.end());
	for (std::size_t i = 0; i < read.testPatterns.size(); i++) {
		if (read.testPatterns[i])
			helper.testPatterns[static_cast<int32_t>(i + 1)] = read.testPatterns[i];
	}
	std::erase_if(helper.testPatterns, [](const auto &pattern) { return !pattern.first || !pattern.second; });

	helper.delays = read.delays;
	helper.traits = read.traits;
	helper.path = found.path;
	helper.file = read;
	helper.badFirstFrames = read.badFirstFrames;

	*this = std::move(helper);
	return 0;
}

} /* namespace acamera::sensors */
