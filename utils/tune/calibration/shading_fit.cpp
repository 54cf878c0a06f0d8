/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Fit shading tables to flat fields
 */

#include "tune/calibration/fits.h"
#include "tune/calibration/least_squares.h"

namespace acamera::tune::calibration {

namespace {

/* The width, in cells, over which noise and the wall's texture are averaged. */
constexpr double kSmoothing = 3.0;
constexpr double kMinLevel = 1e-4;

Point placeOf(unsigned int cell)
{
	const unsigned int row = cell / Shot::kColumns;

	return { (cell % Shot::kColumns + 0.5) / Shot::kColumns, (row + 0.5) / Shot::kRows };
}

/* By a local quadratic, which unlike a mean is right at the frame's edge. */
double smoothedLevel(const std::vector<Rgb> &cells, std::size_t colour, Point node)
{
	LeastSquares fit(6);

	for (unsigned int cell = 0; cell < cells.size(); cell++) {
		const double x = (placeOf(cell) - node).real() * Shot::kColumns / kSmoothing;
		const double y = (placeOf(cell) - node).imag() * Shot::kRows / kSmoothing;

		if (x * x + y * y < 12)
			fit.add({ 1, x, y, x * x, x * y, y * y }, std::log(cells[cell][colour]),
				std::exp(-(x * x + y * y) / 2));
	}

	return std::exp(fit.solve()[0]);
}

} /* namespace */

ShadingFit::ShadingFit(const Shots &flats)
{
	std::vector<Rgb> cells(Shot::kColumns * Shot::kRows);
	for (const auto &[shot, black] : flats) {
		for (std::size_t cell = 0; cell < cells.size(); cell++) {
			for (std::size_t colour = 0; colour < gains.size(); colour++)
				cells[cell][colour] +=
					std::max(aboveBlack(shot->cells[cell].mean, black)[colour], kMinLevel);
		}
	}

	Rgb peak;
	for (std::size_t colour = 0; colour < gains.size(); colour++) {
		std::vector<double> &table = gains[colour];

		for (int row = 0; row < kSide; row++) {
			for (int column = 0; column < kSide; column++)
				table.push_back(smoothedLevel(cells, colour, Point(column, row) / (kSide - 1.0)));
		}

		peak[colour] = std::ranges::max(table);
		for (double &gain : table)
			gain = peak[colour] / gain;
	}

	white = { peak[0] / peak[1], peak[2] / peak[1] };

	for (unsigned int cell = 0; cell < cells.size(); cell++) {
		const Rgb gain = gainAt(placeOf(cell).real(), placeOf(cell).imag());
		for (std::size_t colour = 0; colour < gains.size(); colour++)
			worstError =
				std::max(worstError, std::abs(cells[cell][colour] * gain[colour] / peak[colour] - 1));
	}
}

Rgb ShadingFit::gainAt(double x, double y) const
{
	const int left = std::min(static_cast<int>(x * (kSide - 1)), kSide - 2);
	const int top = std::min(static_cast<int>(y * (kSide - 1)), kSide - 2);
	const double right = x * (kSide - 1) - left;

	Rgb gain;
	for (std::size_t colour = 0; colour < gains.size(); colour++) {
		const double *above = &gains[colour][top * kSide + left];
		gain[colour] = std::lerp(std::lerp(above[0], above[1], right),
					 std::lerp(above[kSide], above[kSide + 1], right), y * (kSide - 1) - top);
	}

	return gain;
}

} /* namespace acamera::tune::calibration */
