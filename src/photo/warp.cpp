/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Redrawing a frame from the reference's point of view
 */

#include "photo/warp.h"

#include <cmath>
#include <numbers>

#include "base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "photo/warp.cpp"
#include <hwy/foreach_target.h>

#include "photo/simd-inl.h"

HWY_BEFORE_NAMESPACE();

namespace acamera::photo::HWY_NAMESPACE {

namespace {

/* One shift serves a tile, which is out by 0.06 pixel at its rim for each degree of roll. */
constexpr int kTile = 8;
constexpr int kTaps = 6;
constexpr int kPhases = 64;

using Filters = std::array<std::array<float, kTaps>, kPhases>;

Filters lanczosFilters()
{
	const auto sinc = [](double x) {
		return x == 0.0 ? 1.0 : std::sin(std::numbers::pi * x) / (std::numbers::pi * x);
	};
	Filters filters;

	for (int phase = 0; phase < kPhases; phase++) {
		double sum = 0.0;
		for (int tap = 0; tap < kTaps; tap++) {
			const double distance = tap - 2 - 1.0 * phase / kPhases;
			sum += filters[phase][tap] = sinc(distance) * sinc(distance / 3);
		}
		for (float &tap : filters[phase])
			tap /= sum;
	}

	return filters;
}

/* Writes one row of tiles. `scale` is luma pixels to a sample. */
void warpTiles(const BytePlane &in, const Motion &motion, int scale, int top, BytePlane &out)
{
	static const Filters filters = lanczosFilters();
	const int rows = std::min(kTile, in.height() - top);

	for (int left = 0; left < in.width(); left += kTile) {
		const Point shift = motion.shiftAt({ (left + kTile / 2.0) * scale, (top + kTile / 2.0) * scale });
		const int x =
			std::lround((std::clamp<double>(left + shift.x / scale, -kTile, in.width()) + kTile) * kPhases);
		const int y =
			std::lround((std::clamp<double>(top + shift.y / scale, -kTile, in.height()) + kTile) * kPhases);
		const auto &across = filters[x % kPhases];
		const auto &down = filters[y % kPhases];

		for (int lane = 0; lane < kTile; lane += kLanes) {
			FloatVector lines[kTile + kTaps - 1];

			for (int line = 0; line < kTile + kTaps - 1; line++) {
				const uint8_t *from =
					in.row(y / kPhases - kTile - 2 + line) + x / kPhases - kTile - 2 + lane;
				FloatVector sum = splat(0.0f);
#pragma GCC unroll 6
				for (int tap = 0; tap < kTaps; tap++)
					sum = hn::MulAdd(load(from + tap), splat(across[tap]), sum);
				lines[line] = sum;
			}

			for (int row = 0; row < rows; row++) {
				FloatVector sum = splat(0.0f);
#pragma GCC unroll 6
				for (int tap = 0; tap < kTaps; tap++)
					sum = hn::MulAdd(lines[row + tap], splat(down[tap]), sum);
				store(sum, out.row(top + row) + left + lane);
			}
		}
	}

	for (int row = 0; row < rows; row++)
		out.extend(top + row);
}

void warpPlane(Workers &workers, const BytePlane &in, const Motion &motion, int scale, BytePlane &out)
{
	workers.forEach((in.height() + kTile - 1) / kTile,
			[&](int index) { warpTiles(in, motion, scale, index * kTile, out); });
}

} /* namespace */

} /* namespace acamera::photo::HWY_NAMESPACE */

HWY_AFTER_NAMESPACE();

#if HWY_ONCE

namespace acamera::photo {

HWY_EXPORT(warpPlane);

Planar warp(Workers &workers, const Planar &frame, const Motion &motion)
{
	Planar warped;

	for (const Channel channel : kChannels) {
		warped[channel] = BytePlane(frame[channel].width(), frame[channel].height());
		HWY_DYNAMIC_DISPATCH(warpPlane)
		(workers, frame[channel], motion, channel == Luma ? 1 : 2, warped[channel]);
	}

	return warped;
}

FloatPlane unseenCells(Workers &workers, const Motion &motion, int width, int height)
{
	const int columns = (width + kCell - 1) / kCell;

	/* The rim is what a map reaches once it is expanded to pixels. */
	const auto seen = [&](int column, int row) {
		const auto corner = [&](double x, double y) {
			return Point{ std::clamp<double>(x * kCell, 0, width),
				      std::clamp<double>(y * kCell, 0, height) };
		};
		return motion.sees(corner(column - 0.75, row - 0.75)) && motion.sees(corner(column + 1.75, row + 1.75));
	};

	/* What was seen is convex, so each row is searched from its ends. */
	return workers.makePlane(columns, (height + kCell - 1) / kCell, [&](int y, float *out) {
		int left = 0;
		for (; left < columns && !seen(left, y); left++)
			out[left] = 1.0f;
		for (int right = columns - 1; right > left && !seen(right, y); right--)
			out[right] = 1.0f;
	});
}

} /* namespace acamera::photo */

#endif
