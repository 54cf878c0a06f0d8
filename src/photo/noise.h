/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Measuring the noise in a picture, by brightness and by frequency
 */

#pragma once

#include <array>

#include "photo/plane.h"

namespace acamera::photo {

inline constexpr int kBlock = 8;
inline constexpr int kBands = 6;

/* The band of a coefficient of the 8x8 cosine transform, from the lowest frequencies up. */
constexpr int bandOf(int u, int v)
{
	return std::min((u + v - 1) / 2, kBands - 1);
}

/* A coefficient's variance is byBand times the level at its luma. For white noise it equals a sample's. */
struct Noise {
	static constexpr int kBins = 16;

	float levelAt(float luma) const
	{
		const float position = std::clamp(luma * kBins / 256 - 0.5f, 0.0f, kBins - 1.001f);
		const int bin = position;

		return byLuma[bin] + (byLuma[bin + 1] - byLuma[bin]) * (position - bin);
	}

	/* Of a sample, where the level is 1. */
	float variance() const;
	/* The share of the samples that are independent: 1 for white noise. */
	float bandwidth() const;
	void scale(float factor);

	std::array<float, kBins> byLuma; /* 1 at the typical brightness. */
	std::array<float, kBands> byBand;
};

enum class Spectrum : uint8_t {
	Broad, /* What is far stronger at low frequencies than at high ones is taken for texture. */
	Any, /* Compression, denoising and enlarging leave noise with next to no high frequencies. */
};

/* `lumaCells` is the luma at a quarter of the plane's size. */
Noise measureNoise(const FloatPlane &plane, const FloatPlane &lumaCells, Spectrum spectrum = Spectrum::Broad);
/* For the next level of a pyramid, where texture is harder to tell from noise. */
Noise measureCoarserNoise(const FloatPlane &plane, const FloatPlane &lumaCells, const Noise &finer);

} /* namespace acamera::photo */
