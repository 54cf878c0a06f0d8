/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Fit white and a colour matrix to a shot of a ColorChecker
 */

#include <numeric>

#include "base/colour_difference.h"
#include "tune/calibration/fits.h"
#include "tune/calibration/least_squares.h"
#include "tune/error.h"

namespace acamera::tune::calibration {

namespace {

constexpr unsigned int kWhitePatch = 18;
constexpr unsigned int kMinPatches = 16;
constexpr unsigned int kIterations = 30;
constexpr double kGreyCard = 0.18;

/* The six coefficients off the diagonal, and the logarithm of the exposure's factor. */
using Parameters = std::array<double, 7>;

struct Pair {
	Rgb seen;
	base::Lab known;
};

/* Rows sum to 1, so that grey stays grey. */
core::ColourMatrix matrixOf(const Parameters &p)
{
	return { 1 - p[0] - p[1], p[0], p[1], p[2], 1 - p[2] - p[3], p[3], p[4], p[5], 1 - p[4] - p[5] };
}

base::Lab render(const Parameters &parameters, const Rgb &seen)
{
	const core::ColourMatrix matrix = matrixOf(parameters);

	Rgb colour;
	for (std::size_t row = 0; row < colour.size(); row++)
		colour[row] =
			std::exp(parameters[6]) * std::inner_product(seen.begin(), seen.end(), &matrix[3 * row], 0.0);

	return base::toLab(colour);
}

/* Gauss-Newton in Lab, with each patch weighted so that the sum is of delta E 2000 itself. */
void improve(Parameters &parameters, const std::vector<Pair> &pairs)
{
	constexpr double kNudge = 1e-5;
	constexpr double kDamping = 0.7;

	LeastSquares fit(parameters.size());

	for (const auto &[seen, known] : pairs) {
		const base::Lab now = render(parameters, seen);
		const double square = std::pow(std::hypot(now[0] - known[0], now[1] - known[1], now[2] - known[2]), 2);
		const double weight = (base::deltaE2000(now, known) + 0.1) / (square + 0.1);

		std::array<Parameters, 3> slopes;
		for (std::size_t i = 0; i < parameters.size(); i++) {
			Parameters nudged = parameters;
			nudged[i] += kNudge;
			for (std::size_t axis = 0; axis < slopes.size(); axis++)
				slopes[axis][i] = (render(nudged, seen)[axis] - now[axis]) / kNudge;
		}

		for (std::size_t axis = 0; axis < slopes.size(); axis++)
			fit.add(slopes[axis], known[axis] - now[axis], weight);
	}

	const std::vector<double> step = fit.solve();
	for (std::size_t i = 0; i < parameters.size(); i++)
		parameters[i] += kDamping * step[i];
}

} /* namespace */

ColourFit::ColourFit(const ShotAndBlack &chart, const ShadingFit *shading)
{
	const Shot &shot = *chart.shot;
	std::vector<Pair> pairs;
	Rgb greys{};
	double greyReflectance = 0.0;

	for (unsigned int index = 0; index < imageio::kChartPatches; index++) {
		const Patch &patch = (*shot.chart)[index];
		if (patch.clipped)
			continue;

		const Rgb gain = shading ? shading->gainAt(patch.centre.real() / shot.quads.width,
							   patch.centre.imag() / shot.quads.height)
					 : Rgb{ 1, 1, 1 };
		Pair &pair = pairs.emplace_back(
			Pair{ aboveBlack(patch.levels, chart.black), base::toLab(imageio::chartColour(index)) });

		/* The white patch is a little yellow. */
		for (std::size_t colour = 0; colour < greys.size(); colour++) {
			pair.seen[colour] *= gain[colour];
			greys[colour] += index > kWhitePatch ? pair.seen[colour] : 0.0;
		}
		greyReflectance += index > kWhitePatch ? imageio::chartColour(index)[1] : 0.0;
	}

	patches = pairs.size();
	if (patches < kMinPatches)
		throw Error(shot.title,
			    std::to_string(imageio::kChartPatches - patches) + " patches are clipped; expose it less");
	if (std::ranges::min(greys) <= 0)
		throw Error(shot.title, "the grey patches are no brighter than black");

	white = { greys[0] / greys[1], greys[2] / greys[1] };
	greyCardLevel = kGreyCard * greys[1] / greyReflectance / (1 - chart.black[1]);

	for (Pair &pair : pairs) {
		for (std::size_t colour = 0; colour < greys.size(); colour++)
			pair.seen[colour] *= greyReflectance / greys[colour];
	}

	Parameters parameters{};
	for (unsigned int i = 0; i < kIterations; i++)
		improve(parameters, pairs);

	matrix = matrixOf(parameters);
	for (const auto &[seen, known] : pairs) {
		const double error = base::deltaE2000(render(parameters, seen), known);
		meanError += error / patches;
		worstError = std::max(worstError, error);
	}
}

Levels blackFromChart(const Shot &shot)
{
	LeastSquares fit(2);
	for (unsigned int index = kWhitePatch; index < imageio::kChartPatches; index++) {
		const Patch &patch = (*shot.chart)[index];
		const double reflectance = imageio::chartColour(index)[1];

		if (!patch.clipped)
			fit.add({ 1, reflectance }, aboveBlack(patch.levels, {})[1], 1 / reflectance);
	}

	double black = fit.solve()[0];
	for (const Shot::Cell &cell : shot.cells)
		black = std::min(black, std::ranges::min(cell.mean));

	Levels levels;
	levels.fill(std::max(black, 0.0));
	return levels;
}

} /* namespace acamera::tune::calibration */
