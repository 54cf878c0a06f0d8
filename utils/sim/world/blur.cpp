/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Blur of any width, at nearly constant cost
 */

#include "world/blur.h"

#include <algorithm>
#include <cstdlib>

#include "world/row_kernels.h"

namespace acamera::sim {

namespace {

/* About the first and the last pixel, which keeps a Bayer pattern. */
unsigned int mirror(int position, int length)
{
	const int last = length - 1;
	return last - std::abs(last - std::abs(position));
}

} /* namespace */

std::vector<BlurStep> blurSteps(double variance, unsigned int leastSide)
{
	constexpr double kNegligibleVariance = 1e-6;

	std::vector<BlurStep> steps;

	for (unsigned int stride = 1; variance > kNegligibleVariance && 2 * stride < leastSide; stride *= 2) {
		const double variancePerWeight = 2.0 * stride * stride;
		const double weight = std::min<double>(variance / variancePerWeight, BlurStep::kFullWeight);

		steps.push_back({ stride, static_cast<float>(weight) });
		variance -= weight * variancePerWeight;
	}

	return steps;
}

void blurProfile(std::span<float> profile, std::span<const BlurStep> steps)
{
	const int length = profile.size();

	for (const BlurStep &step : steps) {
		const std::vector<float> before(profile.begin(), profile.end());
		const int stride = step.stride;

		for (int i = 0; i < length; i++)
			profile[i] += step.weight * (before[mirror(i - stride, length)] - 2 * before[i] +
						     before[mirror(i + stride, length)]);
	}
}

RowBlur::RowBlur(const Plane &source, std::span<const BlurStep> steps) : source_(source)
{
	const unsigned int width = source.size().width;

	for (std::size_t i = 0; i < steps.size(); i++) {
		const unsigned int reachOfNext = i + 1 < steps.size() ? steps[i + 1].stride : 0;

		stages_.push_back({ steps[i], {}, 0 });
		stages_.back().recentRows.resize({ width, 2 * reachOfNext + 1 });
		line_.resize(std::max(line_.size(), paddedWidth(width) + 2 * steps[i].stride));
	}
}

const float *RowBlur::rowAfter(std::size_t stages, unsigned int y)
{
	if (!stages)
		return source_.row(y);

	Stage &stage = stages_[stages - 1];
	const unsigned int kept = stage.recentRows.size().height;

	for (; stage.rowsDone <= y; stage.rowsDone++)
		blurRow(stages - 1, stage.rowsDone, stage.recentRows.row(stage.rowsDone % kept));

	return stage.recentRows.row(y % kept);
}

void RowBlur::blurRow(std::size_t stage, unsigned int y, float *out)
{
	const auto [width, height] = source_.size();
	const float weight = stages_[stage].step.weight;
	const int stride = stages_[stage].step.stride;

	const kernels::ThreeRows rows{
		rowAfter(stage, mirror(static_cast<int>(y) - stride, height)),
		rowAfter(stage, y),
		rowAfter(stage, mirror(static_cast<int>(y) + stride, height)),
	};

	float *first = &line_[stride];
	float *last = first + width - 1;
	kernels::smooth(rows, weight, width, first);

	for (int i = 1; i <= stride; i++) {
		first[-i] = first[i];
		last[i] = last[-i];
	}

	kernels::smooth({ first - stride, first, first + stride }, weight, width, out);
}

} /* namespace acamera::sim */
