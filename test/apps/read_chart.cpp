/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * read-chart: measure the patches in a picture of the ColorChecker scene
 */

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <iostream>
#include <stdexcept>

#include "base/colour_difference.h"
#include "imageio/colorchecker.h"
#include "imageio/picture.h"

namespace {

using namespace acamera::base;
using namespace acamera::imageio;

/* The chart fills the sensor, and a picture of another shape shows its middle. */
constexpr double kSensorAspect = 16.0 / 9.0;
constexpr double kSampledShare = 0.5;

/* The pixels in the middle of a cell, when the whole chart is `chart` pixels long. */
std::pair<int, int> middleOfCell(unsigned int cell, unsigned int cells, double chart, unsigned int pixels)
{
	const double pitch = chart / cells;
	const double centre = (cell + 0.5) * pitch - (chart - pixels) / 2;
	const auto bounded = [&](double position) { return std::clamp<int>(std::lround(position), 0, pixels); };

	return { bounded(centre - pitch * kSampledShare / 2), bounded(centre + pitch * kSampledShare / 2) };
}

/* Nothing if the patch is out of view. */
std::optional<LinearSrgb> readPatch(const Picture &picture, unsigned int patch)
{
	const auto [width, height] = picture.size;
	const double chartWidth = std::max<double>(width, height * kSensorAspect);
	const auto [left, right] = middleOfCell(patch % kChartColumns, kChartColumns, chartWidth, width);
	const auto [top, bottom] = middleOfCell(patch / kChartColumns, kChartRows, chartWidth / kSensorAspect, height);
	if (left == right || top == bottom)
		return std::nullopt;

	LinearSrgb mean{};
	for (int y = top; y < bottom; y++) {
		for (int x = left; x < right; x++) {
			for (unsigned int colour = 0; colour < mean.size(); colour++)
				mean[colour] += picture.row(y)[x][colour] / ((right - left) * (bottom - top));
		}
	}

	return mean;
}

} /* namespace */

int main(int argc, char **argv)
try {
	if (argc != 2 && argc != 3) {
		std::cerr << "usage: read-chart PICTURE [REFERENCE]\n"
			  << "Prints a line for each patch in view: its number, L*, chroma, and CIEDE2000\n"
			  << "from that patch in the reference picture, or else from its published colour.\n";
		return 2;
	}

	const Picture picture = read(argv[1]);
	const std::optional<Picture> reference = argc == 3 ? std::optional(read(argv[2])) : std::nullopt;

	std::cout << std::fixed << std::setprecision(2);
	for (unsigned int patch = 0; patch < kChartPatches; patch++) {
		const std::optional<LinearSrgb> seen = readPatch(picture, patch);
		const std::optional<LinearSrgb> expected =
			reference ? readPatch(*reference, patch) : chartColour(patch);
		if (!seen || !expected)
			continue;

		const Lab lab = toLab(*seen);
		std::cout << patch << ' ' << lab[0] << ' ' << std::hypot(lab[1], lab[2]) << ' '
			  << deltaE2000(lab, toLab(*expected)) << '\n';
	}

	return 0;
} catch (const std::exception &exception) {
	std::cerr << "read-chart: " << exception.what() << '\n';
	return 1;
}
