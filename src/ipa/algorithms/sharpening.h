/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The set-up of sharpening
 */

#pragma once

#include <vector>

#include "c55/extension.h"
#include "ipa/algorithms/frame.h"

namespace libcamera::ipa::acamera {

struct DemosaicTuning {
	void defineSchema(config::Schema &schema);

	config::StopsCurve directional = 1.0;
	config::StopsCurve mixed = 1.0;
	config::StopsCurve undirectional = 1.0;
	config::StopsCurve falseColour = 0.0;
};

struct SharpenTuning {
	void defineSchema(config::Schema &schema);

	config::StopsCurve strength{ { 1, 0.9 }, { 8, 0.6 }, { 64, 0.2 } };
	config::StopsCurve downscaleStrength = -1.0;
	std::vector<double> darkLimits{ 0.02, 0.12 };
	std::vector<double> brightLimits{ 0.85, 1.0 };
	double overshoot = 0.03;
	double undershoot = 0.05;
};

/* `sharpness` is the control's value. */
void fillSharpening(const DemosaicTuning &demosaic, const SharpenTuning &output, double sharpness, double gain,
		    c55::ExtensionSettings &isp);

} /* namespace libcamera::ipa::acamera */
