/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The matrix from the sensor's colours to sRGB
 */

#pragma once

#include <vector>

#include "c55/settings.h"
#include "ipa/algorithms/settings.h"

namespace libcamera::ipa::acamera {

enum class ColourMode : uint8_t {
	Normal,
	BlackAndWhite,
	Negative,
	Sepia,
	Vivid,
};

struct ColourTuning {
	struct Light {
		void defineSchema(config::Schema &schema);

		double kelvin = 0.0;
		std::vector<double> matrix = std::vector<double>(9);
	};

	void defineSchema(config::Schema &schema);

	std::vector<Light> lights{};
	config::StopsCurve saturation{ { 8, 1.0 }, { 64, 0.7 } };
	double identityAboveGain = 512;
	ColourMode mode = ColourMode::Normal;
};

c55::ColourMatrix colourMatrix(const ColourTuning &tuning, const ColourSettings &settings, double kelvin, double gain);

} /* namespace libcamera::ipa::acamera */
