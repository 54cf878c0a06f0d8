/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The set-up of defect correction, Sinter, Temper and chroma denoising
 */

#pragma once

#include <vector>

#include "ipa/algorithms/noise.h"
#include "ipa/algorithms/sensor.h"

namespace libcamera::ipa::acamera {

struct DefectTuning {
	void defineSchema(config::Schema &schema);

	bool enabled = true;
	config::StopsCurve threshold = 0.016;
	double deviations = 3.0;
	config::StopsCurve rangeShare{ { 1, 1.0 }, { 16, 0.5 } };
};

struct SinterTuning {
	void defineSchema(config::Schema &schema);

	config::StopsCurve strength{ { 1, 0.8 }, { 8, 1.1 } };
	config::StopsCurve fineShare = 1.0;
	config::StopsCurve coarseShare = 1.0;
	config::StopsCurve fineThreshold = 1.0;
	config::StopsCurve coarseThreshold = 1.0;
	std::vector<double> radialStops;
	std::vector<double> centre{ 0.5, 0.5 };
};

struct TemperTuning {
	void defineSchema(config::Schema &schema);

	config::StopsCurve frames{ { 1.5, 1 }, { 4, 6 }, { 12, 16 } };
	config::StopsCurve strength = 1.0;
	double motionDeviations = 2.5;
};

struct CnrTuning {
	void defineSchema(config::Schema &schema);

	config::StopsCurve strength{ { 1.5, 0.0 }, { 4, 1.0 } };
};

struct DenoiseTuning {
	NoiseTuning noise;
	DefectTuning defect;
	SinterTuning sinter;
	TemperTuning temper;
	CnrTuning cnr;
};

struct DenoiseInputs {
	NoiseReduction mode = NoiseReduction::Fast;
	Exposure exposure;
	double lift = 1.0; /* By which the tone curve raises the shadows, and their noise. */
	double black = 0.0; /* Of 16 bits. */
	double exposureStep = 0.0; /* Since the frame before, as a logarithm. */
	double leastChromaDeviation = 0.0; /* In roots of codes. */
};

void fillDenoising(const DenoiseTuning &tuning, const Geometry &geometry, const DenoiseInputs &inputs,
		   c55::ExtensionSettings &isp);

} /* namespace libcamera::ipa::acamera */
