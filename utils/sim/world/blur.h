/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Blur of any width, at nearly constant cost
 */

#pragma once

#include <span>
#include <vector>

#include "world/view.h"

namespace acamera::sim {

/* Three taps along each axis, `stride` pixels apart, with `weight` on the outer ones. */
struct BlurStep {
	static constexpr float kFullWeight = 0.25f;

	unsigned int stride;
	float weight;
};

/*
 * Steps with strides of 1, 2, 4 and so on, whose variances in pixels squared
 * add up to the one asked for. All but the last have the full weight. So
 * contrast falls continuously with the variance, at every frequency, and all
 * steps but the first keep to one colour of a Bayer mosaic. Strides stay below
 * half of `leastSide`.
 */
std::vector<BlurStep> blurSteps(double variance, unsigned int leastSide);

void blurProfile(std::span<float> profile, std::span<const BlurStep> steps);

/* Blurs a plane from top to bottom, through as few rows as stay in the cache. */
class RowBlur
{
public:
	RowBlur(const Plane &source, std::span<const BlurStep> steps);

	/* `y` must not decrease. The row is valid until the next call. */
	const float *row(unsigned int y) { return rowAfter(stages_.size(), y); }

private:
	struct Stage {
		BlurStep step;
		Plane recentRows;
		unsigned int rowsDone = 0;
	};

	const float *rowAfter(std::size_t stages, unsigned int y);
	void blurRow(std::size_t stage, unsigned int y, float *out);

	const Plane &source_;
	std::vector<Stage> stages_;
	std::vector<float> line_;
};

} /* namespace acamera::sim */
