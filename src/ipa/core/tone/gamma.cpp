/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The output curve
 */

#include "ipa/core/tone/gamma.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "ipa/core/common/log.h"

/*
 * The table is a standard or tuned curve, blended towards the tuning's variants for bright and
 * dark scenes, with the application's gamma, contrast and brightness on top. An ISP with no
 * block for the tone curve gets that folded in too. With automatic levels, an offset and a gain
 * ahead of the table slowly stretch the picture's histogram from black to white.
 */

namespace acamera::core {

namespace {

using config::Key;

LogCategory logGamma("AcameraGamma");

/* Lifted shadows are noisier, which makes their darkest pixels darker still. */
constexpr double kNoiseAllowance = 1.1;

void defineCurve(config::Schema &schema, std::vector<double> &curve, Key::Presence presence)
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

double levelAt(const Histogram &histogram, double pixels)
{
	unsigned int bin = 0;
	for (; bin + 1 < histogram.size() && pixels > histogram[bin]; bin++)
		pixels -= histogram[bin];

	return (bin + std::min(pixels / std::max(histogram[bin], 1U), 1.0)) / histogram.size();
}

} /* namespace */

void GammaTuning::Variant::defineSchema(config::Schema &schema)
{
	defineCurve(schema, curve, Key::Required);
	schema.microseconds({ "begins_us",
			      "The exposure (microseconds x gain) at which this curve starts to be blended in.",
			      Key::Required },
			    begins, { 1e-3, 1e12 });
	schema.microseconds({ "complete_us",
			      "The exposure (microseconds x gain) at which this curve has taken over completely.",
			      Key::Required },
			    complete, { 1e-3, 1e12 });

	schema.require(begins != complete, "complete_us", "must differ from begins_us");
}

void GammaTuning::AutoLevel::defineSchema(config::Schema &schema)
{
	schema.number({ "black_percentile", "The percentile of the picture that becomes black." }, blackPercent,
		      { 0, 49 });
	schema.number({ "white_percentile", "The percentile of the picture that becomes white." }, whitePercent,
		      { 51, 100 });
	schema.number({ "max_offset", "The largest offset that is subtracted, as a linear level." }, maxOffset,
		      { 0, 0.5 });
	schema.number({ "max_gain", "The highest gain that the stretch applies." }, maxGain, { 1, 15 });
	schema.number({ "speed", "The share of a change that each frame follows." }, speed, { 0.002, 1 });
}

void GammaTuning::defineSchema(config::Schema &schema)
{
	schema.enumeration({ "standard", "The standard curve that is used if `curve` is not given." }, standard,
			   { "srgb", "bt709" });
	defineCurve(schema, curve, Key::Optional);
	schema.member({ "bright", "A second curve, which is blended in for bright scenes (short exposures)." }, bright);
	schema.member({ "dark", "A second curve, which is blended in for dark scenes (long exposures)." }, dark);
	schema.member({ "auto_level", "If given, stretches the picture from black to white." }, autoLevel);
	schema.flag({ "yuv_pedestal",
		      "Whether the curve raises black to 16 for limited-range YUV, as the fixed matrix does not." },
		    yuvPedestal);
}

Gamma::Gamma(const GammaTuning &tuning) : tuning_(tuning)
{
}

void Gamma::configure(const Configuration &configuration)
{
	nodes_ = configuration.isp.gammaNodes;
	retune();
}

void Gamma::retune()
{
	madeFrom_.reset();

	if (!tuning_.autoLevel) {
		offset_ = 0.0;
		gain_ = 1.0;
	}
}

void Gamma::process(const Statistics &statistics)
{
	const Histogram &histogram = statistics.outputHistogram;
	const double pixels = tuning_.autoLevel ? std::accumulate(histogram.begin(), histogram.end(), 0.0) : 0.0;
	if (!pixels)
		return;

	const GammaTuning::AutoLevel &limits = *tuning_.autoLevel;
	const double black = std::min(levelAt(histogram, pixels * limits.blackPercent / 100), limits.maxOffset);
	const double range = levelAt(histogram, pixels * limits.whitePercent / 100) - black;
	const double speed = std::exchange(measured_, true) ? limits.speed : 1.0;

	offset_ = std::lerp(offset_, black, speed);
	gain_ = std::lerp(gain_, 1 / std::max(range, 1 / limits.maxGain), speed);

	CORE_LOG(logGamma) << "The picture runs from " << black << " to " << black + range << ": offset " << offset_
			   << ", gain " << gain_;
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

Gamma::Table Gamma::tabulate(const GammaInputs &inputs, const Blend &blend) const
{
	const double step = 1.0 / (nodes_ - 1);

	Table table(nodes_);
	for (unsigned int node = 0; node < table.size(); node++)
		table[node] = encode(inputs.toneCurve(node * step), blend);

	/*
	 * The deepest shadows lie on the straight line to the first node, below the true
	 * curve. It must be steeper by all that AE gave up, or they would end up darker.
	 */
	const double first = std::min(std::pow(inputs.drcGain, kNoiseAllowance) * encode(step, blend), table[3]);
	if (first > table[1]) {
		table[1] = first;
		table[2] = std::max(table[2], (first + table[4] * 0.5) / 1.5);
		table[3] = std::max(table[3], (table[2] + table[4]) / 2);
	}

	for (double &value : table)
		value = adjust(inputs.settings, inputs.negative ? 1 - value : value);

	return table;
}

GammaResult Gamma::prepare(const GammaInputs &inputs, Seconds exposure)
{
	const Blend blend{ shareOf(tuning_.bright, exposure), shareOf(tuning_.dark, exposure) };

	if (madeFrom_ != std::pair(inputs, blend)) {
		madeFrom_ = { inputs, blend };
		table_ = std::make_shared<const Table>(tabulate(inputs, blend));

		CORE_LOG(logGamma) << "A new table, with " << blend[0] << " of the bright curve, " << blend[1]
				   << " of the dark one, and a tone curve of strength " << inputs.toneCurve.strength;
	}

	return { table_, offset_, gain_ };
}

void Gamma::serialize(Archive &archive)
{
	archive.number(offset_, { 0, 0.5 });
	archive.number(gain_, { 0.5, 16 });
	archive.flag(measured_);

	/* It may have been written under another tuning. */
	if (archive.reading())
		retune();
}

} /* namespace acamera::core */
