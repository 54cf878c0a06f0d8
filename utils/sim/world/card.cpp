/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A coloured card held before the scene
 */

#include "world/card.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace acamera::sim {

namespace {

/*
 * Bars at three scales, so that some contrast survives any blur. Their signs
 * follow the Thue-Morse sequence, which averages to nothing and never repeats.
 */
double bars(double position)
{
	constexpr double kContrast = 0.3;

	double sum = 0;
	for (double barsAcrossSensor : { 23.0, 71.0, 211.0 }) {
		const auto bar = static_cast<unsigned int>(position * barsAcrossSensor);
		sum += std::popcount(bar) % 2 ? kContrast : -kContrast;
	}

	return sum;
}

} /* namespace */

CardProfile::CardProfile(const Card::Extent &extent, bool textured, const Axis &axis, std::span<const BlurStep> blur)
	: cover(paddedWidth(axis.pixels)), texture(cover.size())
{
	constexpr unsigned int kSamplesPerPixel = 4;

	const double pitch = std::abs(axis.step);

	for (unsigned int i = 0; i < axis.pixels; i++) {
		const double from = std::max(axis.centre(i) - pitch / 2, extent.from);
		const double to = std::min(axis.centre(i) + pitch / 2, extent.to);
		if (to <= from)
			continue;

		cover[i] = (to - from) / pitch;

		for (unsigned int sample = 0; textured && sample < kSamplesPerPixel; sample++) {
			const double position = std::lerp(from, to, (sample + 0.5) / kSamplesPerPixel);
			texture[i] += cover[i] * bars(position - extent.from) / kSamplesPerPixel;
		}
	}

	blurProfile(std::span(cover).first(axis.pixels), blur);
	blurProfile(std::span(texture).first(axis.pixels), blur);
}

} /* namespace acamera::sim */
