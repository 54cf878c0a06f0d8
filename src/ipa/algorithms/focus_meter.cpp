/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Sharpness from the focus zones
 */

#include "ipa/algorithms/focus_meter.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace libcamera::ipa::acamera {

namespace {

constexpr unsigned int kSide = c55::kZonesPerSide;

/* In shares of the picture. The rim counts a little, for when the middle is blank. */
constexpr double kCentreSpread = 0.13;
constexpr double kRimWeight = 0.01;

/* Rows darker than this share of the mean intensity are mostly noise, and count less. */
constexpr double kDarkRowShare = 0.05;

/* A zone that a window only grazes would speak mostly of something else. */
constexpr double kCoverPower = 3.0;

} /* namespace */

void FocusMeter::configure(const Geometry &geometry, const FocusWindow &window, const std::vector<double> &table)
{
	geometry_ = geometry;
	window_ = window;

	const double pictureWidth = 1.0 * geometry.size.width / geometry.ispWidth;

	for (unsigned int zone = 0; zone < c55::kZones; zone++) {
		const FocusWindow::Span &column = window.columns()[zone % kSide];
		const double x = column.middle() / pictureWidth;
		const double y = window.rows()[zone / kSide].middle();

		/* The step from the picture into the rows' padding is an edge that is always sharp. */
		const bool padded = pictureWidth < 1 && column.to > pictureWidth - 4.0 / geometry.ispWidth;

		if (!window.pixels(zone) || padded)
			automatic_[zone] = 0.0;
		else if (table.empty())
			automatic_[zone] = kRimWeight + std::exp(-(std::pow(x - 0.5, 2) + std::pow(y - 0.5, 2)) /
								 (2 * kCentreSpread * kCentreSpread));
		else
			automatic_[zone] = 1e-6 + table[static_cast<unsigned int>(y * kSide) * kSide +
							static_cast<unsigned int>(x * kSide)];
	}

	use(automatic_);
}

void FocusMeter::aim(std::span<const Rectangle> windows)
{
	const Rectangle &crop = geometry_.analogCrop;
	const double across = 1.0 * geometry_.size.width / geometry_.ispWidth / crop.width;
	const double down = 1.0 / crop.height;

	Weights weights{};
	for (const Rectangle &window : windows) {
		for (unsigned int zone = 0; zone < c55::kZones; zone++) {
			if (!automatic_[zone])
				continue;

			const FocusWindow::Span &column = window_.columns()[zone % kSide];
			const FocusWindow::Span &row = window_.rows()[zone / kSide];
			const double cover =
				column.overlap(window.x * across, (1.0 * window.x + window.width) * across) *
				row.overlap(window.y * down, (1.0 * window.y + window.height) * down) /
				(column.length() * row.length());

			weights[zone] = std::max(weights[zone], std::pow(cover, kCoverPower));
		}
	}

	use(*std::max_element(weights.begin(), weights.end()) > 0 ? weights : automatic_);
}

void FocusMeter::use(const Weights &weights)
{
	const double total = std::accumulate(weights.begin(), weights.end(), 0.0);

	row_ = 0.0;
	for (unsigned int zone = 0; zone < c55::kZones; zone++) {
		weights_[zone] = total > 0 ? weights[zone] / total : 0.0;
		row_ += weights_[zone] * window_.rows()[zone / kSide].middle();
	}
}

Sharpness FocusMeter::measure(std::span<const c55::FocusZone> zones, double gain) const
{
	double allIntensity = 0.0;
	for (unsigned int zone = 0; zone < c55::kZones; zone++)
		allIntensity += weights_[zone] * zones[zone].intensity;
	if (!(allIntensity > 0))
		return {};

	Sharpness result;
	double levelSum = 0.0;
	double noiseSquares = 0.0;

	/* Each row is divided by its own intensity, so that bands of flicker cancel. */
	for (unsigned int first = 0; first < c55::kZones; first += kSide) {
		double weights = 0.0;
		double intensity = 0.0;
		double levels = 0.0;

		for (unsigned int zone = first; zone < first + kSide; zone++) {
			weights += weights_[zone];
			intensity += weights_[zone] * zones[zone].intensity;
			levels += result.pattern[zone] =
				weights_[zone]
					? weights_[zone] * std::sqrt(zones[zone].intensity / window_.pixels(zone))
					: 0.0;
		}

		for (unsigned int zone = first; levels > 0 && zone < first + kSide; zone++) {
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

} /* namespace libcamera::ipa::acamera */
