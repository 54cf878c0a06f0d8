/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What a scene's colours say about its light
 */

#include "ipa/core/awb/light_model.h"

#include <algorithm>
#include <cmath>

/*
 * In log colour a change of light slides every surface by the same amount. So the
 * histogram of a scene, convolved with the way in which surfaces scatter about grey,
 * scores every candidate light at once (J. Barron, Convolutional Color Constancy,
 * 2015). The built-in scatter is a formula; a learnt one is a table.
 */

namespace acamera::core {

namespace {

using Point = ColourPlane::Point;

/* The grid reaches further towards warm light, since candles lie further out than shade. */
constexpr double kOriginKelvin = 4500;
constexpr int kOriginColumn = 20;
constexpr int kOriginRow = ColourPlane::kRows / 2;

/* A bin's weight is raised to this, so that one big surface cannot outvote many small ones. */
constexpr float kCompression = 0.28F;
constexpr float kMinBinShare = 2e-5F;

/* Evidence grows with the number of colours, but slower than if they were independent. */
constexpr double kEvidenceAtTenBins = 14.5;
constexpr double kEvidencePower = 0.6;

/* Zones this near to the estimate are taken for grey, and draw it to themselves. */
constexpr double kGreySteps = 0.46;
constexpr double kAnchorWeight = 0.035;
constexpr unsigned int kRefinements = 2;

/* Edges with less than this in some colour, against their strongest, have no reliable hue. */
constexpr double kMinEdgeBalance = 0.03;

class BinGrid
{
public:
	void add(Point point, double weight)
	{
		const double x = point.warm + kOriginColumn + kMarginColumns;
		const double y = point.across + kOriginRow + kMarginRows;
		if (!(x >= 0 && x < kWidth - 1 && y >= 0 && y < kHeight - 1))
			return;

		const auto column = static_cast<int>(x);
		const auto row = static_cast<int>(y);
		const double right = x - column;
		const double down = y - row;

		float *cell = &cells_[row * kWidth + column];
		cell[0] += weight * (1 - right) * (1 - down);
		cell[1] += weight * right * (1 - down);
		cell[kWidth] += weight * (1 - right) * down;
		cell[kWidth + 1] += weight * right * down;
		total_ += weight;
	}

	/* Compressed, and scaled by the evidence that they hold. Returns the richness. */
	double extract(std::vector<SceneColours::Bin> &bins) const
	{
		const float min = kMinBinShare * total_;
		double sum = 0.0;
		double squares = 0.0;

		for (int i = 0; i < kWidth * kHeight; i++) {
			if (cells_[i] <= min)
				continue;

			const float weight = std::pow(cells_[i], kCompression);
			bins.push_back({ i % kWidth - kMarginColumns, i / kWidth - kMarginRows, weight });
			sum += weight;
			squares += weight * weight;
		}

		if (bins.empty())
			return 0.0;

		const double richness = sum * sum / squares;
		const double scale = kEvidenceAtTenBins * std::pow(richness / 10, kEvidencePower) / sum;
		for (SceneColours::Bin &bin : bins)
			bin.weight *= scale;

		return richness;
	}

private:
	static constexpr int kMarginColumns = LightModel::kFilterColumns / 2 - 1;
	static constexpr int kMarginRows = LightModel::kFilterRows / 2 - 1;
	static constexpr int kWidth = ColourPlane::kColumns + 2 * kMarginColumns;
	static constexpr int kHeight = ColourPlane::kRows + 2 * kMarginRows;

	std::array<float, kWidth * kHeight> cells_{};
	double total_ = 0.0;
};

void addEdge(BinGrid &grid, const ColourPlane &plane, const ZoneColour &a, const ZoneColour &b)
{
	if (!a.share || !b.share)
		return;

	const double greenA = a.green();
	const double greenB = b.green();
	const double step = greenA - greenB;
	const Chroma colour{ (greenA * a.colour.red - greenB * b.colour.red) / step,
			     (greenA * a.colour.blue - greenB * b.colour.blue) / step };

	if (step && std::min(colour.red, colour.blue) > kMinEdgeBalance)
		grid.add(plane.locate(colour), std::abs(step) * a.share * b.share);
}

double bell(Point offset, double deviation)
{
	return std::exp(-(offset.warm * offset.warm + offset.across * offset.across) / (2 * deviation * deviation));
}

/*
 * A sharp peak of greys, and a broad hill of wood, skin and earth on its warm side.
 * Offsets are in steps from the light. docs/white-balance.md says how the numbers were fitted.
 */
double surfaceScatter(Point offset)
{
	const double along = (offset.warm - 4.8) / 2.5;
	const double across = (offset.across + 0.62 + 0.33 * offset.warm) / 0.83;

	return std::log1p((3.1 * bell(offset, 0.48) + std::pow(1 + along * along + across * across, -2)) / 0.085);
}

/* A step between two greys, or into a gloss highlight, has the light's own colour. */
double edgeScatter(Point offset)
{
	return 5.6 * bell(offset, 0.51);
}

} /* namespace */

ColourPlane::ColourPlane(const Locus &locus)
{
	const Chroma middle = locus.white({ kOriginKelvin, 0 });
	const Chroma warm = locus.white({ 2856, 0 });
	const Chroma cool = locus.white({ 6500, 0 });

	origin = { std::log(middle.red), std::log(middle.blue) };
	warmStep = { std::log(warm.red / cool.red) / kStepsFromD65ToA,
		     std::log(warm.blue / cool.blue) / kStepsFromD65ToA };
}

Point ColourPlane::candidate(int index)
{
	const int row = index / kColumns;

	return { static_cast<double>(index % kColumns - kOriginColumn), static_cast<double>(row - kOriginRow) };
}

Point ColourPlane::locate(Chroma colour) const
{
	const double red = std::log(colour.red) - origin[0];
	const double blue = std::log(colour.blue) - origin[1];
	const double square = warmStep[0] * warmStep[0] + warmStep[1] * warmStep[1];

	return { (red * warmStep[0] + blue * warmStep[1]) / square, (red * warmStep[1] - blue * warmStep[0]) / square };
}

Chroma ColourPlane::colour(Point point) const
{
	return { std::exp(origin[0] + point.warm * warmStep[0] + point.across * warmStep[1]),
		 std::exp(origin[1] + point.warm * warmStep[1] - point.across * warmStep[0]) };
}

double ColourPlane::pitch() const
{
	return std::hypot(warmStep[0], warmStep[1]);
}

SceneColours::SceneColours(const ColourPlane &plane, std::span<const ZoneColour> zones, unsigned int columns)
{
	std::array<BinGrid, kChannels> grids;
	double total = 0.0;

	samples.reserve(zones.size());
	for (std::size_t i = 0; i < zones.size(); i++) {
		const ZoneColour &zone = zones[i];
		if (!zone.share)
			continue;

		const Sample &sample = samples.emplace_back(Sample{ plane.locate(zone.colour), zone.share });
		total += sample.weight;
		grids[Surfaces].add(sample.point, sample.weight);

		if (i % columns)
			addEdge(grids[Edges], plane, zone, zones[i - 1]);
		if (i >= columns)
			addEdge(grids[Edges], plane, zone, zones[i - columns]);
	}

	for (Sample &sample : samples)
		sample.weight /= total;

	richness = grids[Surfaces].extract(bins[Surfaces]);
	grids[Edges].extract(bins[Edges]);
}

void LightModelTuning::defineSchema(config::Schema &schema)
{
	using config::Key;

	schema.numbers({ "origin", "The grid's origin: the logarithms of red and blue over green.", Key::Required },
		       plane.origin, { -4, 4 }, 2);
	schema.numbers(
		{ "warm_step", "One step of the grid towards warm light, in the same logarithms.", Key::Required },
		plane.warmStep, { -0.2, 0.2 }, 2);
	schema.numbers(
		{ "filters", "Two tables of 48 by 24: for the zones, and for the edges between them.", Key::Required },
		filters, { -1000, 1000 }, SceneColours::kChannels * LightModel::kFilterSize);
	schema.numbers({ "bias", "A table of 48 by 24: how common each light is, as a logarithm.", Key::Required },
		       bias, { -1000, 1000 }, ColourPlane::kCandidates);

	schema.require(plane.pitch() > 0.001, "warm_step", "must not be zero");
}

LightModel::LightModel(const Locus &locus) : filters(SceneColours::kChannels * kFilterSize), plane_(locus)
{
	for (int i = 0; i < kFilterSize; i++) {
		const int column = i % kFilterColumns - kFilterColumns / 2;
		const int row = i / kFilterColumns - kFilterRows / 2;

		filters[i] = surfaceScatter({ -1.0 * column, -1.0 * row });
		filters[SceneColours::Edges * kFilterSize + i] = edgeScatter({ -1.0 * column, -1.0 * row });
	}

	update();
}

LightModel::LightModel(const LightModelTuning &learnt)
	: filters(learnt.filters.begin(), learnt.filters.end()), plane_(learnt.plane)
{
	std::copy(learnt.bias.begin(), learnt.bias.end(), bias.begin());
	update();
}

void LightModel::update()
{
	padded_.assign(SceneColours::kChannels * kFilterRows * kPaddedColumns, 0.0F);
	for (unsigned int row = 0; row < SceneColours::kChannels * kFilterRows; row++)
		std::copy_n(&filters[row * kFilterColumns], kFilterColumns,
			    &padded_[row * kPaddedColumns + ColourPlane::kColumns]);
}

void LightModel::score(const SceneColours &scene, LightScores &scores) const
{
	constexpr int kColumns = ColourPlane::kColumns;

	for (int row = 0; row < ColourPlane::kRows; row++) {
		/* Unrolled, these stay in vector registers. This is most of all that the IPA computes. */
		float sums[kColumns] = {};

		for (unsigned int channel = 0; channel < SceneColours::kChannels; channel++) {
			const std::vector<SceneColours::Bin> &bins = scene.bins[channel];
			const auto inReach = [&](int from) {
				return std::ranges::lower_bound(bins, from, {}, &SceneColours::Bin::row);
			};

			for (const SceneColours::Bin &bin :
			     std::span(inReach(row - kFilterRows / 2 + 1), inReach(row + kFilterRows / 2 + 1))) {
				const float *filter =
					&padded_[(channel * kFilterRows + row - bin.row + kFilterRows / 2) *
							 kPaddedColumns +
						 kColumns + kFilterColumns / 2 - bin.column];
				const float weight = bin.weight;

#pragma GCC unroll 48
				for (int column = 0; column < kColumns; column++)
					sums[column] += filter[column] * weight;
			}
		}

		for (int column = 0; column < kColumns; column++)
			scores[row * kColumns + column] += bias[row * kColumns + column] + sums[column];
	}
}

LightScores LightModel::probabilities(const LightScores &scores)
{
	constexpr float kNegligible = -16;

	const float best = *std::max_element(scores.begin(), scores.end());
	LightScores shares;
	float total = 0;

	for (std::size_t i = 0; i < scores.size(); i++)
		total += shares[i] = scores[i] - best > kNegligible ? std::exp(scores[i] - best) : 0;
	for (float &share : shares)
		share /= total;

	return shares;
}

LightModel::Estimate LightModel::estimate(const SceneColours &scene, const LightScores &scores)
{
	const LightScores shares = probabilities(scores);
	Point mean{};
	double warmSquares = 0.0;

	for (int i = 0; i < ColourPlane::kCandidates; i++) {
		if (!shares[i])
			continue;

		const Point point = ColourPlane::candidate(i);
		mean = { mean.warm + shares[i] * point.warm, mean.across + shares[i] * point.across };
		warmSquares += shares[i] * point.warm * point.warm;
	}

	Point light = mean;
	for (unsigned int pass = 0; pass < kRefinements; pass++) {
		Point sum{ mean.warm * kAnchorWeight, mean.across * kAnchorWeight };
		double total = kAnchorWeight;

		for (const auto &[point, weight] : scene.samples) {
			const double square =
				(std::pow(point.warm - light.warm, 2) + std::pow(point.across - light.across, 2)) /
				(kGreySteps * kGreySteps);
			const double pull = square < 16 ? weight * std::exp(-square / 2) : 0.0;

			sum = { sum.warm + pull * point.warm, sum.across + pull * point.across };
			total += pull;
		}

		light = { sum.warm / total, sum.across / total };
	}

	return { light, std::sqrt(std::max(warmSquares - mean.warm * mean.warm, 0.0)) };
}

} /* namespace acamera::core */
