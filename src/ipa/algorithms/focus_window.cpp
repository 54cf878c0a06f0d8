/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Where the focus zones lie in the frame
 */

#include "ipa/algorithms/focus_window.h"

#include <algorithm>
#include <cmath>

namespace libcamera::ipa::acamera {

namespace {

constexpr unsigned int kSide = c55::kZonesPerSide;

/* Then the window reaches into the last zone of the frame. */
constexpr double kMinCover = 1 - 0.5 / kSide;

FocusWindow::Spans divide(unsigned int window, unsigned int frame)
{
	FocusWindow::Spans spans;
	for (unsigned int i = 0; i < kSide; i++)
		spans[i] = { std::min(1.0 * i * window / kSide / frame, 1.0),
			     std::min((i + 1.0) * window / kSide / frame, 1.0) };

	return spans;
}

/* Resamples each row to even steps of the frame, and returns the result transposed. */
std::array<float, c55::kZones> resampleRows(const std::array<float, c55::kZones> &values,
					    const FocusWindow::Spans &spans)
{
	std::array<float, c55::kZones> result{};

	for (unsigned int to = 0; to < kSide; to++) {
		const double left = 1.0 * to / kSide;
		const double right = std::min((to + 1.0) / kSide, spans.back().to);

		for (unsigned int from = 0; from < kSide; from++) {
			const float weight = spans[from].overlap(left, right) / (right - left);
			for (unsigned int row = 0; weight > 0 && row < kSide; row++)
				result[to * kSide + row] += weight * values[row * kSide + from];
		}
	}

	return result;
}

} /* namespace */

double FocusWindow::Span::overlap(double otherFrom, double otherTo) const
{
	return std::max(std::min(to, otherTo) - std::max(from, otherFrom), 0.0);
}

FocusWindow::FocusWindow(const Geometry &geometry, Size window)
	: columns_(divide(window.width, geometry.ispWidth)), rows_(divide(window.height, geometry.size.height)),
	  framePixels_(1.0 * geometry.ispWidth * geometry.size.height),
	  coversFrame_(std::min(columns_.back().to, rows_.back().to) > kMinCover)
{
}

double FocusWindow::pixels(unsigned int zone) const
{
	return columns_[zone % kSide].length() * rows_[zone / kSide].length() * framePixels_;
}

std::optional<std::array<float, c55::kZones>> FocusWindow::frameLevels(std::span<const c55::FocusZone> zones) const
{
	if (!coversFrame_)
		return std::nullopt;

	std::array<float, c55::kZones> squares;
	for (unsigned int zone = 0; zone < c55::kZones; zone++)
		squares[zone] = std::min(zones[zone].intensity / std::max(pixels(zone), 1.0), 1e15);

	std::array<float, c55::kZones> levels = resampleRows(resampleRows(squares, columns_), rows_);
	for (float &level : levels)
		level = std::sqrt(level) / (1 << c55::kRawBits);

	return levels;
}

} /* namespace libcamera::ipa::acamera */
