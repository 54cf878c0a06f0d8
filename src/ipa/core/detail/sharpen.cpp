/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The set-up of sharpening
 */

#include "ipa/core/detail/sharpen.h"

#include <algorithm>

#include "ipa/core/common/log.h"

/*
 * Sharpening amplifies noise, so the tuning lowers its strength as the gain rises. The Sharpness
 * control multiplies the output's strength. Below 1 it also takes back what the tuning adds
 * in the demosaic, and above 1 it widens the clips, or it would soon do nothing.
 */

namespace acamera::core {

namespace {

LogCategory logSharpen("AcameraSharpen");

void defineRamp(config::Schema &schema, const config::Key &key, std::vector<double> &levels)
{
	schema.numbers(key, levels, { 0, 1 }, 2);
	schema.require(levels.size() == 2 && levels[0] < levels[1], key.name, "expected the lower level first");
}

} /* namespace */

void DemosaicTuning::defineSchema(config::Schema &schema)
{
	schema.curve(
		{ "directional", "The demosaic's sharpening of edges, against gain. 1 is the hardware's reset value." },
		directional, kGainRange, { 0, 15.9 });
	schema.curve({ "mixed", "The demosaic's sharpening of texture, against gain." }, mixed, kGainRange,
		     { 0, 15.9 });
	schema.curve({ "undirectional", "The demosaic's sharpening of spots, against gain." }, undirectional,
		     kGainRange, { 0, 15.9 });
	schema.curve({ "false_colour",
		       "How strongly fine colour detail is suppressed as false, against gain. 1 is strong." },
		     falseColour, kGainRange, { 0, 16 });
}

void SharpenTuning::defineSchema(config::Schema &schema)
{
	schema.curve({ "strength", "The share of fine detail that is added again, against gain." }, strength,
		     kGainRange, { 0, 31.9 });
	schema.curve({ "downscale_strength", "The strength for the downscale pipe, against gain. -1 uses `strength`." },
		     downscaleStrength, kGainRange, { -1, 31.9 });
	defineRamp(schema, { "dark_limits", "Sharpening fades in between these two output levels." }, darkLimits);
	defineRamp(schema, { "bright_limits", "Sharpening fades out between these two output levels." }, brightLimits);
	schema.number({ "overshoot", "The most that is added to a pixel." }, overshoot, { 0, 1 });
	schema.number({ "undershoot", "The most that is taken from one." }, undershoot, { 0, 1 });
}

SharpenResult Sharpen::prepare(double sharpness, double gain) const
{
	const auto inDemosaic = [&](const config::StopsCurve &curve) {
		return std::min(curve(gain), std::lerp(1.0, curve(gain), std::min(sharpness, 1.0)));
	};
	const double strength = output_.strength(gain);
	const double downscale = output_.downscaleStrength(gain);

	CORE_LOG(logSharpen) << "A gain of " << gain << " gives a strength of " << strength << ", times " << sharpness;

	return {
		.directional = inDemosaic(demosaic_.directional),
		.mixed = inDemosaic(demosaic_.mixed),
		.undirectional = inDemosaic(demosaic_.undirectional),
		.strength = sharpness * strength,
		.downscaleStrength = sharpness * (downscale < 0 ? strength : downscale),
		.overshoot = output_.overshoot * std::max(sharpness, 1.0),
		.undershoot = output_.undershoot * std::max(sharpness, 1.0),
	};
}

} /* namespace acamera::core */
