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
	std::string error;

	/* The model may come from a picture's Exif, and must not lead out of the folders. */
	if (!model.empty() && model.find('/') == std::string::npos) {
		std::optional<sensors::SensorHelper> sensor = sensors::SensorHelper::find(model, error);
		if (!sensor)
			throw Error(error);

		calibration.sensor = std::move(*sensor);
		source = ipa::Tuning::findInstalled(model + ".yaml");
	}

	if (!file.empty())
		source = file;

	calibration.measured = source.has_value();
	if (!source)
		source = ipa::Tuning::findInstalled("uncalibrated.yaml");
	if (!source)
		return calibration;

	config::FileSearch files(*source);
	std::optional<ipa::Tuning> tuning = ipa::Tuning::load(files, error, calibration.sensor.traits);
	if (!tuning)
		throw Error(error);

	calibration.tuning = std::move(*tuning);
	return calibration;
}

} /* namespace acamera::still */
