/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Sharpness from the focus zones
 */

#include "ipa/core/af/focus_meter.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace acamera::core {

namespace {

/* In shares of the picture. The rim counts a little, for when the middle is blank. */
constexpr double kCentreSpread = 0.13;
constexpr double kRimWeight = 0.01;

/* Rows darker than this share of the mean intensity are mostly noise, and count less. */
constexpr double kDarkRowShare = 0.05;

/* A zone that a window only grazes would speak mostly of something else. */
constexpr double kCoverPower = 3.0;

} /* namespace */

void FocusMeter::configure(const Configuration &configuration, const std::vector<double> &table)
{
	geometry_ = configuration.sensor.geometry();
	window_ = FocusWindow(configuration);
	automatic_.resize(window_.zones());
	weights_.resize(window_.zones());

	const double pictureWidth = 1.0 * geometry_.size.width / geometry_.ispWidth;

	for (std::size_t zone = 0; zone < window_.zones(); zone++) {
		const FocusWindow::Span &column = window_.columns()[zone % window_.columns().size()];
		const double x = column.middle() / pictureWidth;
		const double y = window_.rows()[zone / window_.columns().size()].middle();

		/* The step from the picture into the rows' padding is an edge that is always sharp. */
		const bool padded = pictureWidth < 1 && column.to > pictureWidth - 4.0 / geometry_.ispWidth;

		if (!window_.pixels(zone) || padded)
			automatic_[zone] = 0.0;
		else if (table.empty())
			automatic_[zone] = kRimWeight + std::exp(-(std::pow(x - 0.5, 2) + std::pow(y - 0.5, 2)) /
								 (2 * kCentreSpread * kCentreSpread));
		else
			automatic_[zone] = 1e-6 + table[static_cast<std::size_t>(y * kTableSide) * kTableSide +
							static_cast<std::size_t>(x * kTableSide)];
	}

	use(automatic_);
}

void FocusMeter::aim(std::span<const Rectangle> windows)
{
	const Rectangle &crop = geometry_.analogCrop;
	const double across = 1.0 * geometry_.size.width / geometry_.ispWidth / crop.width;
	const double down = 1.0 / crop.height;

	Weights weights(window_.zones());
	for (const Rectangle &window : windows) {
		for (std::size_t zone = 0; zone < window_.zones(); zone++) {
			if (!automatic_[zone])
				continue;

			const FocusWindow::Span &column = window_.columns()[zone % window_.columns().size()];
			const FocusWindow::Span &row = window_.rows()[zone / window_.columns().size()];
			const double cover =
				column.overlap(window.x * across, (1.0 * window.x + window.width) * across) *
				row.overlap(window.y * down, (1.0 * window.y + window.height) * down) /
				(column.length() * row.length());

			weights[zone] = std::max(weights[zone], std::pow(cover, kCoverPower));
		}
	}

	use(std::ranges::any_of(weights, [](double weight) { return weight > 0; }) ? weights : automatic_);
}

void FocusMeter::use(const Weights &weights)
{
	const double total = std::accumulate(weights.begin(), weights.end(), 0.0);

	row_ = 0.0;
	for (std::size_t zone = 0; zone < window_.zones(); zone++) {
		weights_[zone] = total > 0 ? weights[zone] / total : 0.0;
		row_ += weights_[zone] * window_.rows()[zone / window_.columns().size()].middle();
	}
}

Sharpness FocusMeter::measure(std::span<const FocusZone> zones, double gain) const
{
	if (zones.size() != window_.zones())
		return {};

	double allIntensity = 0.0;
	for (std::size_t zone = 0; zone < window_.zones(); zone++)
		allIntensity += weights_[zone] * zones[zone].intensity;
	if (!(allIntensity > 0))
		return {};

	Sharpness result{ .pattern = std::vector<float>(zones.size()) };
	double levelSum = 0.0;
	double noiseSquares = 0.0;

	/* Each row is divided by its own intensity, so that bands of flicker cancel. */
	for (std::size_t first = 0; first < window_.zones(); first += window_.columns().size()) {
		double weights = 0.0;
		double intensity = 0.0;
		double levels = 0.0;

		for (std::size_t zone = first; zone < first + window_.columns().size(); zone++) {
			weights += weights_[zone];
			intensity += weights_[zone] * zones[zone].intensity;
			levels += result.pattern[zone] =
				weights_[zone]
					? weights_[zone] * std::sqrt(zones[zone].intensity / window_.pixels(zone))
					: 0.0;
		}

		for (std::size_t zone = first; levels > 0 && zone < first + window_.columns().size(); zone++) {
			const double scale = weights / (intensity + kDarkRowShare * allIntensity * weights);

			result.contrast += scale * weights_[zone] * zones[zone].edges;
			levelSum += scale * result.pattern[zone] * window_.pixels(zone);
			noiseSquares += std::pow(scale * weights_[zone], 2) * zones[zone].intensity;
			result.pattern[zone] *= weights / levels;
		}
	}

	result.noisiness = gain * levelSum;
	result.pixels = levelSum * levelSum / noiseSquares;

	return result;
}

} /* namespace acamera::core */
