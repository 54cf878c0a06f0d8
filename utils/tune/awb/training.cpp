/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Learning a model of lights from shots
 */

#include "tune/awb/training.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>

#include "libcamera/internal/matrix.h"
#include "libcamera/internal/vector.h"

/*
 * Gradient descent on the likelihood of the true lights. The gradient is blurred, and
 * the model decays towards the built-in one, so a few shots make a small, smooth change
 * and many make a detailed one.
 */

namespace acamera::tune {

namespace {

using core::ColourPlane;
using core::LightModel;
using core::SceneColours;

constexpr unsigned int kSide = c55::kZonesPerSide;
constexpr int kTable = ColourPlane::kCandidates;
static_assert(LightModel::kFilterColumns == ColourPlane::kColumns && LightModel::kFilterSize == kTable);

constexpr unsigned int kPasses = 24;
constexpr unsigned int kMinBatches = 300;
constexpr unsigned int kBatch = 16;
constexpr float kFilterRate = 0.03F;
constexpr float kBiasRate = 1.0F;
constexpr std::array kShareOfScale{ 2.0F, 1.0F, 0.1F };

/* The pull towards the built-in model is as strong as so many shots. */
constexpr float kFilterDecayShots = 5;
constexpr float kBiasDecayShots = 1;
/* That model is surer of itself than real scenes allow, so it fades as the shots outnumber these. */
constexpr double kFadeShots = 60;
constexpr double kMinBuiltInShare = 0.2;

constexpr double kShareOfUnknownBrightness = 0.25;
constexpr unsigned int kSmallestCrop = 10;

/* Across sensors, the logarithm of blue over red changes by about this for each mired. */
constexpr double kBluenessPerMired = -0.0065;
constexpr double kDaylightQuantile = 0.7;
constexpr double kDaylightKelvin = 5600;

/* Of a table's neighbours at a distance, in both directions. */
void blur(std::span<float> table, int distance)
{
	std::array<float, kTable> along;
	const auto spread = [&](const float *from, float *to, int stride, int length) {
		for (int i = 0; i < kTable; i++) {
			const int place = i / stride % length;
			to[i] = from[i] / 2 + (place >= distance ? from[i - distance * stride] / 4 : 0) +
				(place + distance < length ? from[i + distance * stride] / 4 : 0);
		}
	};

	spread(table.data(), along.data(), 1, ColourPlane::kColumns);
	spread(along.data(), table.data(), ColourPlane::kColumns, ColourPlane::kRows);
}

void descend(std::span<float> table, std::span<const float> start, std::span<float> gradient, float rate, float decay)
{
	for (int i = 0; i < kTable; i++)
		table[i] -= rate * decay * (table[i] - start[i]);

	core::addScaled(table.data(), gradient.data(), kTable, -rate * kShareOfScale[0]);
	blur(gradient, 1);
	blur(gradient, 1);
	core::addScaled(table.data(), gradient.data(), kTable, -rate * kShareOfScale[1]);
	blur(gradient, 2);
	blur(gradient, 4);
	core::addScaled(table.data(), gradient.data(), kTable, -rate * kShareOfScale[2]);
}

/* Part of a shot is a shot under the same light. */
SceneColours vary(const LitShot &shot, const ColourPlane &plane, std::mt19937 &random)
{
	const unsigned int columns = kSmallestCrop + random() % (kSide - kSmallestCrop + 1);
	const unsigned int rows = kSmallestCrop + random() % (kSide - kSmallestCrop + 1);
	const unsigned int left = random() % (kSide - columns + 1);
	const unsigned int top = random() % (kSide - rows + 1);
	const bool unknownBrightness = random() % 100 < 100 * kShareOfUnknownBrightness;

	std::vector<core::ZoneColour> zones;
	for (unsigned int i = 0; i < columns * rows; i++) {
		zones.push_back(shot.zones[(top + i / columns) * kSide + left + i % columns]);
		if (unknownBrightness)
			zones.back().brightness = 1.0;
	}

	return { plane, zones, columns };
}

struct Gradient {
	/* Returns the loss. */
	double add(const LightModel &model, const SceneColours &scene, core::Chroma light);

	std::vector<float> filters = std::vector<float>(SceneColours::kChannels * kTable);
	core::LightScores bias{};
};

double Gradient::add(const LightModel &model, const SceneColours &scene, core::Chroma light)
{
	core::LightScores scores{};
	model.score(scene, scores);
	core::LightScores miss = LightModel::probabilities(scores);

	const ColourPlane::Point truth = model.plane().locate(light);
	double likelihood = 0.0;

	for (int i = 0; i < kTable; i++) {
		const ColourPlane::Point candidate = ColourPlane::candidate(i);
		const double share = std::max(1 - std::abs(candidate.warm - truth.warm), 0.0) *
				     std::max(1 - std::abs(candidate.across - truth.across), 0.0);

		likelihood += share * miss[i];
		miss[i] -= share;
	}

	/* A light that is off the grid teaches nothing. */
	if (std::accumulate(miss.begin(), miss.end(), 0.0) > 0.01)
		return 0.0;

	core::addScaled(bias.data(), miss.data(), kTable, 1);
	LightModel::forEachRun(scene, [&](int candidate, int element, int count, float weight) {
		core::addScaled(&filters[element], &miss[candidate], count, weight);
	});

	return -std::log(likelihood + 1e-9);
}

LightModel startingModel(const core::IlluminantTuning &untrained, std::size_t shots)
{
	core::IlluminantTuning tuning = untrained;
	tuning.model.reset();
	tuning.prior.modes[0] = { core::kKelvinRange.min, core::kKelvinRange.max };

	const core::IlluminantEstimator estimator(tuning);
	LightModel model = estimator.model();

	model.bias = estimator.prior().scores(core::AwbMode::Auto, {});

	const double share = std::lerp(kMinBuiltInShare, 1.0, kFadeShots / (kFadeShots + shots));
	for (float &value : model.filters)
		value *= share;
	for (float &value : model.bias)
		value *= share;

	return model;
}

std::vector<double> toHundredths(std::span<const float> values)
{
	std::vector<double> result;
	result.reserve(values.size());
	for (const float value : values)
		result.push_back(std::round(value * 100) / 100.0 + 0.0);

	return result;
}

} /* namespace */

std::vector<core::LocusPoint> fitLocus(const std::vector<LitShot> &shots)
{
	std::vector<double> blueness;
	blueness.reserve(shots.size());
	for (const LitShot &shot : shots)
		blueness.push_back(std::log(shot.light.blue / shot.light.red));

	std::vector<double> sorted = blueness;
	std::sort(sorted.begin(), sorted.end());
	const double daylight = sorted[static_cast<std::size_t>(kDaylightQuantile * (sorted.size() - 1))];

	/* A parabola for how magenta a light is. Shots under one light alone leave it straight and level. */
	libcamera::Matrix<double, 3, 3> normal({ 0, 0, 0, 0, 0.05, 0, 0, 0, 0.05 });
	libcamera::Vector<double, 3> right(0.0);

	for (std::size_t i = 0; i < shots.size(); i++) {
		const double x = blueness[i] - daylight;
		const std::array powers{ 1.0, x, x * x };

		for (unsigned int row = 0; row < 3; row++) {
			right[row] += powers[row] * std::log(shots[i].light.blue * shots[i].light.red);
			for (unsigned int column = 0; column < 3; column++)
				normal[row][column] += powers[row] * powers[column];
		}
	}

	const libcamera::Vector<double, 3> fit = normal.inverse() * right;
	std::vector<core::LocusPoint> locus;

	for (const double kelvin : { 2400, 2856, 3400, 4000, 5000, 6500, 9000 }) {
		const double x = (core::mired(kelvin) - core::mired(kDaylightKelvin)) * kBluenessPerMired;
		const double sum = fit[0] + fit[1] * x + fit[2] * x * x;

		locus.push_back({ kelvin,
				  { rounded(std::exp((sum - daylight - x) / 2)),
				    rounded(std::exp((sum + daylight + x) / 2)) } });
	}

	return locus;
}

core::LightModelTuning trainLightModel(const std::vector<LitShot> &shots, const core::IlluminantTuning &untrained,
				       const std::function<void(double share, double loss)> &progress)
{
	const LightModel start = startingModel(untrained, shots.size());
	LightModel model = start;

	std::mt19937 random;
	const unsigned int batches = std::max<std::size_t>(kPasses * shots.size() / kBatch, kMinBatches);
	double loss = 0.0;

	for (unsigned int batch = 0; batch < batches; batch++) {
		model.update();

		Gradient gradient;
		for (unsigned int i = 0; i < kBatch; i++) {
			const LitShot &shot = shots[random() % shots.size()];
			const double shotLoss = gradient.add(model, vary(shot, model.plane(), random), shot.light);

			loss += (shotLoss - loss) / std::min(batch * kBatch + i + 1, 1000U);
		}

		const float pace = (1 - 1.0F * batch / batches) / kBatch;
		const float perShot = 1.0F * kBatch / std::max<std::size_t>(shots.size(), kMinTrainingShots);

		descend(model.bias, start.bias, gradient.bias, pace * kBiasRate, perShot * kBiasDecayShots);
		for (std::size_t at = 0; at < model.filters.size(); at += kTable)
			descend(std::span(model.filters).subspan(at, kTable),
				std::span(start.filters).subspan(at, kTable),
				std::span(gradient.filters).subspan(at, kTable), pace * kFilterRate,
				perShot * kFilterDecayShots);

		if (progress && (batch + 1) * 10 / batches != batch * 10 / batches)
			progress((batch + 1.0) / batches, loss);
	}

	return { model.plane(), toHundredths(model.filters), toHundredths(model.bias) };
}

} /* namespace acamera::tune */
