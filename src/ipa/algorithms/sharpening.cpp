/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The set-up of sharpening
 */

#include "ipa/algorithms/sharpening.h"

#include "ipa/algorithms/register.h"

namespace libcamera::ipa::acamera {

namespace {

constexpr double kUnitStrength = 16;

/* The slope of a ramp that spans the whole range. */
constexpr double kGentlestSlope = 64;

void describeRamp(config::Schema &schema, const config::Key &key, std::vector<double> &levels)
{
	schema.numbers(key, levels, { 0, 1 }, 2);
	schema.require(levels.size() == 2 && levels[0] < levels[1], key.name, "expected the lower level first");
}

} /* namespace */

void DemosaicTuning::defineSchema(config::Schema &schema)
{
	schema.curve({ "directional", "Its own sharpening at edges, against gain; 1 is the reset value." }, directional,
		     kGainRange, { 0, 15.9 });
	schema.curve({ "mixed", "The same in texture." }, mixed, kGainRange, { 0, 15.9 });
	schema.curve({ "undirectional", "The same at spots." }, undirectional, kGainRange, { 0, 15.9 });
	schema.curve({ "false_colour", "How much fine colour is taken for an artefact, against gain; 1 is plenty." },
		     falseColour, kGainRange, { 0, 16 });
}

void SharpenTuning::defineSchema(config::Schema &schema)
{
	schema.curve({ "strength", "The share of fine detail that is added again, against gain." }, strength,
		     kGainRange, { 0, 31.9 });
	schema.curve({ "downscale_strength", "The same for the downscale pipe; -1 takes the other's." },
		     downscaleStrength, kGainRange, { -1, 31.9 });
	describeRamp(schema, { "dark_limits", "It fades in between these two output levels." }, darkLimits);
	describeRamp(schema, { "bright_limits", "And out between these." }, brightLimits);
	schema.number({ "overshoot", "The most that is added to a pixel." }, overshoot, { 0, 1 });
	schema.number({ "undershoot", "The most that is taken from one." }, undershoot, { 0, 1 });
}

void fillSharpening(const DemosaicTuning &demosaic, const SharpenTuning &output, double sharpness, double gain,
		    c55::ExtensionSettings &isp)
{
	const auto demosaicStrength = [&](const config::StopsCurve &curve) {
		return kUnitStrength * std::min(curve(gain), std::lerp(1.0, curve(gain), std::min(sharpness, 1.0)));
	};
	set(isp.demosaic.directional, demosaicStrength(demosaic.directional));
	set(isp.demosaic.mixed, demosaicStrength(demosaic.mixed));
	set(isp.demosaic.undirectional, demosaicStrength(demosaic.undirectional));

	for (unsigned int pipe = 0; pipe < c55::kPipes; pipe++) {
		const double own = pipe == c55::Downscale ? output.downscaleStrength(gain) : -1;
		c55::Sharpen &block = isp.sharpen[pipe];

		set(block.strength, kUnitStrength * sharpness * (own < 0 ? output.strength(gain) : own));
		block.enabled = block.strength > 0;

		/* Above 1 the clips widen too, or the control would soon do nothing. */
		set(block.overshoot_clip, 0x3fff * output.overshoot * std::max(sharpness, 1.0));
		set(block.undershoot_clip, 0x3fff * output.undershoot * std::max(sharpness, 1.0));
		set(block.low_threshold, 1023 * output.darkLimits[0]);
		set(block.low_slope, kGentlestSlope / (output.darkLimits[1] - output.darkLimits[0]));
		set(block.high_threshold, 1023 * output.brightLimits[0]);
		set(block.high_slope, kGentlestSlope / (output.brightLimits[1] - output.brightLimits[0]));
	}
}

} /* namespace libcamera::ipa::acamera */
