/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The colours and layout of the ColorChecker scene
 */

#pragma once

#include <array>
#include <cstdint>

#include "base/srgb.h"

namespace acamera::imageio {

/** The active area is cut into equal cells, each with a patch in its middle. */
inline constexpr unsigned int kChartColumns = 6;
inline constexpr unsigned int kChartRows = 4;
inline constexpr double kChartPatchShare = 0.805; /* Of a cell's width, and of its height. */

/** As X-Rite publishes them, row by row from dark skin to black. */
inline constexpr std::array<std::array<uint8_t, 3>, kChartColumns * kChartRows> kChartSrgb{ {
	{ 115, 82, 68 },   { 194, 150, 130 }, { 98, 122, 157 },
	{ 87, 108, 67 },   { 133, 128, 177 }, { 103, 189, 170 },

	{ 214, 126, 44 },  { 80, 91, 166 },   { 193, 90, 99 },
	{ 94, 60, 108 },   { 157, 188, 64 },  { 224, 163, 46 },

	{ 56, 61, 150 },   { 70, 148, 73 },   { 175, 54, 60 },
	{ 231, 199, 31 },  { 187, 86, 149 },  { 8, 133, 161 },

	{ 243, 243, 242 }, { 200, 200, 200 }, { 160, 160, 160 },
	{ 122, 122, 121 }, { 85, 85, 85 },    { 52, 52, 52 },
} };

inline constexpr unsigned int kChartPatches = kChartSrgb.size();

/** In linear sRGB. */
inline std::array<double, 3> chartColour(unsigned int patch)
{
	const auto linear = [&](unsigned int colour) -> double {
		return base::srgbToLinear(kChartSrgb[patch][colour] / 255.0f);
	};

	return { linear(0), linear(1), linear(2) };
}

} /* namespace acamera::imageio */
