/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Lens shading correction
 */

#include "ipa/core/lsc/lsc.h"

#include <algorithm>
#include <cmath>

#include "ipa/core/common/log.h"

/*
 * The tuning gives gain tables over the sensor's active area for a few lights, and perhaps radial
 * gains. They are resampled for each mode and flip. A frame blends the two tables on either
 * side of the light's temperature, in mireds. Fluorescent light shades unlike tungsten of the
 * same temperature, so a table that gives its light's colour is mixed in by tint instead.
 * At high gain the correction weakens, since it amplifies the noise in the corners.
 */

namespace acamera::core {

namespace {

using config::Key;

LogCategory logLsc("AcameraLsc");

constexpr std::size_t kGreen = 1;

constexpr int kMaxLights = 8;

constexpr config::Range kGains{ 0.05, 16 };

} /* namespace */

void ShadingTuning::Light::defineSchema(config::Schema &schema)
{
	schema.number({ "kelvin", "The light's colour temperature.", Key::Required }, kelvin, kKelvinRange);
	schema.numbers({ "white",
			 "For an illuminant off the locus, such as a fluorescent tube: its red and blue over green." },
		       white, { 0.02, 20 });
	schema.require(white.empty() || white.size() == 2, "white", "expected two values");
	schema.numbers({ "red", "Gains row by row, spanning the unflipped active area.", Key::Required }, gains[0],
		       kGains);
	schema.numbers({ "green", "The same for green.", Key::Required }, gains[1], kGains);
	schema.numbers({ "blue", "The same for blue.", Key::Required }, gains[2], kGains);
}

void ShadingTuning::Radial::defineSchema(config::Schema &schema)
{
	static constexpr std::array<Key, 3> kColours{
		{ { "red", "Gains from the centre outwards, at even steps of the radius squared.", Key::Required },
		  { "green", "The same for green.", Key::Required },
		  { "blue", "The same for blue.", Key::Required } }
	};

	for (std::size_t colour = 0; colour < gains.size(); colour++) {
		schema.numbers(kColours[colour], gains[colour], kGains);
		schema.require(gains[colour].size() > 1, kColours[colour].name, "expected at least two gains");
	}

	schema.numbers({ "centre", "The centre's x and y, as fractions of the unflipped active area." }, centre,
		       { 0, 1 }, 2);
	schema.number({ "radius", "Where the last gain lies, as a share of half the diagonal." }, radius, { 0.05, 4 });
}

void ShadingTuning::defineSchema(config::Schema &schema)
{
	schema.integer({ "columns", "Nodes across each table." }, columns, { 2, 64 });
	schema.integer({ "rows", "Nodes down each table." }, rows, { 2, 64 });
	schema.members({ "lights", "Tables for each light, warmest first." }, lights, { 0, kMaxLights });
	schema.member({ "radial", "Radial gains that apply under every illuminant, and multiply those of the tables." },
		      radial);
	schema.curve({ "strength", "The share of the correction applied, against gain." }, strength, kGainRange,
		     { 0, 1 });

	const std::size_t nodes = columns * rows;
	double hottest = 0.0;

	for (std::size_t i = 0; i < lights.size(); i++) {
		if (lights[i].white.empty()) {
			schema.require(lights[i].kelvin > hottest, "lights",
				       "each light on the locus must be hotter than the one before");
			hottest = lights[i].kelvin;
		}
		for (const std::vector<double> &table : lights[i].gains)
			schema.require(table.size() == nodes, "lights",
				       "a table of light " + std::to_string(i) + " has " +
					       std::to_string(table.size()) + " gains, but columns times rows is " +
					       std::to_string(nodes));
	}

	schema.require(lights.empty() || hottest, "lights", "at least one light must be on the locus");
}

Lsc::Lsc(const ShadingTuning &tuning, const LightPriorTuning &lights)
	: tuning_(tuning), lights_(lights), locus_(lights.curve())
{
}

double Lsc::meshGain(std::size_t light, std::size_t colour, Geometry::Position position) const
{
	const double x = std::clamp(position.x, 0.0, 1.0) * (tuning_.columns - 1);
	const double y = std::clamp(position.y, 0.0, 1.0) * (tuning_.rows - 1);
	const int left = std::min<int>(x, tuning_.columns - 2);
	const int top = std::min<int>(y, tuning_.rows - 2);

	const double *above = &tuning_.lights[light].gains[colour][top * tuning_.columns + left];
	const double *below = above + tuning_.columns;

	return std::lerp(std::lerp(above[0], above[1], x - left), std::lerp(below[0], below[1], x - left), y - top);
}

double Lsc::gainAt(std::size_t light, std::size_t colour, Geometry::Position inIsp) const
{
	const Geometry::Position position = geometry_.onActiveArea(inIsp);
	double gain = tuning_.lights.empty() ? 1.0 : meshGain(light, colour, position);

	if (const std::optional<ShadingTuning::Radial> &radial = tuning_.radial) {
		const Size &area = geometry_.activeArea;
		const double radius = std::hypot((position.x - radial->centre[0]) * area.width,
						 (position.y - radial->centre[1]) * area.height) /
				      (radial->radius * std::hypot(area.width, area.height) / 2);

		gain *= config::sampleEvenly(radial->gains[colour], radius * radius);
	}

	return gain;
}

void Lsc::configure(const Configuration &configuration)
{
	geometry_ = configuration.sensor.geometry();
	grid_ = configuration.isp.shadingGrid;
	retune();
}

void Lsc::retune()
{
	locus_ = lights_.curve();
	onLocus_.clear();
	tables_.assign(tuning_.corrects() ? std::max<std::size_t>(tuning_.lights.size(), 1) : 0, {});

	for (std::size_t light = 0; light < tables_.size(); light++) {
		if (tuning_.lights.empty() || tuning_.lights[light].white.empty())
			onLocus_.push_back(light);

		for (unsigned int row = 0; row < grid_.height; row++) {
			for (unsigned int column = 0; column < grid_.width; column++) {
				const Geometry::Position node{ column / (grid_.width - 1.0),
							       row / (grid_.height - 1.0) };
				for (std::size_t colour = 0; colour < tables_[light].size(); colour++)
					tables_[light][colour].push_back(gainAt(light, colour, node));
			}
		}
	}
}

double Lsc::meanGain(const ZoneWeights &zones) const
{
	if (tables_.empty() || zones.weights.empty())
		return 1.0;

	double weights = 0.0;
	double shaded = 0.0;

	for (unsigned int row = 0; row < zones.grid.height; row++) {
		for (unsigned int column = 0; column < zones.grid.width; column++) {
			const double weight = zones.weights[row * zones.grid.width + column];

			weights += weight;
			shaded +=
				weight / gainAt(onLocus_[onLocus_.size() / 2], kGreen,
						{ (column + 0.5) / zones.grid.width, (row + 0.5) / zones.grid.height });
		}
	}

	return weights / shaded;
}

void Lsc::chooseOddLight(Chroma white, LscResult &result) const
{
	for (std::size_t light = 0; light < tuning_.lights.size(); light++) {
		const std::vector<double> &odd = tuning_.lights[light].white;
		if (odd.empty())
			continue;

		const double apart = std::max(std::abs(locus_.locate({ odd[0], odd[1] }).shift), 1e-3);
		const double nearness =
			(std::abs(locus_.locate(white).shift) - distance(white, { odd[0], odd[1] })) / apart;
		const int share = std::lround(LscResult::kOddSteps * std::clamp(0.5 + nearness, 0.0, 1.0));

		if (share > result.oddSteps) {
			result.odd = light;
			result.oddSteps = share;
		}
	}
}

LscResult Lsc::prepare(Chroma white, double kelvin, double gain) const
{
	if (tables_.empty())
		return {};

	LscResult result{ .pair = { onLocus_.front(), onLocus_.front() }, .strength = tuning_.strength(gain) };
	for (std::size_t i = 1; i < onLocus_.size() && (i == 1 || kelvin > tuning_.lights[onLocus_[i - 1]].kelvin); i++)
		result.pair = { onLocus_[i - 1], onLocus_[i] };

	if (result.pair[0] != result.pair[1]) {
		const double warm = mired(tuning_.lights[result.pair[0]].kelvin);
		const double cool = mired(tuning_.lights[result.pair[1]].kelvin);
		result.blend = std::clamp((mired(kelvin) - warm) / (cool - warm), 0.0, 1.0);
	}

	chooseOddLight(white, result);

	CORE_LOG(logLsc) << kelvin << " K lies " << result.blend << " of the way from light " << result.pair[0]
			 << " to light " << result.pair[1] << "; the tint gives light " << result.odd << " a share of "
			 << result.oddSteps << "/" << LscResult::kOddSteps << "; a gain of " << gain
			 << " leaves a strength of " << result.strength;

	return result;
}

} /* namespace acamera::core */
