/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What is known of the sensor that took a picture
 */

#pragma once

#include <optional>
#include <string>

#include "ipa/tuning.h"
#include "sensor_helper.h"
#include "still/common.h"

namespace acamera::still {

namespace ipa = libcamera::ipa::acamera;

struct Calibration {
	/* From `file`, or if that is empty from the one that the IPA would take for the model. */
	static Calibration find(const std::string &model, const fs::path &file = {});

	double iso(double gain) const { return tuning.agc.isoAtUnityGain * gain; }

	ipa::Tuning tuning;
	sensors::SensorHelper sensor;
	bool measured = false; /* The tuning is this sensor's own, and no stand-in. */
};

} /* namespace acamera::still */
