/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What is known of the sensor that took a picture
 */

#include "still/calibration.h"

namespace acamera::still {

Calibration Calibration::find(const std::string &model, const fs::path &file)
{
	Calibration calibration;
	std::optional<fs::path> source;
	base::ErrorLog log;

	/* The model may come from a picture's Exif, and must not lead out of the folders. */
	if (!model.empty() && model.find('/') == std::string::npos) {
		if (calibration.sensor.load(model, log))
			throw Error(log.message());

		source = core::Tuning::findInstalled(model + ".yaml");
	}

	if (!file.empty())
		source = file;

	calibration.measured = source.has_value();
	if (!source)
		source = core::Tuning::findInstalled("uncalibrated.yaml");
	if (!source)
		return calibration;

	config::FileSearch files(*source);
	if (calibration.tuning.load(files, calibration.sensor.traits, log))
		throw Error(log.message());
	return calibration;
}

} /* namespace acamera::still */
