/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Keeping a face's own exposure through fusion
 */

#include "photo/face.h"

#include <cmath>
#include <vector>

namespace acamera::photo {

namespace {

constexpr double kBestLuma = 135.0;

} /* namespace */

Face::Face(std::span<const Planar> frames, const Rectangle &area) : area_(area)
{
	std::vector<double> errors;

	for (const Planar &frame : frames) {
		double &error = errors.emplace_back();
		for (int y = area.y; y < area.bottom(); y += 2) {
			for (int x = area.x; x < area.right(); x += 2)
				error += std::abs(frame[Luma].row(y)[x] - kBestLuma);
		}
	}

	frame_ = std::min_element(errors.begin(), errors.end()) - errors.begin();
}

/* Wholly within the face, and less and less over half its size around it. */
template<typename Target>
void Face::pull(float *row, int width, int y, int scale, float protection, const Target &target) const
{
	const float feather = std::max(size() / 2, scale);
	const auto outside = [&](int sample, int from, int length) {
		return std::max(std::abs((sample + 0.5f) * scale - from - length / 2.0f) - length / 2.0f, 0.0f);
	};

	const float down = outside(y, area_.y, area_.height);
	if (down >= feather)
		return;

	const int right = std::min<int>((area_.right() + feather) / scale + 1, width);
	for (int x = std::max<int>((area_.x - feather) / scale, 0); x < right; x++) {
		const float across = outside(x, area_.x, area_.width);
		const float nearness = ramp(std::sqrt(across * across + down * down), feather, 0.0f);

		row[x] += (target(x) - row[x]) * protection * nearness * nearness * (3 - 2 * nearness);
	}
}

void Face::favour(FloatPlane &weights, std::size_t frame, int scale, float protection) const
{
	for (int y = 0; scale <= size() && y < weights.height(); y++) {
		pull(weights.row(y), weights.width(), y, scale, protection,
		     [&](int) { return frame == frame_ ? 1.0f : 0.0f; });
		weights.extend(y);
	}
}

void Face::restore(float *row, const FloatPlane &best, int y, int scale, float protection) const
{
	if (scale <= size() / 2 && scale > size() / 4)
		pull(row, best.width(), y, scale, protection, [&](int x) { return best.row(y)[x]; });
}

} /* namespace acamera::photo */
