/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The set-up of defect correction, Sinter, Temper and chroma denoising
 */

#include "ipa/algorithms/denoise.h"

#include <algorithm>
#include <cmath>

#include "ipa/algorithms/register.h"

namespace libcamera::ipa::acamera {

namespace {

/* The registers' values for a factor of 1. */
constexpr double kRootCodesPerRoot = 64;
constexpr double kUnitSlope = 512;
constexpr double kUnitThreshold = 20;
constexpr double kUnitChromaSlope = 2048;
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

void fillDefect(const DefectTuning &tuning, const NoiseModel &noise, double gain, c55::Defect &block)
{
	block.enabled = tuning.enabled;
	set(block.threshold,
	    std::max(tuning.threshold(gain) * 4095, tuning.deviations * noise.rootDeviation() * kRootCodesPerRoot));
	set(block.slope, kUnitSlope / tuning.rangeShare(gain));
}

void fillRadial(const SinterTuning &tuning, const Geometry &geometry, c55::Sinter &block)
{
	const Geometry::Position centre = geometry.inIsp({ tuning.centre[0], tuning.centre[1] });
	const double pixelsPerNative = 1.0 * geometry.size.width / geometry.analogCrop.width;
	const double radius = std::hypot(geometry.activeArea.width, geometry.activeArea.height) / 2 * pixelsPerNative;

	block.radial_enable = 1;
	set(block.radial_centre[0], centre.x * geometry.ispWidth);
	set(block.radial_centre[1], centre.y * geometry.size.height);
	set(block.radial_multiplier, (1U << 31) / (radius * radius));
	for (unsigned int node = 0; node < MALI_C55_EXT_RADIAL_NODES; node++)
		set(block.radial[node],
		    16 * config::sampleEvenly(tuning.radialStops, node / (MALI_C55_EXT_RADIAL_NODES - 1.0)));
}

void fillSinter(const SinterTuning &tuning, const NoiseModel &noise, NoiseReduction mode, double gain,
		c55::Sinter &block)
{
	const double strength =
		tuning.strength(gain) * (mode == NoiseReduction::HighQuality ? kHighQualityFactor : 1.0);
	block.enabled = strength > 0;
	if (!block.enabled)
		return;

	std::ranges::copy(noise.profile(strength), block.profile);
	block.profile_offset = 0;

	const bool minimal = mode == NoiseReduction::Minimal;
	set(block.strength_1, 255 * tuning.fineShare(gain) * (minimal ? kMinimalShare : 1.0));
	set(block.strength_4, minimal ? 0.0 : 255 * tuning.coarseShare(gain));
	set(block.threshold_1h, kUnitThreshold * tuning.fineThreshold(gain));
	set(block.threshold_4h, kUnitThreshold * tuning.coarseThreshold(gain));
	block.threshold_1v = block.threshold_1h;
	block.threshold_4v = block.threshold_4h;
}

/* Returns how many frames a still scene is averaged over. */
double fillTemper(const TemperTuning &tuning, const NoiseModel &noise, const DenoiseInputs &inputs, double gain,
		  c55::Temper &block)
{
	const double tuned = tuning.frames(gain) * (inputs.mode == NoiseReduction::HighQuality ? 2 : 1);
	block.enabled = tuned > 1 && tuning.strength(gain) > 0;
	if (!block.enabled)
		return 1.0;

	const double frames = std::min({ tuned, kMaxFrames, 1 + kMaxLag / (std::abs(inputs.exposureStep) + 1e-9) });

	std::ranges::copy(noise.profile(tuning.strength(gain)), block.profile);
	set(block.recursion_limit, 4 * (kMaxFrames / frames - 1));
	set(block.motion_threshold, 100 * tuning.motionDeviations);

	return frames;
}

} /* namespace */

void DefectTuning::defineSchema(config::Schema &schema)
{
	schema.flag({ "enabled", "Whether lone bright and dark pixels are replaced." }, enabled);
	schema.curve({ "threshold", "How far one must stand out, in the square root of its level, against gain." },
		     threshold, kGainRange, { 0, 1 });
	schema.number({ "deviations", "And at least by so many deviations of the noise." }, deviations, { 0, 100 });
	schema.curve({ "range_share", "Plus this share of its neighbours' range, against gain." }, rangeShare,
		     kGainRange, { 0.1, 512 });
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
	schema.numbers({ "radial_stops",
			 "Stops of noise to add, at even steps of the squared radius out to half the diagonal." },
		       radialStops, { 0, 8 });
	schema.numbers({ "centre", "Its centre, in shares of the unflipped active area." }, centre, { 0, 1 }, 2);

	schema.require(radialStops.size() != 1, "radial_stops", "expected at least two values");
}

void TemperTuning::defineSchema(config::Schema &schema)
{
	schema.curve({ "frames", "The most frames that are averaged, against gain; 1 is off." }, frames, kGainRange,
		     { 1, kMaxFrames });
	schema.curve({ "strength", "A factor on the noise that is assumed, against gain. Too much leaves trails." },
		     strength, kGainRange, { 0, 16 });
	schema.number({ "motion_deviations", "A change of so many deviations is motion." }, motionDeviations,
		      { 0, 10 });
}

void CnrTuning::defineSchema(config::Schema &schema)
{
	schema.curve({ "strength", "A factor on the noise in colour that is assumed, against gain; 0 is off." },
		     strength, kGainRange, { 0, 16 });
}

void fillDenoising(const DenoiseTuning &tuning, const Geometry &geometry, const DenoiseInputs &inputs,
		   c55::ExtensionSettings &isp)
{
	const double binning = std::max(1.0 * geometry.analogCrop.width / geometry.size.width, 1.0);
	const NoiseModel noise(tuning.noise, inputs.exposure, binning * binning, inputs.black);
	const double gain = inputs.exposure.gain() * inputs.lift;

	isp.squareRoot = noise.squareRoot();
	fillDefect(tuning.defect, noise, gain, isp.defect);
	if (inputs.mode == NoiseReduction::Off)
		return;

	fillSinter(tuning.sinter, noise, inputs.mode, gain, isp.sinter);
	if (!tuning.sinter.radialStops.empty())
		fillRadial(tuning.sinter, geometry, isp.sinter);
	if (inputs.mode == NoiseReduction::Minimal)
		return;

	const double frames = fillTemper(tuning.temper, noise, inputs, gain, isp.temper);
	const double chroma = std::max(tuning.cnr.strength(gain) * kChromaOverRawNoise * noise.rootDeviation() *
					       std::sqrt(inputs.lift / frames),
				       inputs.leastChromaDeviation);
	isp.cnr.enabled = chroma > 0;
	set(isp.cnr.delta.slope, kUnitChromaSlope * chroma);
}

} /* namespace libcamera::ipa::acamera */
