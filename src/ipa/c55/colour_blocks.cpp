/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The blocks that every driver has: metering, levels, shading, the matrix and gamma
 */

#include "ipa/c55/blocks.h"

#include <algorithm>
#include <cmath>

namespace acamera::c55 {

namespace {

constexpr double kMaxMeshCoefficient = 255;
constexpr double kGammaMax = (1 << kRgbBits) - 1;

uint32_t toRawScale(double level)
{
	return static_cast<uint32_t>(level) << (kRawBits - 16);
}

/* Scales 4 to 7 start at a gain of 1, so they are the finer where they fit. */
uint8_t finestScale(double min, double max)
{
	const uint8_t first = min >= 1.0 && max < MeshTables::gain(7, kMaxMeshCoefficient) ? 4 : 0;

	for (uint8_t scale = first; scale < first + 3; scale++) {
		if (MeshTables::gain(scale, kMaxMeshCoefficient) >= max)
			return scale;
	}

	return first + 3;
}

/*
 * The fixed matrix scales luma to limited range but leaves out the 16 for black. Adding
 * it to all three colours here has the same effect, except that the top has no room
 * for it. A shoulder takes that loss out of the highlights alone.
 */
double addPedestal(double value)
{
	constexpr double kPedestal = 16.0 / 219;
	constexpr double kShoulderStart = 1.0 - 2 * kPedestal;

	const double intoShoulder = std::max(value - kShoulderStart, 0.0) / (1.0 - kShoulderStart);

	return value + kPedestal * (1.0 - intoShoulder * intoShoulder);
}

} /* namespace */

void fillExposureMetering(const core::ZoneWeights &weights, IspSettings &isp)
{
	static_assert(core::kMaxZoneWeight == kMaxZoneWeight);
	std::ranges::copy(weights.weights, isp.aeWeights.weights.begin());

	/* Every third column of every row, since an even step would miss two of the planes. */
	isp.aeHistogram = { .enabled = true, .skipX = 1, .tap = HistogramTap::WhiteBalance };
}

AwbConfig awbConfig(const core::AwbTuning &tuning)
{
	AwbConfig config;
	config.enabled = true;
	config.tap = tuning.tap == core::AwbTap::AfterMatrix ? AwbTap::AfterMatrix : AwbTap::BeforeMatrix;
	config.ratios = AwbRatios::OverGreen;
	config.blackLevel = std::lround(tuning.levels[0] * kAwbMaxLevel);
	config.whiteLevel = std::lround(tuning.levels[1] * kAwbMaxLevel);
	config.crMin = config.crLow = Q4_8(tuning.redRatios[0]);
	config.crMax = config.crHigh = Q4_8(tuning.redRatios[1]);
	config.cbMin = config.cbLow = Q4_8(tuning.blueRatios[0]);
	config.cbMax = config.cbHigh = Q4_8(tuning.blueRatios[1]);

	return config;
}

FocusConfig focusConfig(base::Size window, const core::RawLevels &levels)
{
	FocusConfig config;
	config.roi_x[1] = window.width - 1;
	config.roi_y[1] = window.height - 1;
	config.black_level = toRawScale(std::ranges::min(levels.black));

	return config;
}

void fillLevels(const core::RawLevels &levels, IspSettings &isp)
{
	const auto [red, green, blue] = levels.multipliers;

	isp.blackLevel.enabled = true;
	std::ranges::transform(levels.black, isp.blackLevel.offsets.begin(), toRawScale);
	isp.whiteBalance = isp.meteringGains = { { Q4_8(red), Q4_8(green), Q4_8(green), Q4_8(blue) } };
}

ColourMatrix colourMatrix(const core::ColourMatrix &matrix)
{
	ColourMatrix block;
	block.enabled = true;
	std::ranges::transform(matrix, block.coefficients.begin(), [](double value) { return SignedQ4_8(value); });

	return block;
}

MeshBlock::MeshBlock(const std::vector<core::Lsc::Tables> &tables) : tables_(tables.size())
{
	mesh_.enabled = !tables.empty();
	if (!mesh_.enabled)
		return;

	double min = HUGE_VAL;
	double max = 0.0;
	for (const core::Lsc::Tables &light : tables) {
		for (const std::vector<double> &gains : light) {
			min = std::min(min, std::ranges::min(gains));
			max = std::max(max, std::ranges::max(gains));
		}
	}

	mesh_.scale = finestScale(min, max);
	const double lowest = MeshTables::gain(mesh_.scale, 0);
	const double step = MeshTables::gain(mesh_.scale, 1) - lowest;
	const auto coefficient = [&](double gain) {
		return std::lround(std::min((gain - lowest) / step, kMaxMeshCoefficient));
	};

	for (std::size_t light = 0; light < tables.size(); light++) {
		for (std::size_t colour = 0; colour < tables[light].size(); colour++)
			std::ranges::transform(tables[light][colour], tables_[light][colour].begin(), coefficient);
	}
}

/* The hardware blends two tables, so the third light is mixed into both. */
void MeshBlock::load(const core::LscResult &result)
{
	constexpr int kSteps = core::LscResult::kOddSteps;

	for (std::size_t colour = 0; colour < mesh_.pages.size(); colour++) {
		const MeshTables::Table &odd = tables_[result.odd][colour];

		for (std::size_t slot = 0; slot < result.pair.size(); slot++) {
			const MeshTables::Table &usual = tables_[result.pair[slot]][colour];
			for (unsigned int node = 0; node < kMeshNodes; node++)
				mesh_.pages[colour][slot][node] = (usual[node] * (kSteps - result.oddSteps) +
								   odd[node] * result.oddSteps + kSteps / 2) /
								  kSteps;
		}
	}

	loaded_ = result;
}

void MeshBlock::fill(const core::LscResult &result, IspSettings &isp)
{
	/* The strength, and not the switch, turns it off, which spares sending the tables again. */
	isp.meshSelection.strength = Q4_12(result.strength);
	if (!mesh_.enabled)
		return;

	if (!loaded_ || loaded_->pair != result.pair || loaded_->odd != result.odd ||
	    loaded_->oddSteps != result.oddSteps)
		load(result);

	isp.mesh = mesh_;
	isp.meshSelection.blend.fill(std::lround(std::min(result.blend * 256, 255.0)));
}

void GammaBlock::fill(const core::GammaResult &result, IspSettings &isp)
{
	for (unsigned int pipe = 0; pipe < kPipes; pipe++) {
		Gamma &gamma = gamma_[pipe];

		if (loaded_ != result.table)
			std::ranges::transform(*result.table, gamma.curve.begin(), [&](double value) {
				return std::lround((pedestal_[pipe] ? addPedestal(value) : value) * kGammaMax);
			});

		gamma.enabled = true;
		gamma.levels.offsets.fill(std::lround(result.offset * kGammaMax));
		gamma.levels.gains.fill(Q4_8(result.gain));
	}

	loaded_ = result.table;
	isp.gamma = gamma_;
}

} /* namespace acamera::c55 */
