/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Find a ColorChecker in a raw frame
 */

#include "tune/calibration/chart_finder.h"

#include <algorithm>
#include <map>
#include <set>

#include "tune/calibration/least_squares.h"

/*
 * Even areas of one size that lie on a lattice may be a chart, or a tiled wall. Each way
 * of laying the chart's grid over a lattice is scored by how its colours rise and fall
 * with the chart's, which holds for any sensor under any light.
 */

namespace acamera::tune::calibration {

namespace {

constexpr int kColumns = imageio::kChartColumns;
constexpr int kRows = imageio::kChartRows;

/* The dark patches merge with the chart's frame, and a few others are lost to noise. */
constexpr std::size_t kMinBlobs = 12;
constexpr std::size_t kMaxBlobs = 4000;
constexpr int kMaxReach = 8;
constexpr double kMaxAreaRatio = 3;
constexpr double kMaxMiss = 0.25; /* Of a step. */
constexpr double kStrayMiss = 0.15;
constexpr double kMinLikeness = 0.7;
constexpr double kSampledShare = 0.4; /* Of a step. */

using Node = std::pair<int, int>;
using Lattice = std::map<Node, const Blob *>;

class Homography
{
public:
	/* From nodes to the picture. */
	explicit Homography(const Lattice &nodes) : origin_(nodes.begin()->second->centre)
	{
		LeastSquares fit(8);
		for (const auto &[node, blob] : nodes) {
			const double u = node.first;
			const double v = node.second;
			const Point p = blob->centre - origin_;

			fit.add({ u, v, 1, 0, 0, 0, -u * p.real(), -v * p.real() }, p.real());
			fit.add({ 0, 0, 0, u, v, 1, -u * p.imag(), -v * p.imag() }, p.imag());
		}

		h_ = fit.solve();
	}

	Point operator()(double u, double v) const
	{
		return origin_ + Point(h_[0] * u + h_[1] * v + h_[2], h_[3] * u + h_[4] * v + h_[5]) /
					 (h_[6] * u + h_[7] * v + 1);
	}

	/* In steps. */
	double miss(const Lattice::value_type &entry) const
	{
		const auto [u, v] = entry.first;

		return std::abs(entry.second->centre - (*this)(u, v)) / std::abs((*this)(u + 1, v) - (*this)(u, v));
	}

private:
	Point origin_;
	std::vector<double> h_;
};

template<typename Suits>
const Blob *nearest(const std::vector<Blob> &blobs, Point to, const Blob &like, const Suits &suits)
{
	const Blob *best = nullptr;
	for (const Blob &blob : blobs) {
		if ((!best || std::norm(blob.centre - to) < std::norm(best->centre - to)) &&
		    blob.area < kMaxAreaRatio * like.area && like.area < kMaxAreaRatio * blob.area &&
		    suits(blob.centre - to))
			best = &blob;
	}

	return best;
}

/* Each step is expected to be like the last one that way, which follows perspective. */
Lattice grow(const std::vector<Blob> &blobs, const Blob &seed)
{
	const Blob *first = nearest(blobs, seed.centre, seed, [](Point step) { return std::norm(step) > 0; });
	if (!first || std::norm(first->centre - seed.centre) > 16 * seed.area)
		return {};

	const Point across = first->centre - seed.centre;
	const Blob *second = nearest(blobs, seed.centre, seed, [&](Point step) {
		return std::abs((step / across).imag()) > 0.7 * std::abs(step / across);
	});
	if (!second || std::norm(second->centre - seed.centre) > 5 * std::norm(across))
		return {};

	Lattice lattice{ { { 0, 0 }, &seed } };
	std::vector<std::pair<Node, std::array<Point, 2>>> pending{ { { 0, 0 },
								      { across, second->centre - seed.centre } } };

	for (std::size_t i = 0; i < pending.size(); i++) {
		for (const int direction : { 0, 1, 2, 3 }) {
			auto [node, steps] = pending[i];
			const Blob &from = *lattice[node];
			const double sign = direction < 2 ? 1 : -1;
			Point &step = steps[direction % 2];

			(direction % 2 ? node.second : node.first) += direction < 2 ? 1 : -1;
			if (lattice.contains(node) || std::max(std::abs(node.first), std::abs(node.second)) > kMaxReach)
				continue;

			const double maxMiss = kMaxMiss * kMaxMiss * std::norm(step);
			if (const Blob *next = nearest(blobs, from.centre + sign * step, from,
						       [&](Point miss) { return std::norm(miss) < maxMiss; })) {
				step = (step + sign * (next->centre - from.centre)) / 2.0;
				lattice[node] = next;
				pending.emplace_back(node, steps);
			}
		}
	}

	return lattice;
}

std::optional<Patch> samplePatch(const Quads &quads, const Homography &toPicture, int column, int row, int maxPerSide)
{
	const Point centre = toPicture(column, row);
	const double step = std::abs(toPicture(column + 0.5, row) - toPicture(column - 0.5, row));
	const int perSide = step < 1e6 ? std::clamp(static_cast<int>(step * kSampledShare), 3, maxPerSide) : 3;

	Patch patch{ centre, {}, false };
	int clipped = 0;

	for (int down = 0; down < perSide; down++) {
		for (int across = 0; across < perSide; across++) {
			const Point at = toPicture(column + kSampledShare * ((across + 0.5) / perSide - 0.5),
						   row + kSampledShare * ((down + 0.5) / perSide - 0.5));
			if (!(at.real() >= 0 && at.real() < quads.width && at.imag() >= 0 && at.imag() < quads.height))
				return std::nullopt;

			const Levels levels =
				quads.at(static_cast<unsigned int>(at.real()), static_cast<unsigned int>(at.imag()));
			clipped += std::ranges::max(levels) > quads.clipped;
			for (std::size_t channel = 0; channel < levels.size(); channel++)
				patch.levels[channel] += levels[channel] / (perSide * perSide);
		}
	}

	patch.clipped = clipped > perSide * perSide / 20;
	return patch;
}

std::optional<Chart> sampleChart(const Quads &quads, const Homography &toPicture, int maxPerSide)
{
	Chart chart;
	for (int index = 0; index < kColumns * kRows; index++) {
		const std::optional<Patch> patch =
			samplePatch(quads, toPicture, index % kColumns, index / kColumns, maxPerSide);
		if (!patch)
			return std::nullopt;
		chart[index] = *patch;
	}

	return chart;
}

/* The least correlation with the chart's own brightness, redness and blueness. */
double likeness(const Chart &chart)
{
	const auto traits = [](const Rgb &colour) {
		return Rgb{ std::log(colour[1]), std::log(colour[0] / colour[1]), std::log(colour[2] / colour[1]) };
	};

	double darkest = HUGE_VAL;
	for (const Patch &patch : chart)
		darkest = std::min(darkest, std::ranges::min(patch.levels));

	Levels floor;
	floor.fill(0.7 * darkest - 1e-4);

	double lowest = 1.0;
	for (std::size_t trait = 0; trait < 3; trait++) {
		double sumA = 0, sumB = 0, sumAA = 0, sumAB = 0, sumBB = 0;

		for (unsigned int patch = 0; patch < chart.size(); patch++) {
			const Rgb known = imageio::chartColour(patch);
			const double a = traits({ known[0] + 0.04, known[1] + 0.04, known[2] + 0.04 })[trait];
			const double b = traits(aboveBlack(chart[patch].levels, floor))[trait];

			sumA += a;
			sumB += b;
			sumAA += a * a;
			sumAB += a * b;
			sumBB += b * b;
		}

		const double n = chart.size();
		lowest = std::min(lowest,
				  (n * sumAB - sumA * sumB) /
					  std::sqrt((n * sumAA - sumA * sumA) * (n * sumBB - sumB * sumB) + 1e-9));
	}

	return lowest;
}

struct Candidate {
	Homography toPicture;
	double merit;
};

/* The lattice's nodes as the chart's, when its first patch is at `corner` and it lies one of eight ways. */
Lattice asChart(const Lattice &lattice, Node corner, int way)
{
	Lattice nodes;
	for (const auto &[node, blob] : lattice) {
		int column = (node.first - corner.first) * (way & 1 ? -1 : 1);
		int row = (node.second - corner.second) * (way & 2 ? -1 : 1);
		if (way & 4)
			std::swap(column, row);

		if (column >= 0 && column < kColumns && row >= 0 && row < kRows)
			nodes[{ column, row }] = blob;
	}

	return nodes;
}

/* Something beside the chart may have been taken for a patch that was lost. */
Homography fitWithoutStrays(Lattice &nodes)
{
	for (;;) {
		Homography toPicture(nodes);
		const auto worst = std::ranges::max_element(
			nodes, {}, [&](const Lattice::value_type &entry) { return toPicture.miss(entry); });

		if (nodes.size() == kMinBlobs || toPicture.miss(*worst) < kStrayMiss)
			return toPicture;
		nodes.erase(worst);
	}
}

void tryLattice(const Quads &quads, const Lattice &lattice, std::optional<Candidate> &best)
{
	/* A corner patch may be one of those that were lost. */
	std::set<Node> corners;
	for (const auto &[node, blob] : lattice) {
		for (int i = 0; i < 9; i++)
			corners.emplace(node.first + i % 3 - 1, node.second + i / 3 - 1);
	}

	for (const Node &corner : corners) {
		for (int way = 0; way < 8; way++) {
			Lattice nodes = asChart(lattice, corner, way);
			if (nodes.size() < kMinBlobs)
				continue;

			const Homography toPicture = fitWithoutStrays(nodes);
			const std::optional<Chart> chart = sampleChart(quads, toPicture, 4);
			const double alike = chart ? likeness(*chart) : 0.0;
			const double merit = alike + 0.3 * nodes.size() / imageio::kChartPatches;

			if (alike > kMinLikeness && (!best || merit > best->merit))
				best = { toPicture, merit };
		}
	}
}

} /* namespace */

std::optional<Chart> findChart(const Quads &quads)
{
	std::optional<Candidate> best;

	for (unsigned int shrink = std::bit_floor(std::max(quads.width / 160, 1U)); shrink; shrink /= 2) {
		const Thumbnail thumbnail(quads, shrink);

		for (const float threshold : { 0.015F, 0.03F, 0.06F, 0.12F }) {
			const std::vector<Blob> blobs = thumbnail.blobs(threshold);
			std::set<const Blob *> used;

			for (std::size_t seed = 0; seed < blobs.size() && blobs.size() <= kMaxBlobs; seed++) {
				const Lattice lattice =
					used.contains(&blobs[seed]) ? Lattice() : grow(blobs, blobs[seed]);
				if (lattice.size() < kMinBlobs)
					continue;

				tryLattice(quads, lattice, best);
				for (const auto &[node, blob] : lattice)
					used.insert(blob);
			}
		}
	}

	return best ? sampleChart(quads, best->toPicture, 64) : std::nullopt;
}

} /* namespace acamera::tune::calibration */
