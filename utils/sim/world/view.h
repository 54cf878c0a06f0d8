/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Where the pixels of a frame lie on the sensor, and rows of them
 */

#pragma once

#include <cstddef>
#include <vector>

#include "base/plane.h"
#include "softisp/image.h"

namespace acamera::sim {

/* Positions are shares of the active area's width or height. */
struct Axis {
	double centre(unsigned int pixel) const { return start + (pixel + 0.5) * step; }

	bool operator==(const Axis &) const = default;

	unsigned int pixels = 0;
	double start = 0;
	double step = 0; /* Negative when flipped. */
};

struct View {
	base::Size size() const { return { x.pixels, y.pixels }; }

	bool operator==(const View &) const = default;

	Axis x;
	Axis y;
	softisp::BayerOrder order = softisp::BayerOrder::RGGB;
	unsigned int binning = 1;
};

/* Rows are padded to a whole number of these, so that vector loops need no tail. */
inline constexpr std::size_t kMaxLanes = 16;

constexpr std::size_t paddedWidth(std::size_t width)
{
	return (width + kMaxLanes - 1) / kMaxLanes * kMaxLanes;
}

using Plane = base::Plane<float>;
static_assert(std::size_t{ Plane::kMargin } >= kMaxLanes);

} /* namespace acamera::sim */
