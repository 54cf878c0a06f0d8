/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The output curve
 */

#include "ipa/algorithms/gamma.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace libcamera::ipa::acamera {

namespace {

using config::Key;

constexpr double kTableMax = (1 << c55::kRgbBits) - 1;

/* Lifted shadows are noisier, which makes their darkest pixels darker still. */
constexpr double kNoiseAllowance = 1.1;

constexpr double kNodeStep = 1.0 / (c55::kGammaNodes - 1);

void describeCurve(config::Schema &schema, std::vector<double> &curve, Key::Presence presence)
{
	schema.numbers({ "curve", "Output from 0 to 1 at evenly spaced inputs; the ISP has 129.", presence }, curve,
		       { 0, 1 });
	schema.require(curve.size() != 1 && (!presence || !curve.empty()) && std::is_sorted(curve.begin(), curve.end()),
		       "curve", "expected at least two values, and none less than the one before");
}

double shareOf(const std::optional<GammaTuning::Variant> &variant, Seconds exposure)
{
	if (!variant)
		return 0.0;

	return std::clamp(std::log(exposure / variant->begins) / std::log(variant->complete / variant->begins), 0.0,
			  1.0);
}

double adjust(const ToneSettings &settings, double value)
{
	value = std::pow(value, ToneSettings::kNominalGamma / settings.gamma);

	return std::clamp((value - 0.5) * settings.contrast + 0.5 + settings.brightness, 0.0, 1.0);
}

/*
 * The fixed matrix scales luma to limited range but leaves out the 16 for black. Adding
 * it to all three colours here has the same effect, except that the top has no room
 * for it. A shoulder takes that loss out of the highlights alone.
 */
double addPedestal(double value)
{
	constexpr double kPedestal = 16.0 / 219;
	constexpr double kShoulderStart = 1.0 - 2 * kPedestal;

	const double intoShoulder = std::max(value - kShoulderStart, 0.0) / (1.0 - kShoulderStart);

	return value + kPedestal * (1.0 - intoShoulder * intoShoulder);
}

double levelAt(const c55::Histogram &histogram, double pixels)
{
	unsigned int bin = 0;
	for (; bin + 1 < c55::kHistogramBins && pixels > histogram[bin]; bin++)
		pixels -= histogram[bin];

	return (bin + std::min(pixels / std::max(histogram[bin], 1U), 1.0)) / c55::kHistogramBins;
}

} /* namespace */

void GammaTuning::Variant::defineSchema(config::Schema &schema)
{
	describeCurve(schema, curve, Key::Required);
	schema.microseconds({ "begins_us", "Time times gain at which it begins to be blended in.", Key::Required },
			    begins, { 1e-3, 1e12 });
	schema.microseconds({ "complete_us", "And at which it has taken over.", Key::Required }, complete,
			    { 1e-3, 1e12 });

	schema.require(begins != complete, "complete_us", "must differ from begins_us");
}

void GammaTuning::AutoLevel::defineSchema(config::Schema &schema)
{
	schema.number({ "black_percentile", "This is taken down to black." }, blackPercent, { 0, 49 });
	schema.number({ "white_percentile", "This is taken up to white." }, whitePercent, { 51, 100 });
	schema.number({ "max_offset", "The most that is subtracted, as a linear level." }, mostOffset, { 0, 0.5 });
	schema.number({ "max_gain", "The most gain." }, mostGain, { 1, 15 });
	schema.number({ "speed", "The share of a change that each frame follows." }, speed, { 0.002, 1 });
}

void GammaTuning::defineSchema(config::Schema &schema)
{
	schema.enumeration({ "standard", "The curve, if none is given." }, standard, { "srgb", "bt709" });
	describeCurve(schema, curve, Key::Optional);
	schema.member({ "bright", "Another curve, for short exposures." }, bright);
	schema.member({ "dark", "Another, for long ones." }, dark);
	schema.member({ "auto_level", "If given, stretches the picture from black to white." }, autoLevel);
	schema.flag({ "yuv_pedestal", "Lift black to 16 in YUV, which the ISP's fixed matrix does not." }, yuvPedestal);
}

Gamma::Gamma(const GammaTuning &tuning) : tuning_(tuning)
{
}

void Gamma::process(const c55::Histogram &afterIridix)
{
	const double pixels = tuning_.autoLevel ? std::accumulate(afterIridix.begin(), afterIridix.end(), 0.0) : 0.0;
	if (!pixels)
		return;

	const GammaTuning::AutoLevel &limits = *tuning_.autoLevel;
	const double black = std::min(levelAt(afterIridix, pixels * limits.blackPercent / 100), limits.mostOffset);
	const double range = levelAt(afterIridix, pixels * limits.whitePercent / 100) - black;
	const double speed = std::exchange(measured_, true) ? limits.speed : 1.0;

	offset_ = std::lerp(offset_, black, speed);
	gain_ = std::lerp(gain_, 1 / std::max(range, 1 / limits.mostGain), speed);
}

double Gamma::encode(double linear, const Blend &blend) const
{
	double value;

	if (!tuning_.curve.empty())
		value = config::sampleEvenly(tuning_.curve, linear);
	else if (tuning_.standard == GammaTuning::Standard::Bt709)
		value = linear < 0.018 ? 4.5 * linear : 1.099 * std::pow(linear, 0.45) - 0.099;
	else
		value = linear < 0.0031308 ? 12.92 * linear : 1.055 * std::pow(linear, 1 / 2.4) - 0.055;

	if (blend[0] > 0)
		value = std::lerp(value, config::sampleEvenly(tuning_.bright->curve, linear), blend[0]);
	if (blend[1] > 0)
		value = std::lerp(value, config::sampleEvenly(tuning_.dark->curve, linear), blend[1]);

	return value;
}

Gamma::Table Gamma::tabulate(const Inputs &inputs, const Blend &blend) const
{
	Table table;
	for (unsigned int node = 0; node < table.size(); node++)
		table[node] = encode(inputs.toneCurve(node * kNodeStep), blend);

	/*
	 * The deepest shadows lie on the straight line to the first node, below the true
	 * curve. It must be steeper by all that AE gave up, or they would end up darker.
	 */
	const double first = std::min(std::pow(inputs.lift, kNoiseAllowance) * encode(kNodeStep, blend), table[3]);
	if (first > table[1]) {
		table[1] = first;
		table[2] = std::max(table[2], (first + table[4] * 0.5) / 1.5);
		table[3] = std::max(table[3], (table[2] + table[4]) / 2);
	}

	for (double &value : table)
		value = adjust(inputs.settings, inputs.negative ? 1 - value : value);

	return table;
}

void Gamma::fillParams(const Inputs &inputs, Seconds exposure, c55::IspSettings &isp)
{
	const Blend blend{ shareOf(tuning_.bright, exposure), shareOf(tuning_.dark, exposure) };

	if (madeFrom_ != std::pair(inputs, blend)) {
		madeFrom_ = { inputs, blend };

		const Table table = tabulate(inputs, blend);
		for (unsigned int pipe = 0; pipe < c55::kPipes; pipe++) {
			const bool pedestal = inputs.needsPedestal[pipe] && tuning_.yuvPedestal;

			made_[pipe].enabled = true;
			for (unsigned int node = 0; node < table.size(); node++)
				made_[pipe].curve[node] =
					std::lround((pedestal ? addPedestal(table[node]) : table[node]) * kTableMax);
		}
	}

	isp.gamma = made_;
	for (c55::Gamma &gamma : isp.gamma) {
		gamma.levels.offsets.fill(std::lround(offset_ * kTableMax));
		gamma.levels.gains.fill(c55::Q4_8(gain_));
	}

	isp.iridixHistogram.enabled = tuning_.autoLevel.has_value();
	isp.iridixHistogram.skipX = 1;
}

} /* namespace libcamera::ipa::acamera */
