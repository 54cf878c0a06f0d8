/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Where the focus zones lie in the frame
 */

#include "ipa/core/common/focus_window.h"

#include <algorithm>
#include <cmath>

namespace acamera::core {

namespace {

/* No level is beyond white, but damaged statistics may say so. */
constexpr double kMaxSquare = 1e3;

FocusWindow::Spans divide(unsigned int window, unsigned int frame, unsigned int zones)
{
	FocusWindow::Spans spans(zones);
	for (unsigned int i = 0; i < zones; i++)
		spans[i] = { std::min(1.0 * i * window / zones / frame, 1.0),
			     std::min((i + 1.0) * window / zones / frame, 1.0) };

	return spans;
}

/* Resamples each row to so many even steps of the frame, and returns the result transposed. */
std::vector<float> resampleRows(const std::vector<float> &values, const FocusWindow::Spans &spans, unsigned int steps)
{
	const std::size_t rows = values.size() / spans.size();
	std::vector<float> result(steps * rows);

	for (unsigned int to = 0; to < steps; to++) {
		const double left = 1.0 * to / steps;
		const double right = std::min((to + 1.0) / steps, spans.back().to);

		for (std::size_t from = 0; from < spans.size(); from++) {
			const float weight = spans[from].overlap(left, right) / (right - left);
			for (std::size_t row = 0; weight > 0 && row < rows; row++)
				result[to * rows + row] += weight * values[row * spans.size() + from];
		}
	}

	return result;
}

} /* namespace */

double FocusWindow::Span::overlap(double otherFrom, double otherTo) const
{
	return std::max(std::min(to, otherTo) - std::max(from, otherFrom), 0.0);
}

FocusWindow::FocusWindow(const Configuration &configuration)
{
	const Geometry &geometry = configuration.sensor.geometry();
	const StatisticsLayout &layout = configuration.isp.statistics;
	const Size frame{ geometry.ispWidth, geometry.size.height };
	const Size window = layout.focusWindow.value_or(frame);

	columns_ = divide(window.width, frame.width, layout.focusGrid.width);
	rows_ = divide(window.height, frame.height, layout.focusGrid.height);

	for (const Span &row : rows_) {
		for (const Span &column : columns_)
			pixels_.push_back(column.length() * row.length() * (1.0 * frame.width * frame.height));
	}
}

std::vector<float> FocusWindow::frameLevels(std::span<const FocusZone> zones, Size grid) const
{
	/* The window must reach the middle of the grid's last zones. */
	if (zones.empty() || zones.size() != pixels_.size() || columns_.back().to <= 1 - 0.5 / grid.width ||
	    rows_.back().to <= 1 - 0.5 / grid.height)
		return {};

	std::vector<float> squares(zones.size());
	for (std::size_t zone = 0; zone < zones.size(); zone++)
		squares[zone] = std::min(zones[zone].intensity / std::max(pixels_[zone], 1.0), kMaxSquare);

	std::vector<float> levels = resampleRows(resampleRows(squares, columns_, grid.width), rows_, grid.height);
	for (float &level : levels)
		level = std::sqrt(level);

	return levels;
}

} /* namespace acamera::core */
