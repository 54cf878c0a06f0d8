/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Where two aligned frames differ by no more than their noise
 */

#include "photo/likeness.h"

#include <cmath>
#include <utility>

namespace acamera::photo {

/*
 * Each channel is tested twice. The mean of the squared differences finds texture that
 * has moved. The square of the mean difference finds a faint, smooth object that is well
 * below the noise of one pixel.
 */

namespace {

/* Rounding and resampling leave this much between frames that have no noise. */
constexpr float kMinLumaVariance = 0.5f;
/* Compression rounds colour more coarsely. */
constexpr float kMinChromaVariance = 1.5f;

/* As ratios to what noise gives on average: where doubt starts, and where it is whole. */
struct Test {
	/* A mean of fewer independent samples strays further. */
	Test widenedFor(const Noise &noise) const
	{
		const float spread = 1 / std::sqrt(noise.bandwidth());
		return { 1 + (from - 1) * spread, 1 + (to - 1) * spread };
	}

	float from;
	float to;
};

constexpr Test kLumaSquares{ 1.45f, 2.3f };
constexpr Test kChromaSquares{ 1.9f, 3.2f };
constexpr Test kMeans{ 4.5f, 10.0f };

/* The variance that white noise keeps through one reduce() and through two. */
constexpr float kKeptOnce = 0.0977f;
constexpr float kKeptTwice = 0.02f;

void square(Workers &workers, FloatPlane &plane)
{
	workers.forStripes(plane.height(), [&](int from, int to) {
		for (int y = from; y < to; y++) {
			float *row = plane.row(y);
			std::transform(row, row + plane.width(), row, [](float value) { return value * value; });
			plane.extend(y);
		}
	});
}

} /* namespace */

FloatPlane likeness(Workers &workers, const Planar &reference, const Planar &frame, const FrameNoise &noise,
		    const FloatPlane &lumaCells, const FloatPlane &tolerances)
{
	FloatPlane doubt(lumaCells.width(), lumaCells.height());

	for (const Channel channel : kChannels) {
		const Noise &own = noise[channel][0];
		const auto toCells = [&](const FloatPlane &plane) {
			return channel == Luma ? reduce(workers, reduce(workers, plane)) : reduce(workers, plane);
		};
		const auto apply = [&](const FloatPlane &cells, float variance, float minVariance, Test test) {
			const FloatPlane pooled = localMean(workers, cells);

			doubt = workers.makePlane(doubt.width(), doubt.height(), [&](int y, float *out) {
				const float *before = std::as_const(doubt).row(y);

				for (int x = 0; x < doubt.width(); x++) {
					const float expected =
						(2 * variance * own.levelAt(lumaCells.row(y)[x]) + minVariance) *
						tolerances.row(y)[x];
					out[x] = std::max(before[x],
							  ramp(pooled.row(y)[x] / expected, test.from, test.to));
				}
			});
		};

		FloatPlane difference = subtract(workers, frame[channel], reference[channel]);
		FloatPlane means = toCells(difference);
		square(workers, means);
		square(workers, difference);

		/* The variance at the lowest frequencies, from the next scale, which holds a quarter of it. */
		const float lows = std::max(own.byBand[0], 4 * noise[channel][1].byBand[0]);
		const float minVariance = channel == Luma ? kMinLumaVariance : kMinChromaVariance;

		apply(toCells(difference), own.variance(), minVariance,
		      (channel == Luma ? kLumaSquares : kChromaSquares).widenedFor(own));
		apply(means, lows * (channel == Luma ? kKeptTwice : kKeptOnce), minVariance / 4, kMeans);
	}

	/* The rim of a faint object is fainter still. */
	const FloatPlane spread = localMean(workers, localMax(workers, doubt));

	return workers.makePlane(doubt.width(), doubt.height(), [&](int y, float *out) {
		for (int x = 0; x < doubt.width(); x++)
			out[x] = 1 - spread.row(y)[x];
	});
}

} /* namespace acamera::photo */
