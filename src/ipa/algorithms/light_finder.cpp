/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The light in one frame's zones
 */

#include "ipa/algorithms/light_finder.h"

#include <algorithm>
#include <cmath>

namespace libcamera::ipa::acamera {

namespace {

/* One surface, with its shading and noise, spreads over fewer bins than this. */
constexpr double kMinTellingRichness = 16;
constexpr double kMinPlausibleShare = 0.02;

/* Likely lights that spread further than this, in steps, are taken for a mix of two. */
constexpr double kSingleLightSpread = 2.0;

constexpr double kSurelyMagentaSteps = 8;

} /* namespace */

void LightFinderTuning::defineSchema(config::Schema &schema)
{
	prior.defineSchema(schema);
	schema.member({ "model", "What acamera-tune train-awb has learnt. It replaces the mesh and the extra lights." },
		      model);

	schema.number({ "sky_lux", "Above this, very blue zones are taken for sky." }, skyLux, { 0, 1e6 });
	schema.number({ "sky_kelvin", "Bluer than this, that is." }, skyKelvin, kKelvinRange);
	schema.number({ "sky_weight", "What such a zone counts for." }, skyWeight, { 0.001, 1 });
	schema.number(
		{ "mixed_light_lean", "Between two lights: -1 makes the cooler one white, 1 the warmer, 0 neither." },
		mixedLightLean, { -1, 1 });
}

LightFinder::LightFinder(const LightFinderTuning &tuning)
	: tuning_(tuning), locus_(tuning.prior.curve()),
	  model_(tuning.model ? LightModel(*tuning.model) : LightModel(locus_)),
	  prior_(tuning.prior, locus_, model_.plane(), tuning.model.has_value())
{
}

std::vector<ZoneColour> LightFinder::discountSky(std::span<const ZoneColour> zones) const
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
ColourPlane LightFinder::planeNear(std::span<const ZoneColour> zones) const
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

FoundLight LightFinder::find(std::span<const ZoneColour> zones, unsigned int columns, AwbMode mode,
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

	return { confine(plane.colour(light), mode), scene.richness,
		 scene.richness > kMinTellingRichness || plausibleShare > kMinPlausibleShare };
}

Chroma LightFinder::confine(Chroma white, AwbMode mode) const
{
	const KelvinRange range = tuning_.prior.range(mode).value_or(KelvinRange{});
	const Locus::Position position = locus_.locate(white);
	const double kelvin = std::clamp(position.kelvin, range.least, range.most);

	if (!range.gains.empty())
		return Chroma{ range.gains[0], range.gains[1] }.inverse();
	if (range.least == range.most)
		return locus_.white({ kelvin, 0 });

	return kelvin == position.kelvin ? white : locus_.white({ kelvin, position.shift });
}

double LightFinder::kelvinOf(Chroma white) const
{
	const std::optional<LightMesh> &mesh = tuning_.prior.mesh;

	return mesh && !mesh->kelvin.empty() ? mesh->sample(mesh->kelvin, white) : locus_.locate(white).kelvin;
}

} /* namespace libcamera::ipa::acamera */
