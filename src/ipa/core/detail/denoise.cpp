/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The set-up of defect correction, Sinter, Temper and chroma denoising
 */

#include "ipa/core/detail/denoise.h"

#include <algorithm>
#include <cmath>

#include "ipa/core/common/log.h"

/*
 * A model of the sensor gives the noise that each level has at this exposure (noise.cpp). The
 * tuning scales it for each denoiser by the gain, which here includes what the tone curve adds
 * to the shadows. Temporal averaging is cut short while the exposure moves, and chroma
 * denoising takes only the noise that the averaging has left.
 */

namespace acamera::core {

namespace {

LogCategory logDenoise("AcameraDenoise");

constexpr double kMaxFrames = 16;

constexpr double kMinimalShare = 0.5;
constexpr double kHighQualityFactor = 1.25;

/*
 * Temper knows nothing of exposure, and takes a small step of it for noise. The picture,
 * and AE's histogram with it, may lag by this much before its memory is cut short.
 */
constexpr double kMaxLag = 0.01;

/* White balance and the matrix raise the noise in colour, and Sinter lowers it by more. */
constexpr double kChromaOverRawNoise = 0.55;

DenoiseResult::Spatial spatialFor(const SinterTuning &tuning, NoiseReduction mode, double gain)
{
	const bool minimal = mode == NoiseReduction::Minimal;

	return {
		.strength = tuning.strength(gain) * (mode == NoiseReduction::HighQuality ? kHighQualityFactor : 1.0),
		.fineShare = tuning.fineShare(gain) * (minimal ? kMinimalShare : 1.0),
		.coarseShare = minimal ? 0.0 : tuning.coarseShare(gain),
		.fineThreshold = tuning.fineThreshold(gain),
		.coarseThreshold = tuning.coarseThreshold(gain),
	};
}

DenoiseResult::Temporal temporalFor(const TemperTuning &tuning, const DenoiseInputs &inputs, double gain)
{
	const double tuned = tuning.frames(gain) * (inputs.mode == NoiseReduction::HighQuality ? 2 : 1);
	const double strength = tuning.strength(gain);
	if (tuned <= 1 || strength <= 0)
		return {};

	return { strength, std::min({ tuned, kMaxFrames, 1 + kMaxLag / (std::abs(inputs.exposureStep) + 1e-9) }),
		 tuning.motionDeviations };
}

} /* namespace */

void DefectTuning::defineSchema(config::Schema &schema)
{
	schema.flag({ "enabled", "Whether lone bright and dark pixels are replaced." }, enabled);
	schema.curve({ "threshold",
		       "How far a pixel must stand out from its neighbours, in square roots of levels, against gain." },
		     threshold, kGainRange, { 0, 1 });
	schema.number({ "deviations", "The pixel must also stand out by this many standard deviations of the noise." },
		      deviations, { 0, 100 });
	schema.curve({ "range_share",
		       "The fraction of the neighbours' range that is added to the threshold, against gain." },
		     rangeShare, kGainRange, { 0.1, 512 });
}

void SinterTuning::defineSchema(config::Schema &schema)
{
	schema.curve({ "strength", "A factor on the noise that is assumed, against gain; 0 is off." }, strength,
		     kGainRange, { 0, 16 });
	schema.curve({ "fine_share", "The share of the fine noise that is removed, against gain." }, fineShare,
		     kGainRange, { 0, 1 });
	schema.curve({ "coarse_share", "The same for the coarse." }, coarseShare, kGainRange, { 0, 1 });
	schema.curve({ "fine_threshold", "A further factor on the fine noise, against gain." }, fineThreshold,
		     kGainRange, { 0, 12.75 });
	schema.curve({ "coarse_threshold", "The same for the coarse." }, coarseThreshold, kGainRange, { 0, 12.75 });
	schema.numbers(
		{ "radial_stops",
		  "Stops to add to the assumed noise, at even steps of the radius squared, out to the corners." },
		radialStops, { 0, 8 });
	schema.numbers({ "centre", "The centre of `radial_stops`, as fractions of the unflipped active area." }, centre,
		       { 0, 1 }, 2);

	schema.require(radialStops.size() != 1, "radial_stops", "expected at least two values");
}

void TemperTuning::defineSchema(config::Schema &schema)
{
	schema.curve({ "frames", "The most frames that are averaged, against gain; 1 is off." }, frames, kGainRange,
		     { 1, kMaxFrames });
	schema.curve({ "strength", "A factor on the noise that is assumed, against gain. Too much leaves trails." },
		     strength, kGainRange, { 0, 16 });
	schema.number(
		{ "motion_deviations", "A change of this many standard deviations of the noise counts as motion." },
		motionDeviations, { 0, 10 });
}

void CnrTuning::defineSchema(config::Schema &schema)
{
	schema.curve({ "strength", "A factor on the noise in colour that is assumed, against gain; 0 is off." },
		     strength, kGainRange, { 0, 16 });
}

void Denoise::configure(const Configuration &configuration)
{
	const Geometry &geometry = configuration.sensor.geometry();
	const double across = std::max(1.0 * geometry.analogCrop.width / geometry.size.width, 1.0);

	binning_ = across * across;
}

DenoiseResult Denoise::prepare(const DenoiseInputs &inputs) const
{
	const double gain = inputs.exposure.gain() * inputs.drcGain;
	const DefectTuning &defect = tuning_.defect;

	DenoiseResult result{ NoiseModel(tuning_.noise, inputs.exposure, binning_, inputs.black) };
	const double deviation = result.noise.rootDeviation();

	result.defect = { defect.enabled, defect.threshold(gain), defect.deviations * deviation,
			  defect.rangeShare(gain) };
	if (inputs.mode == NoiseReduction::Off)
		return result;

	result.spatial = spatialFor(tuning_.sinter, inputs.mode, gain);
	if (inputs.mode == NoiseReduction::Minimal)
		return result;

	result.temporal = temporalFor(tuning_.temper, inputs, gain);
	result.chromaDeviation = std::max(tuning_.cnr.strength(gain) * kChromaOverRawNoise * deviation *
						  std::sqrt(inputs.drcGain / result.temporal->frames),
					  inputs.minChromaDeviation);

	CORE_LOG(logDenoise) << "A gain of " << gain << " and a step in exposure of " << inputs.exposureStep
			     << " give a spatial strength of " << result.spatial->strength << ", an average over "
			     << result.temporal->frames << " frames, and a chroma deviation of "
			     << *result.chromaDeviation;

	return result;
}

} /* namespace acamera::core */
