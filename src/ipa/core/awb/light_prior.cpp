/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Which lights are to be expected
 */

#include "ipa/core/awb/light_prior.h"

#include <algorithm>
#include <cmath>

namespace acamera::core {

namespace {

using config::Key;

constexpr config::Range kRatioRange{ 0.02, 20 };

/* The tails are heavy, so that clear evidence of an odd light wins. */
constexpr double kOffLocusPower = 5.3;
constexpr double kUsualMired = 204;
constexpr double kUsualMiredSpread = 69;
constexpr double kUnusualPower = 0.41;

constexpr double kGuessedLocusWidth = 0.2;

constexpr double kMeshPower = 2.0;
constexpr double kMinMeshWeight = 0.02;

/* A mode's limits are firm. The lux only hints, since a studio lamp can outshine the day. */
constexpr float kModeSlackMireds = 4;
constexpr float kLuxSlackMireds = 40;
constexpr float kMaxLuxPenalty = 2;

/* Two widths from the locus. */
const double kMinPlausible = -kOffLocusPower * std::log(5.0);

double falloff(double distance, double width, double power)
{
	return -power * std::log1p(distance * distance / (width * width));
}

/* The node before a value, and how far past it the value lies. */
std::pair<std::size_t, double> place(const std::vector<double> &nodes, double value)
{
	const std::size_t before = std::upper_bound(nodes.begin() + 1, nodes.end() - 1, value) - nodes.begin() - 1;

	return { before, std::clamp((value - nodes[before]) / (nodes[before + 1] - nodes[before]), 0.0, 1.0) };
}

} /* namespace */

void KelvinRange::defineSchema(config::Schema &schema)
{
	schema.number({ "min_kelvin", "The lowest colour temperature that this mode allows." }, min, kKelvinRange);
	schema.number({ "max_kelvin", "The highest colour temperature that this mode allows." }, max, kKelvinRange);
	schema.numbers({ "gains", "Fixed gains for red and blue, instead of a range." }, gains, { 0.125, 12 });

	schema.require(gains.empty() || gains.size() == 2, "gains", "expected two values");
	schema.require(max >= min, "max_kelvin", "must not be less than min_kelvin");
}

void ExtraLight::defineSchema(config::Schema &schema)
{
	schema.number({ "red", "A grey card's red over green under it.", Key::Required }, white.red, kRatioRange);
	schema.number({ "blue", "Its blue over green.", Key::Required }, white.blue, kRatioRange);
	schema.number({ "weight", "How common this illuminant is, relative to one on the locus." }, weight,
		      { 1e-4, 10 });
}

void LightMesh::defineSchema(config::Schema &schema)
{
	schema.numbers({ "red", "Red over green at each column, rising.", Key::Required }, red, { 0, 20 });
	schema.numbers({ "blue", "Blue over green at each row, rising.", Key::Required }, blue, { 0, 20 });
	schema.numbers({ "weights", "How plausible each node is as a light, row by row.", Key::Required }, weights,
		       { 0, 1 });
	schema.numbers({ "kelvin", "Each node's temperature, to report instead of the locus's." }, kelvin,
		       kKelvinRange);

	const auto rises = [](const std::vector<double> &nodes) {
		return nodes.size() > 1 &&
		       std::adjacent_find(nodes.begin(), nodes.end(), std::greater_equal()) == nodes.end();
	};
	const std::size_t nodes = red.size() * blue.size();

	schema.require(rises(red), "red", "expected at least two values, each more than the one before");
	schema.require(rises(blue), "blue", "expected at least two values, each more than the one before");
	schema.require(weights.size() == nodes, "weights", "expected " + std::to_string(nodes) + " values");
	schema.require(kelvin.empty() || kelvin.size() == nodes, "kelvin",
		       "expected " + std::to_string(nodes) + " values");
}

double LightMesh::sample(const std::vector<double> &table, Chroma white) const
{
	const auto [column, right] = place(red, white.red);
	const auto [row, down] = place(blue, white.blue);
	const double *above = &table[row * red.size() + column];
	const double *below = above + red.size();

	return std::lerp(std::lerp(above[0], above[1], right), std::lerp(below[0], below[1], right), down);
}

void LightPriorTuning::defineSchema(config::Schema &schema)
{
	schema.members(
		{ "locus",
		  "The colour of white under each illuminant, warmest first. If empty, a typical locus is assumed." },
		locus, { 0, 64 });
	schema.number(
		{ "locus_width",
		  "How far illuminants typically lie from the locus, as a fraction of the distance from D65 to A." },
		locusWidth, { 0.01, 10 });
	schema.members({ "extra_lights", "Lights off the locus, such as fluorescent tubes." }, extraLights, { 0, 16 });
	schema.member({ "mesh",
			"How plausible each colour is as an illuminant, in addition to its distance from the locus." },
		      mesh);
	schema.curve({ "min_kelvin", "The colour temperature below which an illuminant is unlikely, against lux." },
		     minKelvin, { 0, 1e6 }, kKelvinRange);

	schema.group({ "modes", "The lights that each AwbMode allows." }, [&](config::Schema &group) {
		static constexpr std::array kNames{ "auto",   "incandescent", "tungsten", "fluorescent",
						    "indoor", "daylight",     "cloudy" };

		for (std::size_t mode = 0; mode < modes.size(); mode++)
			group.member({ kNames[mode], "Its range." }, modes[mode]);
		group.member({ "custom", "If given, AwbCustom is offered." }, customMode);
	});

	schema.require(locus.size() != 1, "locus", "expected at least two lights");

	const auto disordered = [](const LocusPoint &a, const LocusPoint &b) {
		return b.kelvin <= a.kelvin || b.white.blue / b.white.red <= a.white.blue / a.white.red;
	};
	schema.require(std::adjacent_find(locus.begin(), locus.end(), disordered) == locus.end(), "locus",
		       "each light must be hotter and bluer than the one before");
}

std::vector<KelvinRange> LightPriorTuning::usualModes()
{
	return { { 2000, 12000 }, { 2400, 3000 }, { 2800, 3400 }, { 3800, 4800 },
		 { 2700, 5000 },  { 5000, 6500 }, { 6500, 8600 } };
}

Locus LightPriorTuning::curve() const
{
	return Locus(locus.empty() ? std::vector<LocusPoint>{ { 2850, { 0.95, 0.33 } },
							      { 4000, { 0.68, 0.47 } },
							      { 5000, { 0.57, 0.57 } },
							      { 6500, { 0.49, 0.68 } } }
				   : locus);
}

std::optional<KelvinRange> LightPriorTuning::range(AwbMode mode) const
{
	return mode == AwbMode::Custom ? customMode : modes[static_cast<std::size_t>(mode)];
}

LightPrior::LightPrior(const LightPriorTuning &tuning, const Locus &locus, const ColourPlane &plane, bool learnt)
	: tuning_(tuning)
{
	const double width =
		(tuning.locus.empty() ? std::max(tuning.locusWidth, kGuessedLocusWidth) : tuning.locusWidth) *
		ColourPlane::kStepsFromD65ToA * plane.pitch();

	for (int i = 0; i < ColourPlane::kCandidates; i++) {
		const Chroma white = plane.colour(ColourPlane::candidate(i));
		const Locus::Position position = locus.locate(white);

		double nearness = falloff(position.shift, width, kOffLocusPower);
		if (tuning.mesh)
			nearness += kMeshPower * std::log(std::max(tuning.mesh->sample(tuning.mesh->weights, white),
								   kMinMeshWeight));
		for (const ExtraLight &light : tuning.extraLights)
			nearness = std::max(nearness, std::log(light.weight) + falloff(distance(white, light.white),
										       1.5 * width, kOffLocusPower));

		mireds_[i] = mired(position.kelvin);
		nearness_[i] = nearness;
		base_[i] =
			learnt ? 0.0 : nearness + falloff(mireds_[i] - kUsualMired, kUsualMiredSpread, kUnusualPower);
	}
}

LightScores LightPrior::scores(AwbMode mode, std::optional<double> lux) const
{
	const KelvinRange range = tuning_.range(mode).value_or(KelvinRange{});
	const float warmest = mired(range.min);
	const float coolest = mired(range.max);
	const float warmestForLux = mired(lux ? tuning_.minKelvin(*lux) : kKelvinRange.min);

	LightScores scores;
	for (int i = 0; i < ColourPlane::kCandidates; i++) {
		const float outside = std::max({ mireds_[i] - warmest, coolest - mireds_[i], 0.0F }) / kModeSlackMireds;
		const float tooWarm = std::max(mireds_[i] - warmestForLux, 0.0F) / kLuxSlackMireds;

		scores[i] = base_[i] - outside * outside - std::min(tooWarm * tooWarm, kMaxLuxPenalty);
	}

	return scores;
}

bool LightPrior::plausible(ColourPlane::Point point) const
{
	const ColourPlane::Point first = ColourPlane::candidate(0);
	const long column = std::lround(point.warm - first.warm);
	const long row = std::lround(point.across - first.across);

	return column >= 0 && column < ColourPlane::kColumns && row >= 0 && row < ColourPlane::kRows &&
	       nearness_[row * ColourPlane::kColumns + column] > kMinPlausible;
}

} /* namespace acamera::core */
