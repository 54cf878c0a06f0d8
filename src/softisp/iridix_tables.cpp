/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What local tone mapping knows of a frame before it begins
 */

#include "softisp/iridix_tables.h"

#include <cmath>

namespace acamera::softisp {

namespace {

constexpr float kTableScale = (1 << c55::kRawBits) - 1;
constexpr int kSamplesPerCellSide = 4;

/* From 0 to 1, both ways. */
float localCurve(const c55::Iridix &settings, float level)
{
	constexpr int kLast = MALI_C55_EXT_ASYMMETRY_NODES - 1;

	const float position = (settings.forward_curve == 2 ? std::sqrt(level) : level) * kLast;
	const int node = std::min<int>(position, kLast - 1);
	const float value =
		std::lerp(1.0f * settings.asymmetry[node], 1.0f * settings.asymmetry[node + 1], position - node) /
		kTableScale;

	return settings.reverse_curve == 2 ? value * value : value;
}

float globalCurve(const c55::Iridix &settings, float level)
{
	const float x = level * kTableScale;
	int node = 0;
	while (node + 2 < MALI_C55_EXT_GLOBAL_NODES && settings.global_x[node + 1] < x)
		node++;

	const float width = std::max(1.0f * settings.global_x[node + 1] - settings.global_x[node], 1.0f);
	const float share = std::clamp((x - settings.global_x[node]) / width, 0.0f, 1.0f);

	return std::lerp(1.0f * settings.global_y[node], 1.0f * settings.global_y[node + 1], share) / kTableScale;
}

} /* namespace */

void IridixTables::tabulate(const c55::Iridix &settings)
{
	const float black = settings.black_level * kRawStep;
	const float range = std::max(settings.white_level * kRawStep - black, 1.0f);
	const float maxGain = std::max(settings.dark_enhance / 128.0f, 1.0f);

	for (int step = 0; step < kSteps; step++) {
		const float level = std::clamp(
			(std::sqrt(Stops::toSquare(1.0f * step / kStepsPerStop)) - black) / range, 1e-5f, 1.0f);
		const float full = std::max(
			(settings.global_mode ? globalCurve(settings, level) : localCurve(settings, level)) / level,
			1e-3f);

		gains_[true][step] = std::min(std::pow(full, settings.strength_inside / 1023.0f), maxGain);
		gains_[false][step] = settings.strength_outside == settings.strength_inside
					      ? gains_[true][step]
					      : std::min(std::pow(full, settings.strength_outside / 1023.0f), maxGain);
	}

	tabulated_ = settings;
}

/* A few 2x2 quads in each cell, taken through the gains that the whole frame is about to get. */
void IridixTables::survey(const RawView &raw, const c55::IspSettings &settings, const ShadingMap *shading, Grid &means,
			  Grid &squares) const
{
	const int spacing = cellPixels_ / kSamplesPerCellSide;
	const float slope = settings.digitalGain.value() * kFullScale / (1U << raw.bitDepth);
	const float intercept = settings.digitalGainOffset * kRawStep * (1 - settings.digitalGain.value());
	const c55::IridixGain &global = settings.extension.iridixGain;
	const float globalGain = global.enabled ? c55::Q4_8::fromBits(global.gain).value() : 1.0f;
	std::vector<float> quads(columns_ * kSamplesPerCellSide);

	for (int row = 0; row < rows_ * kSamplesPerCellSide; row++) {
		const int top = std::min<int>(row * spacing + spacing / 2, size_.height - 2) & ~1;
		std::fill(quads.begin(), quads.end(), 0.0f);

		for (int site = 0; site < 4; site++) {
			const int y = top + site / 2;
			const unsigned int channel = bayerChannel(raw.order, site, y);
			const float black =
				settings.blackLevel.enabled ? settings.blackLevel.offsets[channel] * kRawStep : 0.0f;
			const float gain = settings.whiteBalance.gains[channel].value() * globalGain;
			const float *mesh = shading ? shading->gains(site % 2, y).above : nullptr;

			for (std::size_t i = 0; i < quads.size(); i++) {
				const int pair = std::min<int>(i * spacing + spacing / 2, size_.width - 2) / 2;
				const float sample = raw.samples[y * raw.samplesPerRow + 2 * pair + site % 2] * slope +
						     intercept - black;
				const float level =
					std::clamp(sample * gain * (mesh ? mesh[pair] : 1.0f), 0.0f, kRawWhite);

				quads[i] += level * level / 4;
			}
		}

		for (std::size_t i = 0; i < quads.size(); i++) {
			const float stops = Stops::ofSquare(quads[i]);
			const std::size_t cell = row / kSamplesPerCellSide * columns_ + i / kSamplesPerCellSide;

			means[cell] += stops / (kSamplesPerCellSide * kSamplesPerCellSide);
			squares[cell] += stops * stops / (kSamplesPerCellSide * kSamplesPerCellSide);
		}
	}
}

/* Over three cells each way, with the outer ones repeated. */
void IridixTables::blur(Grid &grid) const
{
	Grid across(grid.size());

	for (int row = 0; row < rows_; row++) {
		const float *from = &grid[row * columns_];
		for (int column = 0; column < columns_; column++)
			across[row * columns_ + column] =
				from[std::max(column - 1, 0)] + from[column] + from[std::min(column + 1, columns_ - 1)];
	}

	for (int row = 0; row < rows_; row++) {
		for (int column = 0; column < columns_; column++)
			grid[row * columns_ + column] =
				(across[std::max(row - 1, 0) * columns_ + column] + across[row * columns_ + column] +
				 across[std::min(row + 1, rows_ - 1) * columns_ + column]) /
				9;
	}
}

/* To one value for each pair of columns. */
void IridixTables::spread(const Grid &grid, std::vector<float> &lines) const
{
	const int pairs = columnsBefore(size_.width);
	lines.resize(rows_ * (pairs + kMaxLanes));

	for (int pair = 0; pair < pairs; pair++) {
		const float position = std::clamp((2 * pair + 1.0f) / cellPixels_ - 0.5f, 0.0f, columns_ - 1.0f);
		const int left = position;
		const int right = std::min(left + 1, columns_ - 1);
		const float fraction = position - left;

		for (int row = 0; row < rows_; row++)
			lines[row * (pairs + kMaxLanes) + pair] =
				grid[row * columns_ + left] * (1 - fraction) + grid[row * columns_ + right] * fraction;
	}
}

void IridixTables::update(const RawView &raw, const c55::IspSettings &settings, const ShadingMap *shading)
{
	const c55::Iridix &iridix = settings.extension.iridix;
	if (tabulated_ != iridix)
		tabulate(iridix);

	constexpr int kMinCell = 2 * kSamplesPerCellSide;
	const float cellsAcross = 40 * std::exp2((8 - iridix.spatial_variance) / 4.0f);

	size_ = raw.size;
	cellPixels_ = std::max<int>(std::max(size_.width, size_.height) / cellsAcross / kMinCell, 1) * kMinCell;
	columns_ = (size_.width + cellPixels_ - 1) / cellPixels_;
	rows_ = (size_.height + cellPixels_ - 1) / cellPixels_;

	Grid means(columns_ * rows_);
	Grid squares(means.size());
	if (!iridix.global_mode)
		survey(raw, settings, shading, means, squares);
	blur(means);
	blur(squares);

	/* Variation of about this many stops, squared, is texture. The square below makes edges part from it quickly.
	 */
	const float texture = std::exp2((iridix.intensity_variance - 9) / 2.0f);
	const float kept = iridix.global_mode ? 0.0f : iridix.contrast / 255.0f;
	Grid slopes(means.size());

	for (std::size_t cell = 0; cell < means.size(); cell++) {
		const float variance = std::max(squares[cell] - means[cell] * means[cell], 0.0f) / texture;
		const float local = kept / (1 + variance * variance);

		slopes[cell] = 1 - local;
		means[cell] *= local;
	}

	blur(slopes);
	blur(means);
	spread(slopes, slopes_);
	spread(means, intercepts_);
}

IridixTables::Lines IridixTables::lines(int y) const
{
	const float position = std::clamp((y + 0.5f) / cellPixels_ - 0.5f, 0.0f, rows_ - 1.0f);
	const int row = position;
	const std::size_t stride = columnsBefore(size_.width) + kMaxLanes;
	const std::size_t above = row * stride;
	const std::size_t below = std::min(row + 1, rows_ - 1) * stride;

	return { { &slopes_[above], &slopes_[below] }, { &intercepts_[above], &intercepts_[below] }, position - row };
}

} /* namespace acamera::softisp */
