/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What is known of the sensor that took a picture
 */

#pragma once

#include <optional>
#include <string>

#include "ipa/core/tuning.h"
#include "sensor_helper.h"
#include "still/common.h"

namespace acamera::still {

struct Calibration {
	/** From `file`, or if that is empty from the one that the IPA would take for the model. */
	static Calibration find(const std::string &model, const fs::path &file = {});

	double iso(double gain) const { return tuning.agc.isoAtUnityGain * gain; }

	core::Tuning tuning;
	sensors::SensorHelper sensor;
	bool measured = false; /* The tuning is this sensor's own, and no stand-in. */
};

} /* namespace acamera::still */
