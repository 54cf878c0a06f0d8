/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The light in one frame's zones
 */

#include "ipa/core/awb/illuminant_estimator.h"

#include <algorithm>
#include <cmath>

/*
 * Every light on a grid in log colour is a candidate. The prior scores each by how near it
 * lies to the lights that the tuning knows, and by the mode and the lux (light_prior.cpp).
 * The model adds how well it explains the zones' colours (light_model.cpp). The estimate is
 * the mean of the candidates by their likelihood, drawn towards any zones that look grey.
 */

namespace acamera::core {

namespace {

/* One surface, with its shading and noise, spreads over fewer bins than this. */
constexpr double kMinTellingRichness = 16;
constexpr double kMinPlausibleShare = 0.02;

/* Likely lights that spread further than this, in steps, are taken for a mix of two. */
constexpr double kSingleLightSpread = 2.0;

constexpr double kSurelyMagentaSteps = 8;

} /* namespace */

void IlluminantTuning::defineSchema(config::Schema &schema)
{
	prior.defineSchema(schema);
	schema.member(
		{ "model", "The model that acamera-tune train-awb writes. It replaces `mesh` and `extra_lights`." },
		model);

	schema.number({ "sky_lux", "Above this illuminance, very blue zones are assumed to be sky." }, skyLux,
		      { 0, 1e6 });
	schema.number(
		{ "sky_kelvin", "A zone counts as very blue if it is bluer than white at this colour temperature." },
		skyKelvin, kKelvinRange);
	schema.number({ "sky_weight", "The weight of a zone that is assumed to be sky." }, skyWeight, { 0.001, 1 });
	schema.number({ "mixed_light_lean",
			"In mixed light, -1 renders the cooler illuminant as white, 1 the warmer, and 0 compromises." },
		      mixedLightLean, { -1, 1 });
}

IlluminantEstimator::IlluminantEstimator(const IlluminantTuning &tuning)
	: tuning_(tuning), locus_(tuning.prior.curve()),
	  model_(tuning.model ? LightModel(*tuning.model) : LightModel(locus_)),
	  prior_(tuning.prior, locus_, model_.plane(), tuning.model.has_value())
{
}

std::vector<ZoneColour> IlluminantEstimator::discountSky(std::span<const ZoneColour> zones) const
{
	const Chroma sky = locus_.white({ tuning_.skyKelvin, 0 });

	std::vector<ZoneColour> discounted(zones.begin(), zones.end());
	for (ZoneColour &zone : discounted) {
		if (zone.colour.blue * sky.red > sky.blue * zone.colour.red)
			zone.share *= tuning_.skyWeight;
	}

	return discounted;
}

/* Whole scenes are often green, but seldom magenta: that is a sensor with weaker filters than was guessed. */
ColourPlane IlluminantEstimator::planeNear(std::span<const ZoneColour> zones) const
{
	ColourPlane plane = model_.plane();

	std::vector<double> shifts;
	for (const ZoneColour &zone : zones) {
		if (zone.share)
			shifts.push_back(plane.locate(zone.colour).across);
	}
	if (shifts.empty())
		return plane;

	const auto median = shifts.begin() + std::ssize(shifts) / 2;
	std::nth_element(shifts.begin(), median, shifts.end());

	const Chroma origin =
		plane.colour({ 0, *median * std::clamp(-*median / kSurelyMagentaSteps * 2 - 1, 0.0, 1.0) });
	plane.origin = { std::log(origin.red), std::log(origin.blue) };

	return plane;
}

Illuminant IlluminantEstimator::estimate(std::span<const ZoneColour> zones, unsigned int columns, AwbMode mode,
					 std::optional<double> lux) const
{
	const bool outdoors = lux.value_or(0) > tuning_.skyLux;
	const ColourPlane plane = tuning_.prior.locus.empty() && !tuning_.model ? planeNear(zones) : model_.plane();
	const SceneColours scene(plane, outdoors ? discountSky(zones) : zones, columns);

	LightScores scores = prior_.scores(mode, lux);
	model_.score(scene, scores);

	auto [light, spread] = LightModel::estimate(scene, scores);
	light.warm += tuning_.mixedLightLean * std::max(spread - kSingleLightSpread, 0.0);

	double plausibleShare = 0.0;
	for (const auto &[point, weight] : scene.samples)
		plausibleShare += prior_.plausible(point) ? weight : 0.0;

	return { clampToMode(plane.colour(light), mode), scene.richness,
		 scene.richness > kMinTellingRichness || plausibleShare > kMinPlausibleShare };
}

Chroma IlluminantEstimator::clampToMode(Chroma white, AwbMode mode) const
{
	const KelvinRange range = tuning_.prior.range(mode).value_or(KelvinRange{});
	const Locus::Position position = locus_.locate(white);
	const double kelvin = std::clamp(position.kelvin, range.min, range.max);

	if (!range.gains.empty())
		return Chroma{ range.gains[0], range.gains[1] }.inverse();
	if (range.min == range.max)
		return locus_.white({ kelvin, 0 });

	return kelvin == position.kelvin ? white : locus_.white({ kelvin, position.shift });
}

double IlluminantEstimator::kelvinOf(Chroma white) const
{
	const std::optional<LightMesh> &mesh = tuning_.prior.mesh;

	return mesh && !mesh->kelvin.empty() ? mesh->sample(mesh->kelvin, white) : locus_.locate(white).kelvin;
}

} /* namespace acamera::core */
