/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The set-up of defect correction, Sinter, Temper and chroma denoising
 */

#pragma once

#include <optional>
#include <vector>

#include "ipa/core/common/configuration.h"
#include "ipa/core/detail/noise.h"

namespace acamera::core {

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

/** \brief What the denoisers need to know of the other algorithms */
struct DenoiseInputs {
	NoiseReduction mode = NoiseReduction::Fast;
	Exposure exposure;
	double drcGain = 1.0; /* By which the tone curve raises the shadows, and their noise. */
	double black = 0.0; /* Of 16 bits. */
	double exposureStep = 0.0; /* Since the frame before, as a logarithm. */
	double minChromaDeviation = 0.0; /* In roots of codes. */
};

/** \brief The strengths of one frame's denoisers. Each is a factor on the noise model's deviations, and 0 is off. */
struct DenoiseResult {
	struct Defect {
		bool enabled = false;
		double threshold = 0.0; /**< In the square root of the level, from 0 to 1 */
		double noiseThreshold = 0.0; /**< In roots of codes. The larger of the two counts. */
		double rangeShare = 1.0;
	};

	struct Spatial {
		double strength = 0.0;
		double fineShare = 0.0;
		double coarseShare = 0.0;
		double fineThreshold = 1.0;
		double coarseThreshold = 1.0;
	};

	struct Temporal {
		double strength = 0.0;
		double frames = 1.0; /**< Over which a still scene is averaged */
		double motionDeviations = 0.0;
	};

	NoiseModel noise;
	Defect defect{};
	/* Each is absent if the NoiseReductionMode leaves it out. */
	std::optional<Spatial> spatial{};
	std::optional<Temporal> temporal{};
	std::optional<double> chromaDeviation{}; /**< In roots of codes */
};

/** \brief Defect correction, and spatial, temporal and chroma denoising */
class Denoise
{
public:
	explicit Denoise(const DenoiseTuning &tuning) : tuning_(tuning) {}

	void configure(const Configuration &configuration);
	DenoiseResult prepare(const DenoiseInputs &inputs) const;

private:
	const DenoiseTuning &tuning_;
	double binning_ = 1.0;
};

} /* namespace acamera::core */
