/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The frames that a source can give, and the choice between them
 */

#include "pipeline/input/source_mode.h"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace libcamera::acamera {

using namespace std::chrono_literals;

namespace {

/* Thirty frames a second, or the 29.97 of television. */
constexpr utils::Duration kVideoFrameDuration = 33400us;

/* Modes whose views differ by less than this show the same picture. */
constexpr double kViewTolerance = 0.05;

int64_t area(const Size &size)
{
	return static_cast<int64_t>(size.width) * size.height;
}

template<typename Rank> const SourceMode &lowest(std::span<const SourceMode> modes, Rank rank)
{
	return *std::min_element(modes.begin(), modes.end(),
				 [&](const auto &a, const auto &b) { return rank(a) < rank(b); });
}

} /* namespace */

const SourceMode &chooseMode(std::span<const SourceMode> modes, const Size &size)
{
	const auto viewWidth = [&](const SourceMode &mode) {
		return mode.fieldOfView.boundedToAspectRatio(size).width;
	};

	double widestView = 1.0;
	for (const SourceMode &mode : modes)
		widestView = std::max<double>(widestView, viewWidth(mode));

	/* Enough pixels, then video rate, then the widest view, then the least work. */
	return lowest(modes, [&](const SourceMode &mode) {
		const int64_t missingPixels = area(size) - area(size.boundedTo(mode.size));
		const bool slow = mode.minFrameDuration > kVideoFrameDuration;
		const int lostView = (1.0 - viewWidth(mode) / widestView) / kViewTolerance;

		return std::tuple(missingPixels, slow, lostView, area(mode.size), -int(mode.bitDepth));
	});
}

const SourceMode &nearestMode(std::span<const SourceMode> modes, const Size &size)
{
	return lowest(modes, [&](const SourceMode &mode) {
		const double distance =
			std::hypot(double(mode.size.width) - size.width, double(mode.size.height) - size.height);

		return std::tuple(distance, -int(mode.bitDepth));
	});
}

} /* namespace libcamera::acamera */
