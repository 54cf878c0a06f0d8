/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Measuring the noise in a picture, by brightness and by frequency
 */

#include "photo/noise.h"

#include <cmath>
#include <numbers>
#include <numeric>
#include <span>
#include <vector>

namespace acamera::photo {

/*
 * Noise is what the flattest blocks hold. Picking the blocks with the least energy would
 * also pick those with the least noise, so the coefficients are split like a chessboard:
 * one half ranks the blocks, the other is measured, and then they swap.
 */

namespace {

constexpr int kBlocks = 6000;
constexpr int kCoarserBlocks = 1000;
constexpr float kFlatShare = 0.12f;
constexpr std::size_t kMinFlatBlocks = 6;
constexpr float kMinVariance = 0.01f;

/* Texture passes for noise where nothing is flat. These limit it by what is plausible. */
constexpr float kMaxRiseByBin = 1.5f;
constexpr std::array<float, kBands - 1> kMaxRiseByBand{ 1.4f, 2.0f, 3.0f, 5.0f, 8.0f };
constexpr float kMaxRiseByLevel = 1.5f;

using Bands = std::array<float, kBands>;
using Matrix = std::array<std::array<float, kBlock>, kBlock>;

/* One block, ranked by one half of its coefficients and measured by the other. */
struct Sample {
	float luma;
	float roughness;
	Bands energy;
	int half;
};

constexpr std::array<Bands, 2> kCounts = [] {
	std::array<Bands, 2> counts{};
	for (int i = 1; i < kBlock * kBlock; i++)
		counts[(i / kBlock + i % kBlock) % 2][bandOf(i / kBlock, i % kBlock)]++;
	return counts;
}();

Matrix cosineBasis()
{
	Matrix basis;
	for (int u = 0; u < kBlock; u++) {
		for (int x = 0; x < kBlock; x++)
			basis[u][x] = std::sqrt((u ? 2.0 : 1.0) / kBlock) *
				      std::cos((x + 0.5) * u * std::numbers::pi / kBlock);
	}

	return basis;
}

/* Transforms the columns, and returns them as rows. */
Matrix transformColumns(const Matrix &block)
{
	static const Matrix basis = cosineBasis();
	Matrix result;

	for (int u = 0; u < kBlock; u++) {
		std::array<float, kBlock> sums{};
#pragma GCC unroll 8
		for (int y = 0; y < kBlock; y++) {
			for (int x = 0; x < kBlock; x++)
				sums[x] += basis[u][y] * block[y][x];
		}
		for (int x = 0; x < kBlock; x++)
			result[x][u] = sums[x];
	}

	return result;
}

void addSamples(const FloatPlane &plane, int left, int top, float luma, std::vector<Sample> &samples)
{
	Matrix block;
	for (int y = 0; y < kBlock; y++)
		std::copy_n(plane.row(top + y) + left, kBlock, block[y].begin());
	block = transformColumns(transformColumns(block));

	std::array<Bands, 2> energy{};
#pragma GCC unroll 64
	for (int i = 1; i < kBlock * kBlock; i++) {
		const int u = i / kBlock, v = i % kBlock;
		energy[(u + v) % 2][bandOf(u, v)] += block[u][v] * block[u][v];
	}

	for (const int half : { 0, 1 }) {
		const float roughness = std::accumulate(energy[!half].begin(), energy[!half].end(), 0.0f);
		const bool clipped = luma > 245 || (roughness < 1 && (luma < 20 || luma > 230));

		if (!clipped)
			samples.push_back({ luma, roughness, energy[half], half });
	}
}

std::vector<Sample> sampleBlocks(const FloatPlane &plane, const FloatPlane &lumaCells, int count)
{
	/* An odd pitch keeps off the grid of a JPEG file. */
	const int pitch = std::max<int>(std::sqrt(1.0 * plane.width() * plane.height() / count), 5) | 1;
	std::vector<Sample> samples;

	for (int top = 0; top + kBlock <= plane.height(); top += pitch) {
		for (int left = 0; left + kBlock <= plane.width(); left += pitch)
			addSamples(plane, left, top,
				   lumaCells.row((top + kBlock / 2) / kCell)[(left + kBlock / 2) / kCell], samples);
	}

	return samples;
}

/* The variance in each band of the flattest. */
Bands flatVariances(std::span<Sample> samples)
{
	const std::size_t count =
		std::min(std::max<std::size_t>(samples.size() * kFlatShare, kMinFlatBlocks), samples.size());
	std::nth_element(samples.begin(), samples.begin() + count, samples.end(),
			 [](const Sample &a, const Sample &b) { return a.roughness < b.roughness; });

	Bands variances;
	for (int band = 0; band < kBands; band++) {
		float energy = 0.0f, coefficients = 0.0f;
		for (const Sample &sample : samples.first(count)) {
			energy += sample.energy[band];
			coefficients += kCounts[sample.half][band];
		}
		variances[band] = std::max(energy / std::max(coefficients, 1.0f), kMinVariance);
	}

	return variances;
}

std::array<float, Noise::kBins> levelsByLuma(const std::vector<Sample> &samples)
{
	std::array<std::vector<Sample>, Noise::kBins> bins;
	for (const Sample &sample : samples)
		bins[std::clamp<int>(sample.luma * Noise::kBins / 256, 0, Noise::kBins - 1)].push_back(sample);

	std::array<float, Noise::kBins> measured{};
	std::vector<int> known;
	for (int bin = 0; bin < Noise::kBins; bin++) {
		if (bins[bin].size() < std::max(4 * kMinFlatBlocks, samples.size() / 200))
			continue;

		const Bands variances = flatVariances(bins[bin]);
		measured[bin] = (variances[2] + variances[3] + variances[4]) / 3;
		known.push_back(bin);
	}

	std::array<float, Noise::kBins> levels;
	levels.fill(1.0f);
	if (known.empty())
		return levels;

	/* A bin that is all texture is held down by its neighbours, unless they are free of noise. */
	std::vector<float> byBlock;
	for (const int bin : known)
		byBlock.insert(byBlock.end(), bins[bin].size(), measured[bin]);
	std::nth_element(byBlock.begin(), byBlock.begin() + byBlock.size() / 3, byBlock.end());
	const float typical = byBlock[byBlock.size() / 3];

	for (int bin = 0; bin < Noise::kBins; bin++) {
		const int nearest = *std::min_element(known.begin(), known.end(), [&](int a, int b) {
			return std::abs(a - bin) < std::abs(b - bin);
		});
		float level = measured[nearest];

		for (const int other : known)
			level = std::min<float>(level, std::max(measured[other], typical / 2) *
							       std::pow(kMaxRiseByBin, std::abs(other - nearest)));
		levels[bin] = level / typical;
	}

	return levels;
}

Bands variancesByBand(std::vector<Sample> samples, const Noise &noise)
{
	for (Sample &sample : samples) {
		const float gain = 1 / noise.levelAt(sample.luma);

		sample.roughness *= gain;
		for (float &energy : sample.energy)
			energy *= gain;
	}

	return flatVariances(samples);
}

float meanOverCoefficients(const Bands &bands)
{
	float sum = bands[0];
	for (int band = 0; band < kBands; band++)
		sum += bands[band] * (kCounts[0][band] + kCounts[1][band]);

	return sum / (kBlock * kBlock);
}

} /* namespace */

float Noise::variance() const
{
	return meanOverCoefficients(byBand);
}

float Noise::bandwidth() const
{
	Bands squares;
	std::transform(byBand.begin(), byBand.end(), squares.begin(), [](float band) { return band * band; });

	return variance() * variance() / meanOverCoefficients(squares);
}

void Noise::scale(float factor)
{
	for (float &band : byBand)
		band *= factor;
}

Noise measureNoise(const FloatPlane &plane, const FloatPlane &lumaCells, Spectrum spectrum)
{
	std::vector<Sample> samples = sampleBlocks(plane, lumaCells, kBlocks);

	Noise noise{ levelsByLuma(samples), {} };
	noise.byBand = variancesByBand(std::move(samples), noise);
	if (spectrum == Spectrum::Any)
		return noise;

	for (int band = kBands - 2; band >= 0; band--)
		noise.byBand[band] = std::min(noise.byBand[band], noise.byBand[band + 1] * kMaxRiseByBand[band]);

	return noise;
}

Noise measureCoarserNoise(const FloatPlane &plane, const FloatPlane &lumaCells, const Noise &finer)
{
	/* What reduce() leaves of white noise. */
	constexpr Bands kLeft{ 0.23f, 0.18f, 0.125f, 0.08f, 0.05f, 0.025f };

	Noise noise{ finer.byLuma, variancesByBand(sampleBlocks(plane, lumaCells, kCoarserBlocks), finer) };
	for (int band = 0; band < kBands; band++)
		noise.byBand[band] = std::min(noise.byBand[band], finer.byBand[0] * kLeft[band] * kMaxRiseByLevel);

	return noise;
}

} /* namespace acamera::photo */
