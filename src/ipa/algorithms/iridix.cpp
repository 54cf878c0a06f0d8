/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A tone curve into Iridix's registers
 */

#include "ipa/algorithms/iridix.h"

#include "c55/fixed_point.h"
#include "ipa/algorithms/register.h"

namespace libcamera::ipa::acamera {

namespace {

constexpr double kWhite = (1 << c55::kRawBits) - 1;
constexpr double kFullStrength = 1023;
constexpr double kUnitDarkEnhancement = 128;

/* The statistics' sampling must suit the frame. These are the least sizes for each setting. */
constexpr std::array<Size, 4> kSamplingSizes{ { { 480, 240 }, { 960, 240 }, { 960, 480 }, { 1920, 480 } } };

} /* namespace */

void IridixTuning::defineSchema(config::Schema &schema)
{
	schema.flag({ "local", "Otherwise one curve serves the whole picture." }, local);
	schema.number({ "local_contrast", "The share of fine contrast that the curve leaves alone." }, localContrast,
		      { 0, 1 });
	schema.integer({ "spatial_variance", "The size of what counts as fine; 4 more doubles it." }, spatialVariance,
		       { 0, 15 });
	schema.integer({ "intensity_variance", "Its depth. More gives more contrast, and then halos." },
		       intensityVariance, { 0, 10 });
	schema.numbers({ "levels", "Black and white, between which the curve runs." }, levels, { 0, 1 }, 2);
	schema.numbers({ "region", "Left, top, width and height, in shares of the picture." }, region, { 0, 1 }, 4);
	schema.number({ "outside_strength", "A fixed strength outside it; -1 is the same as inside." }, outsideStrength,
		      { -1, 1 });

	schema.require(levels.size() == 2 && levels[0] < levels[1], "levels", "expected black first");
}

Iridix::Iridix(const IridixTuning &tuning) : tuning_(tuning)
{
	block_.global_mode = !tuning.local;
	block_.spatial_variance = tuning.spatialVariance;
	block_.intensity_variance = tuning.intensityVariance;
	set(block_.contrast, 255 * tuning.localContrast);
	set(block_.black_level, kWhite * tuning.levels[0]);
	set(block_.white_level, kWhite * tuning.levels[1]);
}

void Iridix::configure(const Geometry &geometry)
{
	const Size &size = geometry.size;
	const std::vector<double> &region = tuning_.region;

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
void Iridix::tabulate(const ToneCurve &shape)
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

void Iridix::fillParams(const ToneCurve &curve, c55::ExtensionSettings &isp)
{
	if (curve.shape == WdrMode::Off)
		return;

	isp.iridixGain.enabled = true;
	isp.iridixGain.gain = c55::Q4_8(curve.globalGain).bits();

	const ToneCurve shape{ curve.shape, curve.nodes, curve.useNodes };
	if (tabulated_ != shape)
		tabulate(shape);

	const bool fixedOutside = tuning_.outsideStrength >= 0;
	set(block_.strength_inside, kFullStrength * curve.strength);
	set(block_.strength_outside, kFullStrength * (fixedOutside ? tuning_.outsideStrength : curve.strength));
	set(block_.dark_enhance,
	    kUnitDarkEnhancement * (tuning_.outsideStrength > 0 ? ToneCurve::kFullGain : curve.mostGain));
	block_.enabled = block_.strength_inside || block_.strength_outside;

	isp.iridix = block_;
}

} /* namespace libcamera::ipa::acamera */
