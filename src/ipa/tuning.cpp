/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The tuning file
 */

#include "ipa/tuning.h"

#include "config/schema_reader.h"

namespace libcamera::ipa::acamera {

void Tuning::describe(config::Schema &schema)
{
	using config::Key;

	schema.integer({ "version", "The format's version.", Key::Required }, version, { 1, 1 });
	schema.sections({ "algorithms", "In any order. One that is left out runs with its defaults.", Key::Required },
			[&](config::Schema &algorithms) {
				algorithms.member({ "BlackLevel", "The level of black in each channel." }, blackLevel);
				algorithms.member({ "Lux", "The scale of the lux estimate." }, lux);
				algorithms.member({ "Agc", "Exposure and gain." }, agc);
				algorithms.member({ "Awb", "White balance." }, awb);
				algorithms.member({ "Af", "Focus." }, lens);
				algorithms.member({ "Lsc", "Lens shading." }, shading);
				algorithms.member({ "Ccm", "The colour matrix." }, colour);
				algorithms.member({ "Wdr", "Highlights saved by exposure, and shadows lifted by a tone curve." }, tone);
				algorithms.member({ "Gamma", "The output curve." }, gamma);
			});
}

std::optional<Tuning> Tuning::load(const std::filesystem::path &file, std::string &error)
{
	Tuning tuning;
	if (!config::readFile(
		    file, [&](config::Schema &schema) { tuning.describe(schema); }, error))
		return std::nullopt;

	return tuning;
}

} /* namespace libcamera::ipa::acamera */
