/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The matrix from the sensor's colours to sRGB
 */

#pragma once

#include <vector>

#include "ipa/core/common/configuration.h"
#include "ipa/core/common/settings.h"

namespace acamera::core {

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

/** \brief The colour correction matrix */
class Ccm
{
public:
	explicit Ccm(const ColourTuning &tuning) : tuning_(tuning) {}

	void configure(const Configuration &configuration) { format_ = configuration.isp.matrixCoefficient; }
	/** \return The matrix for a light and an exposure's gain, as the ISP will round it */
	ColourMatrix prepare(const ColourSettings &settings, double kelvin, double gain) const;

private:
	const ColourTuning &tuning_;
	FixedFormat format_;
};

} /* namespace acamera::core */
