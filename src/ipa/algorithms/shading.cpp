/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Lens shading correction
 */

#include "ipa/algorithms/shading.h"

#include <algorithm>
#include <cmath>

namespace libcamera::ipa::acamera {

namespace {

using config::Key;

constexpr std::size_t kGreen = 1;
constexpr double kMaxCoefficient = 255;
constexpr int kMaxLights = 8;
constexpr int kOddSteps = 16;
constexpr config::Range kGains{ 0.05, 16 };

/* Scales 4 to 7 start at a gain of 1, so they are the finer where they fit. */
uint8_t finestScale(double least, double most)
{
	const uint8_t first = least >= 1.0 && most < c55::MeshTables::gain(7, kMaxCoefficient) ? 4 : 0;

	for (uint8_t scale = first; scale < first + 3; scale++) {
		if (c55::MeshTables::gain(scale, kMaxCoefficient) >= most)
			return scale;
	}

	return first + 3;
}

} /* namespace */

void ShadingTuning::Light::defineSchema(config::Schema &schema)
{
	schema.number({ "kelvin", "The light's colour temperature.", Key::Required }, kelvin, kKelvinRange);
	schema.numbers({ "white", "For a light off the locus, such as a tube: its red and blue over green." }, white,
		       { 0.02, 20 });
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

	schema.numbers({ "centre", "In shares of the unflipped active area." }, centre, { 0, 1 }, 2);
	schema.number({ "radius", "Where the last gain lies, as a share of half the diagonal." }, radius, { 0.05, 4 });
}

void ShadingTuning::defineSchema(config::Schema &schema)
{
	schema.integer({ "columns", "Nodes across each table." }, columns, { 2, 64 });
	schema.integer({ "rows", "Nodes down it." }, rows, { 2, 64 });
	schema.members({ "lights", "Tables for each light, warmest first." }, lights, { 0, kMaxLights });
	schema.member({ "radial", "Gains about a centre, under any light. They multiply the tables'." }, radial);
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

Shading::Shading(const ShadingTuning &tuning, Locus locus) : tuning_(tuning), locus_(std::move(locus))
{
	for (std::size_t light = 0; light < std::max<std::size_t>(tuning.lights.size(), 1); light++) {
		if (tuning.lights.empty() || tuning.lights[light].white.empty())
			onLocus_.push_back(light);
	}
}

double Shading::meshGain(std::size_t light, std::size_t colour, Geometry::Position position) const
{
	const double x = std::clamp(position.x, 0.0, 1.0) * (tuning_.columns - 1);
	const double y = std::clamp(position.y, 0.0, 1.0) * (tuning_.rows - 1);
	const int left = std::min<int>(x, tuning_.columns - 2);
	const int top = std::min<int>(y, tuning_.rows - 2);

	const double *above = &tuning_.lights[light].gains[colour][top * tuning_.columns + left];
	const double *below = above + tuning_.columns;

	return std::lerp(std::lerp(above[0], above[1], x - left), std::lerp(below[0], below[1], x - left), y - top);
}

double Shading::gainAt(std::size_t light, std::size_t colour, Geometry::Position inIsp) const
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

/* The tables belong to the sensor, so each mode and flip samples them anew. */
void Shading::configure(const Geometry &geometry)
{
	geometry_ = geometry;
	mesh_ = {};
	loaded_.reset();
	mesh_.enabled = tuning_.corrects();
	if (!mesh_.enabled)
		return;

	std::vector<double> gains;
	tables_.resize(std::max<std::size_t>(tuning_.lights.size(), 1));
	gains.reserve(tables_.size() * 3 * c55::kMeshNodes);

	for (std::size_t table = 0; table < tables_.size() * 3; table++) {
		for (unsigned int node = 0; node < c55::kMeshNodes; node++) {
			const unsigned int row = node / c55::kMeshSide;
			gains.push_back(gainAt(
				table / 3, table % 3,
				{ node % c55::kMeshSide / (c55::kMeshSide - 1.0), row / (c55::kMeshSide - 1.0) }));
		}
	}

	const auto [least, most] = std::minmax_element(gains.begin(), gains.end());
	mesh_.scale = finestScale(*least, *most);

	const double base = c55::MeshTables::gain(mesh_.scale, 0);
	const double step = c55::MeshTables::gain(mesh_.scale, 1) - base;
	auto gain = gains.begin();

	for (auto &colours : tables_) {
		for (c55::MeshTables::Table &table : colours) {
			for (uint8_t &coefficient : table)
				coefficient = std::lround(std::min((*gain++ - base) / step, kMaxCoefficient));
		}
	}
}

double Shading::meanGain(const c55::ZoneWeights &zones) const
{
	if (!mesh_.enabled)
		return 1.0;

	double weights = 0.0;
	double shaded = 0.0;

	for (unsigned int row = 0; row < zones.rows; row++) {
		for (unsigned int column = 0; column < zones.columns; column++) {
			const double weight = zones.weights[row * zones.columns + column];

			weights += weight;
			shaded += weight / gainAt(onLocus_[onLocus_.size() / 2], kGreen,
						  { (column + 0.5) / zones.columns, (row + 0.5) / zones.rows });
		}
	}

	return weights / shaded;
}

Shading::Mix Shading::chooseMix(Chroma white, double kelvin) const
{
	Mix mix{ { onLocus_.front(), onLocus_.front() } };

	for (std::size_t i = 1; i < onLocus_.size() && (i == 1 || kelvin > tuning_.lights[onLocus_[i - 1]].kelvin); i++)
		mix.pair = { onLocus_[i - 1], onLocus_[i] };

	/* A tube has no infrared, and so shades unlike a lamp of its temperature. Only its tint tells it apart. */
	for (std::size_t light = 0; light < tuning_.lights.size(); light++) {
		const std::vector<double> &odd = tuning_.lights[light].white;
		if (odd.empty())
			continue;

		const double apart = std::max(std::abs(locus_.locate({ odd[0], odd[1] }).shift), 1e-3);
		const double nearness =
			(std::abs(locus_.locate(white).shift) - distance(white, { odd[0], odd[1] })) / apart;
		const int share = std::lround(kOddSteps * std::clamp(0.5 + nearness, 0.0, 1.0));

		if (share > mix.oddShare) {
			mix.odd = light;
			mix.oddShare = share;
		}
	}

	return mix;
}

/* The hardware blends two tables, so the third light is mixed into both. */
void Shading::load(const Mix &mix)
{
	for (std::size_t colour = 0; colour < mesh_.pages.size(); colour++) {
		const c55::MeshTables::Table &odd = tables_[mix.odd][colour];

		for (std::size_t slot = 0; slot < mix.pair.size(); slot++) {
			const c55::MeshTables::Table &usual = tables_[mix.pair[slot]][colour];

			for (unsigned int node = 0; node < c55::kMeshNodes; node++)
				mesh_.pages[colour][slot][node] = (usual[node] * (kOddSteps - mix.oddShare) +
								   odd[node] * mix.oddShare + kOddSteps / 2) /
								  kOddSteps;
		}
	}

	loaded_ = mix;
}

void Shading::fillParams(Chroma white, double kelvin, double gain, c55::IspSettings &isp)
{
	if (!mesh_.enabled)
		return;

	const Mix mix = chooseMix(white, kelvin);
	if (loaded_ != mix)
		load(mix);

	isp.mesh = mesh_;
	isp.meshSelection.strength = c55::Q4_12(tuning_.strength(gain));

	if (mix.pair[0] != mix.pair[1]) {
		const double warm = mired(tuning_.lights[mix.pair[0]].kelvin);
		const double share = (mired(kelvin) - warm) / (mired(tuning_.lights[mix.pair[1]].kelvin) - warm);

		isp.meshSelection.blend.fill(std::lround(std::clamp(share * 256, 0.0, 255.0)));
	}
}

} /* namespace libcamera::ipa::acamera */
