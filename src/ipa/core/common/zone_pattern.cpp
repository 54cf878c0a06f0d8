/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * How much each part of the picture counts
 */

#include "ipa/core/common/zone_pattern.h"

#include <algorithm>
#include <cmath>

namespace acamera::core {

namespace {

constexpr config::Range kWeights{ 0, kMaxZoneWeight };

std::size_t cellAt(double position, std::size_t cells)
{
	return std::min<std::size_t>(position * cells, cells - 1);
}

double profileAt(const std::vector<double> &profile, double position)
{
	if (profile.empty())
		return kMaxZoneWeight;
	if (profile.size() == 1)
		return profile.front();

	/* Each weight is for the middle of its band. */
	return config::sampleEvenly(profile, (position * profile.size() - 0.5) / (profile.size() - 1));
}

bool hasWeight(const std::vector<double> &weights)
{
	return weights.empty() || *std::max_element(weights.begin(), weights.end()) > 0;
}

} /* namespace */

void ZonePattern::defineSchema(config::Schema &schema)
{
	schema.numbers({ "table", "Weights row by row, for a grid of any size." }, table, kWeights);
	schema.integer({ "columns", "The number of columns in `table`." }, tableColumns, { 1, 64 });
	schema.numbers(
		{ "region",
		  "If there is no `table`: the left, top, width and height that count, as fractions of the picture." },
		region, { 0, 1 });
	schema.numbers({ "horizontal", "If there is no `table` or `region`: weights from left to right." }, horizontal,
		       kWeights);
	schema.numbers({ "vertical", "Weights from top to bottom, which multiply the `horizontal` ones." }, vertical,
		       kWeights);

	schema.require(table.size() % tableColumns == 0, "table",
		       "its length must be a multiple of columns, " + std::to_string(tableColumns));
	schema.require(region.empty() || (region.size() == 4 && region[2] > 0 && region[3] > 0), "region",
		       "expected left, top, and a width and height above 0");
	schema.require(hasWeight(table), "table", "every weight is 0");
	schema.require(hasWeight(horizontal), "horizontal", "every weight is 0");
	schema.require(hasWeight(vertical), "vertical", "every weight is 0");
}

double ZonePattern::weightAt(double x, double y) const
{
	if (!table.empty())
		return table[cellAt(y, table.size() / tableColumns) * tableColumns + cellAt(x, tableColumns)];

	if (!region.empty()) {
		const bool inside =
			x >= region[0] && x < region[0] + region[2] && y >= region[1] && y < region[1] + region[3];
		return inside ? kMaxZoneWeight : 0;
	}

	return profileAt(horizontal, x) * profileAt(vertical, y) / kMaxZoneWeight;
}

ZoneWeights ZonePattern::zoneWeights(Size grid, double pictureShare) const
{
	const auto [columns, rows] = grid;
	constexpr unsigned int kSamples = 16;

	/* Padding is black and would make the scene seem darker, so zones that hold any are left out. */
	std::vector<double> xs;
	for (unsigned int x = 0; x < columns * kSamples; x++) {
		const unsigned int column = x / kSamples;
		if (column + 1.0 <= (columns + 0.02) * pictureShare)
			xs.push_back((x + 0.5) / (columns * kSamples) / pictureShare);
	}

	/* A change of tuning waits for this, so each profile is sampled only once. */
	const bool profiles = table.empty() && region.empty();
	std::vector<double> across(xs.size());
	std::ranges::transform(xs, across.begin(), [&](double x) { return profileAt(horizontal, x); });

	std::vector<double> sums(std::size_t{ columns } * rows);
	for (unsigned int sample = 0; sample < rows * kSamples; sample++) {
		const double y = (sample + 0.5) / (rows * kSamples);
		const double down = profileAt(vertical, y);

		for (std::size_t x = 0; x < xs.size(); x++)
			sums[sample / kSamples * columns + x / kSamples] +=
				profiles ? across[x] * down / kMaxZoneWeight : weightAt(xs[x], y);
	}

	ZoneWeights zones{ grid, std::vector<uint8_t>(sums.size(), kMaxZoneWeight) };

	/* A pattern that misses the picture altogether leaves the even weights. */
	const double peak = sums.empty() ? 0.0 : *std::max_element(sums.begin(), sums.end());
	for (std::size_t zone = 0; peak > 0 && zone < sums.size(); zone++)
		zones.weights[zone] = std::lround(sums[zone] / peak * kMaxZoneWeight);

	return zones;
}

} /* namespace acamera::core */
