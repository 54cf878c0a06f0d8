/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Finding the camera's movement between hand-held frames
 */

#include "photo/align.h"

#include <cmath>
#include <optional>

#include "base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "photo/align.cpp"
#include <hwy/foreach_target.h>

#include "photo/simd-inl.h"

HWY_BEFORE_NAMESPACE();

namespace acamera::photo::HWY_NAMESPACE {

namespace {

/* `patch` has a mean of 0 and a norm of 1, and its side is a multiple of 8. */
void correlate(const float *patch, int side, const float *window, int span, float *scores)
{
	const int stride = side + span - 1;

	for (int offset = 0; offset < span * span; offset++) {
		const float *corner = window + offset / span * stride + offset % span;
		const FloatVector level = splat(corner[side / 2 * (stride + 1)]);
		FloatVector sum = splat(0.0f), squares = sum, products = sum;

		for (int y = 0; y < side; y++) {
			for (int x = 0; x < side; x += kLanes) {
				const FloatVector value = load(corner + y * stride + x) - level;
				sum += value;
				squares = hn::MulAdd(value, value, squares);
				products = hn::MulAdd(value, load(patch + y * side + x), products);
			}
		}

		const float energy = sumOf(squares) - sumOf(sum) * sumOf(sum) / (side * side);
		scores[offset] = sumOf(products) / std::sqrt(std::max(energy, 1.0f));
	}
}

} /* namespace */

} /* namespace acamera::photo::HWY_NAMESPACE */

HWY_AFTER_NAMESPACE();

#if HWY_ONCE

namespace acamera::photo {

HWY_EXPORT(correlate);

namespace {

constexpr int kTopSide = 160;
constexpr int kPatches = 200;
constexpr int kWideReach = 10;
constexpr int kNarrowReach = 3;
constexpr float kMinCorrelation = 0.4f;
/* The sharpness of a peak, against what it leaves unexplained, at which a match has half its weight. */
constexpr double kHalfWeightSharpness = 0.3;

struct Search {
	const FloatPlane &reference;
	const FloatPlane &frame;
	const Motion &motion;
	int scale; /* Luma pixels to a sample. */
	int side;
	int reach;

	int span() const { return 2 * reach + 1; }
	std::vector<float> patchAt(int left, int top) const;
	std::vector<float> windowAt(int left, int top) const;
	std::optional<Match> matchAt(int left, int top) const;
	std::vector<Match> run(Workers &workers) const;
};

/* Empty if it is flat. */
std::vector<float> Search::patchAt(int left, int top) const
{
	std::vector<float> patch;
	for (int y = top; y < top + side; y++)
		patch.insert(patch.end(), reference.row(y) + left, reference.row(y) + left + side);

	double sum = 0.0, squares = 0.0;
	for (const double value : patch) {
		sum += value;
		squares += value * value;
	}

	const double mean = sum / patch.size();
	const double energy = squares - sum * mean;
	if (energy < 0.05 * patch.size())
		return {};

	const double gain = 1 / std::sqrt(energy);
	for (float &value : patch)
		value = (value - mean) * gain;

	return patch;
}

/* The frame around the patch, with the motion found so far undone. */
std::vector<float> Search::windowAt(int left, int top) const
{
	const int size = side + 2 * reach;
	std::vector<float> window(size * size);

	for (int y = 0; y < size; y++) {
		const Point start{ left - reach + 0.5, top - reach + y + 0.5 };
		const Point first = motion.shiftAt({ start.x * scale, start.y * scale });
		const Point last = motion.shiftAt({ (start.x + size) * scale, start.y * scale });
		const Point from{ start.x - 0.5 + first.x / scale, start.y - 0.5 + first.y / scale };
		const Point step{ 1 + (last.x - first.x) / (scale * size), (last.y - first.y) / (scale * size) };

		for (int x = 0; x < size; x++) {
			const float column = std::clamp(from.x + x * step.x, 0.0, frame.width() - 1.0);
			const float row = std::clamp(from.y + x * step.y, 0.0, frame.height() - 1.0);
			const int i = column, j = row;
			const float *above = frame.row(j) + i;
			const float *below = frame.row(j + 1) + i;
			const float upper = above[0] + (above[1] - above[0]) * (column - i);
			const float lower = below[0] + (below[1] - below[0]) * (column - i);

			window[y * size + x] = upper + (lower - upper) * (row - j);
		}
	}

	return window;
}

std::optional<Match> Search::matchAt(int left, int top) const
{
	const Point at{ (left + side / 2.0) * scale, (top + side / 2.0) * scale };
	const std::vector<float> patch = patchAt(left, top);
	if (patch.empty() || !motion.sees({ 1.0 * left * scale, 1.0 * top * scale }) ||
	    !motion.sees({ 1.0 * (left + side) * scale, 1.0 * (top + side) * scale }))
		return std::nullopt;

	const int down = span();
	std::vector<float> scores(down * down);
	HWY_DYNAMIC_DISPATCH(correlate)
	(patch.data(), side, windowAt(left, top).data(), down, scores.data());

	/* Of peaks that are alike, as along an edge or in a pattern, the nearest is taken. */
	int bestX = 0, bestY = 0;
	float best = -1.0f;
	for (int y = -reach; y <= reach; y++) {
		for (int x = -reach; x <= reach; x++) {
			const float score =
				scores[(y + reach) * down + x + reach] - 0.001f * (std::abs(x) + std::abs(y));
			if (score > best) {
				best = score;
				bestX = x;
				bestY = y;
			}
		}
	}

	if (best < kMinCorrelation || std::max(std::abs(bestX), std::abs(bestY)) == reach)
		return std::nullopt;

	/* A paraboloid through the peak gives the fraction of a sample, and how sure each direction is. */
	const float *peak = &scores[(bestY + reach) * down + bestX + reach];
	const double floor = 1e-4 + 0.02 * std::abs(4 * peak[0] - peak[-1] - peak[1] - peak[-down] - peak[down]);
	const double xx = std::max(2.0 * peak[0] - peak[-1] - peak[1], 0.0) + floor;
	const double yy = std::max(2.0 * peak[0] - peak[-down] - peak[down], 0.0) + floor;
	const double maxXy = 0.98 * std::sqrt(xx * yy);
	const double xy =
		std::clamp((peak[down - 1] + peak[1 - down] - peak[down + 1] - peak[-down - 1]) / 4.0, -maxXy, maxXy);
	const Point slope{ (peak[1] - peak[-1]) / 2.0, (peak[down] - peak[-down]) / 2.0 };
	const double determinant = xx * yy - xy * xy;

	const Point found{ bestX + std::clamp((yy * slope.x - xy * slope.y) / determinant, -1.0, 1.0),
			   bestY + std::clamp((xx * slope.y - xy * slope.x) / determinant, -1.0, 1.0) };
	const Point known = motion.shiftAt({ at.x + found.x * scale, at.y + found.y * scale });
	const double weight = peak[0] / (std::max(xx, yy) + kHalfWeightSharpness * (1.01 - peak[0]));

	return Match{
		at, { known.x + found.x * scale, known.y + found.y * scale }, xx * weight, xy * weight, yy * weight
	};
}

std::vector<Match> Search::run(Workers &workers) const
{
	const int width = reference.width() - side - 2;
	const int height = reference.height() - side - 2;
	if (width < 0 || height < 0)
		return {};

	const double pitch = std::max(std::sqrt(1.0 * width * height / kPatches), side / 2.0);
	const int columns = width / pitch + 1;
	const int rows = height / pitch + 1;

	std::vector<std::optional<Match>> found(columns * rows);
	workers.forEach(found.size(), [&](int i) {
		found[i] = matchAt(1 + (2 * (i % columns) + 1) * width / (2 * columns),
				   1 + (2 * (i / columns) + 1) * height / (2 * rows));
	});

	std::vector<Match> matches;
	for (const std::optional<Match> &match : found) {
		if (match)
			matches.push_back(*match);
	}

	return matches;
}

} /* namespace */

Aligner::Aligner(Workers &workers, const BytePlane &reference)
	: workers_(workers), reference_(pyramidOn(workers, reduce(workers, reference), kTopSide))
{
}

Motion Aligner::find(const BytePlane &luma) const
{
	const Pyramid frame = pyramidOn(workers_, reduce(workers_, luma), kTopSide);
	Motion motion(luma.width(), luma.height());

	/* The finest level is done twice, as a paraboloid is only exact when no fraction is left. */
	for (int pass = frame.size(); pass >= 0; pass--) {
		const int level = std::max(pass - 1, 0);
		const int scale = 2 << level;
		const int side = std::min(frame[level].width(), frame[level].height()) < 200 ? 16 : 32;
		const bool locked = motion.found();
		const Search search{
			reference_[level], frame[level], motion, scale, side, locked ? kNarrowReach : kWideReach
		};
		const Motion::Freedom freedom = locked && level < 2 ? Motion::Perspective : Motion::Similarity;

		motion.fit(search.run(workers_), (pass ? 1.0 : 0.6) * scale, freedom);
	}

	return motion;
}

} /* namespace acamera::photo */

#endif
