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

/* Scales 4 to 7 start at a gain of 1, so they are the finer where they fit. */
uint8_t finestScale(double least, double most)
{
	const uint8_t first = least >= 1.0 ? 4 : 0;

	for (uint8_t scale = first; scale < first + 3; scale++) {
		if (abi::MeshTables::gain(scale, kMaxCoefficient) >= most)
			return scale;
	}

	return first + 3;
}

} /* namespace */

void ShadingTuning::Light::describe(config::Schema &schema)
{
	constexpr config::Range kGains{ 0.05, 8.9 };

	schema.number({ "kelvin", "The light's colour temperature.", Key::Required }, kelvin, kKelvinRange);
	schema.numbers({ "red", "Gains row by row, spanning the unflipped active area.", Key::Required }, gains[0], kGains);
	schema.numbers({ "green", "The same for green.", Key::Required }, gains[1], kGains);
	schema.numbers({ "blue", "The same for blue.", Key::Required }, gains[2], kGains);
}

void ShadingTuning::describe(config::Schema &schema)
{
	schema.integer({ "columns", "Nodes across each table." }, columns, { 2, 64 });
	schema.integer({ "rows", "Nodes down it." }, rows, { 2, 64 });
	schema.members({ "lights", "Tables for each light, warmest first. With none, nothing is corrected." }, lights,
		       { 0, abi::kMeshLights });
	schema.curve({ "strength", "The share of the correction applied, against gain." }, strength, kGainRange,
		     { 0, 1 });

	const std::size_t nodes = columns * rows;
	for (std::size_t i = 0; i < lights.size(); i++) {
		schema.require(!i || lights[i].kelvin > lights[i - 1].kelvin, "lights",
			       "each light must be hotter than the one before");
		for (const std::vector<double> &table : lights[i].gains)
			schema.require(table.size() == nodes, "lights",
				       "a table of light " + std::to_string(i) + " has " + std::to_string(table.size()) +
					       " gains, but columns times rows is " + std::to_string(nodes));
	}
}

Shading::Shading(const ShadingTuning &tuning)
	: tuning_(tuning)
{
}

double Shading::gainAt(std::size_t light, std::size_t colour, Geometry::Position inIsp) const
{
	const Geometry::Position position = geometry_.onActiveArea(inIsp);
	const double x = std::clamp(position.x, 0.0, 1.0) * (tuning_.columns - 1);
	const double y = std::clamp(position.y, 0.0, 1.0) * (tuning_.rows - 1);
	const int left = std::min<int>(x, tuning_.columns - 2);
	const int top = std::min<int>(y, tuning_.rows - 2);

	const double *above = &tuning_.lights[light].gains[colour][top * tuning_.columns + left];
	const double *below = above + tuning_.columns;

	return std::lerp(std::lerp(above[0], above[1], x - left), std::lerp(below[0], below[1], x - left), y - top);
}

/* The tables belong to the sensor, so each mode and flip samples them anew. */
void Shading::configure(const Geometry &geometry)
{
	geometry_ = geometry;
	mesh_ = {};
	mesh_.enabled = !tuning_.lights.empty();
	if (!mesh_.enabled)
		return;

	double least = HUGE_VAL;
	double most = 0.0;
	for (const ShadingTuning::Light &light : tuning_.lights) {
		for (const std::vector<double> &table : light.gains) {
			least = std::min(least, *std::min_element(table.begin(), table.end()));
			most = std::max(most, *std::max_element(table.begin(), table.end()));
		}
	}

	mesh_.scale = finestScale(least, most);
	const double base = abi::MeshTables::gain(mesh_.scale, 0);
	const double step = abi::MeshTables::gain(mesh_.scale, 1) - base;

	for (std::size_t colour = 0; colour < mesh_.pages.size(); colour++) {
		for (std::size_t light = 0; light < abi::kMeshLights; light++) {
			for (unsigned int node = 0; node < abi::kMeshNodes; node++) {
				const unsigned int row = node / abi::kMeshSide;
				const double gain = gainAt(std::min(light, tuning_.lights.size() - 1), colour,
							   { node % abi::kMeshSide / (abi::kMeshSide - 1.0),
							     row / (abi::kMeshSide - 1.0) });

				mesh_.pages[colour][light][node] = std::lround(std::min((gain - base) / step, kMaxCoefficient));
			}
		}
	}
}

double Shading::meanGain(const abi::ZoneWeights &zones) const
{
	if (!mesh_.enabled)
		return 1.0;

	double weights = 0.0;
	double shaded = 0.0;

	for (unsigned int row = 0; row < zones.rows; row++) {
		for (unsigned int column = 0; column < zones.columns; column++) {
			const double weight = zones.weights[row * zones.columns + column];

			weights += weight;
			shaded += weight / gainAt(tuning_.lights.size() / 2, kGreen,
						  { (column + 0.5) / zones.columns, (row + 0.5) / zones.rows });
		}
	}

	return weights / shaded;
}

void Shading::fillParams(double kelvin, double gain, abi::IspSettings &isp) const
{
	isp.mesh = mesh_;
	isp.meshSelection.strength = abi::Q4_12(tuning_.strength(gain));

	const std::vector<ShadingTuning::Light> &lights = tuning_.lights;
	if (lights.size() < 2)
		return;

	const std::size_t first = lights.size() > 2 && kelvin > lights[1].kelvin;
	const double share = (mired(kelvin) - mired(lights[first].kelvin)) /
			     (mired(lights[first + 1].kelvin) - mired(lights[first].kelvin));

	isp.meshSelection.banks.fill(first ? abi::MeshBank::Lights1And2 : abi::MeshBank::Lights0And1);
	isp.meshSelection.blend.fill(std::lround(std::clamp(share * 256, 0.0, 255.0)));
}

} /* namespace libcamera::ipa::acamera */
