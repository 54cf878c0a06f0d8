/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The vector loops of the simulated camera
 */

#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

/* Every row must have room for paddedWidth(width) samples. */
namespace acamera::sim::kernels {

/* For the even columns of a Bayer row, and for the odd ones. */
using Pair = std::array<float, 2>;
using ThreeRows = std::array<const float *, 3>;

void weightedSum(const ThreeRows &rows, const std::array<Pair, 3> &weights, std::size_t width, float *out);

/* out = middle + weight * (first - 2 * middle + last) */
void smooth(const ThreeRows &rows, float weight, std::size_t width, float *out);

/* Both patterns are the product of a profile across and a value for the row. */
struct CardRow {
	const float *coverAcross;
	const float *textureAcross;
	float cover;
	float texture;
	Pair colour;
};

void overlayCard(const CardRow &card, std::size_t width, float *row);

/* With r the squared distance from the axis, the gain is (1 + tint * r) / (1 + falloff * r)^2. */
struct ShadingRow {
	const float *squaredAcross;
	float squaredDown;
	float falloff;
	Pair tint;
};

void shade(const ShadingRow &shading, std::size_t width, float *row);

struct Conversion {
	float electronsPerSignal;
	float fullWellElectrons;
	/* Of the noise, in electrons squared. */
	float variancePerElectron;
	float darkVariance;
	float codesPerElectron;
	float blackCode;
	float whiteCode;
	uint64_t noiseKey;
};

void convert(const float *signal, const Conversion &conversion, std::size_t width, uint16_t *codes);

} /* namespace acamera::sim::kernels */
