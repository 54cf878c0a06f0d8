/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * How the codes of one exposure map to those of another
 */

#include "photo/tone_match.h"

#include <cmath>
#include <vector>

namespace acamera::photo {

/*
 * A moving object may be all there is of some brightness, so a bin cannot be trusted by
 * itself. The curve is traced outwards from the bin that agrees best with the frames as
 * a whole, and each bin counts only the pairs near to where its neighbour points.
 */

namespace {

constexpr int kBinCodes = 8;
constexpr int kBins = 256 / kBinCodes;
constexpr std::size_t kMinPairs = 12;
constexpr float kMinNearShare = 0.15f;

using Pair = ToneMatch::Pair;

struct Knot {
	float gain = 1.0f;
	float scatter = 1.0f;
};

float median(std::vector<float> &values)
{
	const auto middle = values.begin() + values.size() / 2;
	std::nth_element(values.begin(), middle, values.end());

	return *middle;
}

float gainOf(Pair pair)
{
	return (pair.frame + kToe) / (pair.reference + kToe);
}

float errorOf(Pair pair, float gain)
{
	return std::abs(pair.frame - std::clamp((pair.reference + kToe) * gain - kToe, 0.0f, 255.0f));
}

/* Near black the toe bends the curve away from a plain gain. */
std::vector<Pair> near(const std::vector<Pair> &pairs, float gain)
{
	std::vector<Pair> found;
	std::copy_if(pairs.begin(), pairs.end(), std::back_inserter(found), [&](Pair pair) {
		const float share = pair.reference < 3 * kBinCodes ? 0.5f : 0.12f;
		return errorOf(pair, gain) < 3 + share * (pair.reference + kToe) * gain;
	});

	return found;
}

Knot follow(const std::vector<Pair> &bin, Knot neighbour)
{
	const std::vector<Pair> pairs = near(bin, neighbour.gain);
	if (pairs.size() < std::max<std::size_t>(kMinPairs, bin.size() * kMinNearShare))
		return neighbour;

	std::vector<float> values(pairs.size());
	std::transform(pairs.begin(), pairs.end(), values.begin(), gainOf);
	const float gain = median(values);

	std::transform(pairs.begin(), pairs.end(), values.begin(), [&](Pair pair) { return errorOf(pair, gain); });
	return { gain, 1.48f * median(values) };
}

float overallGain(std::span<const Pair> pairs)
{
	std::vector<float> all, exposed;

	for (const Pair pair : pairs) {
		all.push_back(gainOf(pair));
		if (std::min(pair.reference, pair.frame) > 8 && std::max(pair.reference, pair.frame) < 240)
			exposed.push_back(gainOf(pair));
	}

	if (all.empty())
		return 1.0f;

	return median(exposed.size() > all.size() / 50 ? exposed : all);
}

} /* namespace */

ToneMatch::ToneMatch(std::span<const Pair> pairs)
{
	std::array<std::vector<Pair>, kBins> bins;
	for (const Pair pair : pairs)
		bins[toCode(pair.reference) / kBinCodes].push_back(pair);

	const float gain = overallGain(pairs);
	std::array<std::size_t, kBins - 1> votes;
	for (std::size_t bin = 0; bin < votes.size(); bin++)
		votes[bin] = std::count_if(bins[bin].begin(), bins[bin].end(),
					   [&](Pair pair) { return std::abs(gainOf(pair) / gain - 1) < 0.05f; });

	const int start = std::max_element(votes.begin(), votes.end()) - votes.begin();
	std::array<Knot, kBins> knots;
	knots[start] = follow(bins[start], { gain });
	for (int bin = start - 1; bin >= 0; bin--)
		knots[bin] = follow(bins[bin], knots[bin + 1]);
	for (int bin = start + 1; bin < kBins - 1; bin++)
		knots[bin] = follow(bins[bin], knots[bin - 1]);

	/* The last bin holds all that is clipped, which says nothing of the curve. */
	knots[kBins - 1] = knots[kBins - 2];

	for (int code = 0; code < 256; code++) {
		const float position = std::clamp((code + 0.5f) / kBinCodes - 0.5f, 0.0f, kBins - 1.001f);
		const int bin = position;
		const float mapped =
			(code + kToe) * std::lerp(knots[bin].gain, knots[bin + 1].gain, position - bin) - kToe;

		codes_[code] = std::clamp(mapped, code ? codes_[code - 1] : 0.0f, 255.0f);
		scatter_[code] = std::lerp(knots[bin].scatter, knots[bin + 1].scatter, position - bin);
	}
}

} /* namespace acamera::photo */
