/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The blocks that only the extended driver reaches: Iridix, denoising and sharpening
 */

#include "ipa/c55/blocks.h"

#include <algorithm>
#include <cmath>

#include "ipa/c55/register.h"

namespace acamera::c55 {

namespace {

/* The registers' values for a factor of 1. */
constexpr double kRootCodesPerRoot = 64;
constexpr double kUnitSlope = 512;
constexpr double kUnitThreshold = 20;
constexpr double kUnitChromaSlope = 2048;
constexpr double kUnitSharpening = 16;

constexpr double kMaxTemperFrames = 16;
/* The slope of a ramp that spans the whole range. */
constexpr double kGentlestSlope = 64;

constexpr double kWhite = (1 << kRawBits) - 1;
constexpr double kFullStrength = 1023;
constexpr double kUnitDarkEnhancement = 128;

/* The statistics' sampling must suit the frame. These are the least sizes for each setting. */
constexpr std::array<base::Size, 4> kSamplingSizes{ { { 480, 240 }, { 960, 240 }, { 960, 480 }, { 1920, 480 } } };

static_assert(core::NoiseModel::kFullScale == 1 << kRgbBits);

void fillProfile(const core::NoiseModel &noise, double strength, std::span<uint8_t> profile)
{
	for (std::size_t i = 0; i < profile.size(); i++)
		profile[i] = toNoiseEntry(noise.deviationAt((i + 0.5) / profile.size(), strength));
}

void fillRadial(const core::SinterTuning &tuning, const core::Geometry &geometry, Sinter &block)
{
	const core::Geometry::Position centre = geometry.inIsp({ tuning.centre[0], tuning.centre[1] });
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

void fillSinter(const core::DenoiseResult::Spatial &spatial, const core::NoiseModel &noise, Sinter &block)
{
	block.enabled = spatial.strength > 0;
	if (!block.enabled)
		return;

	fillProfile(noise, spatial.strength, block.profile);
	block.profile_offset = 0;

	set(block.strength_1, 255 * spatial.fineShare);
	set(block.strength_4, 255 * spatial.coarseShare);
	set(block.threshold_1h, kUnitThreshold * spatial.fineThreshold);
	set(block.threshold_4h, kUnitThreshold * spatial.coarseThreshold);
	block.threshold_1v = block.threshold_1h;
	block.threshold_4v = block.threshold_4h;
}

void fillTemper(const core::DenoiseResult::Temporal &temporal, const core::NoiseModel &noise, Temper &block)
{
	block.enabled = temporal.strength > 0;
	if (!block.enabled)
		return;

	fillProfile(noise, temporal.strength, block.profile);
	set(block.recursion_limit, 4 * (kMaxTemperFrames / temporal.frames - 1));
	set(block.motion_threshold, 100 * temporal.motionDeviations);
}

} /* namespace */

void fillDenoising(const core::DenoiseResult &result, const core::SinterTuning &tuning, const core::Geometry &geometry,
		   ExtensionSettings &isp)
{
	isp.squareRoot.enabled = true;
	isp.squareRoot.root_black_in = isp.squareRoot.square_black_out =
		std::lround(result.noise.rootBlack() * (1 << (kRawBits - kRgbBits)));

	isp.defect.enabled = result.defect.enabled;
	set(isp.defect.threshold,
	    std::max(result.defect.threshold * 4095, result.defect.noiseThreshold * kRootCodesPerRoot));
	set(isp.defect.slope, kUnitSlope / result.defect.rangeShare);

	if (result.spatial) {
		fillSinter(*result.spatial, result.noise, isp.sinter);
		if (!tuning.radialStops.empty())
			fillRadial(tuning, geometry, isp.sinter);
	}

	if (result.temporal)
		fillTemper(*result.temporal, result.noise, isp.temper);

	if (result.chromaDeviation) {
		isp.cnr.enabled = *result.chromaDeviation > 0;
		set(isp.cnr.delta.slope, kUnitChromaSlope * *result.chromaDeviation);
	}
}

void fillSharpening(const core::SharpenResult &result, const core::SharpenTuning &tuning, ExtensionSettings &isp)
{
	set(isp.demosaic.directional, kUnitSharpening * result.directional);
	set(isp.demosaic.mixed, kUnitSharpening * result.mixed);
	set(isp.demosaic.undirectional, kUnitSharpening * result.undirectional);

	for (unsigned int pipe = 0; pipe < kPipes; pipe++) {
		Sharpen &block = isp.sharpen[pipe];

		set(block.strength, kUnitSharpening * (pipe == Downscale ? result.downscaleStrength : result.strength));
		block.enabled = block.strength > 0;

		set(block.overshoot_clip, 0x3fff * result.overshoot);
		set(block.undershoot_clip, 0x3fff * result.undershoot);
		set(block.low_threshold, 1023 * tuning.darkLimits[0]);
		set(block.low_slope, kGentlestSlope / (tuning.darkLimits[1] - tuning.darkLimits[0]));
		set(block.high_threshold, 1023 * tuning.brightLimits[0]);
		set(block.high_slope, kGentlestSlope / (tuning.brightLimits[1] - tuning.brightLimits[0]));
	}
}

IridixBlock::IridixBlock(const core::IridixTuning &tuning, base::Size size) : outsideStrength_(tuning.outsideStrength)
{
	const std::vector<double> &region = tuning.region;

	block_.global_mode = !tuning.local;
	block_.spatial_variance = tuning.spatialVariance;
	block_.intensity_variance = tuning.intensityVariance;
	set(block_.contrast, 255 * tuning.localContrast);
	set(block_.black_level, kWhite * tuning.levels[0]);
	set(block_.white_level, kWhite * tuning.levels[1]);

	set(block_.roi_x[0], region[0] * size.width);
	set(block_.roi_x[1], (region[0] + region[2]) * size.width - 1);
	set(block_.roi_y[0], region[1] * size.height);
	set(block_.roi_y[1], (region[1] + region[3]) * size.height - 1);

	block_.sampling = 0;
	for (std::size_t i = 1; i < kSamplingSizes.size(); i++) {
		if (size.width >= kSamplingSizes[i].width && size.height >= kSamplingSizes[i].height)
			block_.sampling = i;
	}
}

/* Both tables are filled, since the silicon may have either kind of unit alone. */
void IridixBlock::tabulate(const core::ToneCurve &shape)
{
	for (unsigned int node = 0; node < MALI_C55_EXT_ASYMMETRY_NODES; node++) {
		const double root = node / (MALI_C55_EXT_ASYMMETRY_NODES - 1.0);
		set(block_.asymmetry[node], kWhite * root * std::sqrt(shape.fullGain(root * root)));
	}

	for (unsigned int node = 0; node < MALI_C55_EXT_GLOBAL_NODES; node++) {
		const double level = std::pow(node / (MALI_C55_EXT_GLOBAL_NODES - 1.0), 3);
		set(block_.global_x[node], kWhite * level);
		set(block_.global_y[node], kWhite * level * shape.fullGain(level));
	}

	tabulated_ = shape;
}

void IridixBlock::fill(const core::ToneCurve &curve, ExtensionSettings &isp)
{
	if (curve.shape == core::WdrMode::Off)
		return;

	isp.iridixGain.enabled = true;
	isp.iridixGain.gain = Q4_8(curve.globalGain).bits();

	const core::ToneCurve shape{ curve.shape, curve.nodes, curve.useNodes };
	if (tabulated_ != shape)
		tabulate(shape);

	const bool fixedOutside = outsideStrength_ >= 0;
	set(block_.strength_inside, kFullStrength * curve.strength);
	set(block_.strength_outside, kFullStrength * (fixedOutside ? outsideStrength_ : curve.strength));
	set(block_.dark_enhance,
	    kUnitDarkEnhancement * (outsideStrength_ > 0 ? core::ToneCurve::kFullGain : curve.maxGain));
	block_.enabled = block_.strength_inside || block_.strength_outside;

	isp.iridix = block_;
}

} /* namespace acamera::c55 */
