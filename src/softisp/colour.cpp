/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Full-colour input, the colour matrix, gamma and YUV conversion
 */

#include "softisp/colour.h"

#include <cmath>

#include "base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "softisp/colour.cpp"
#include <hwy/foreach_target.h>

#include "softisp/simd-inl.h"

HWY_BEFORE_NAMESPACE();

namespace acamera::softisp::HWY_NAMESPACE {

namespace {

void widenLine(const uint16_t *in, int width, float scale, float *out)
{
	int x = 0;

	for (; x + kLanes <= width; x += kLanes) {
		const IntegerVector codes =
			hn::PromoteTo(Integers(), hn::LoadU(hn::Rebind<uint16_t, Floats>(), in + x));
		store(clip(hn::ConvertTo(Floats(), codes) * splat(scale), kRgbWhite), out + x);
	}

	for (; x < width; x++)
		out[x] = std::min(in[x] * scale, kRgbWhite);
}

void levelRow(RgbRow in, int width, const c55::RgbLevels &settings, RgbRow out)
{
	const Levels levels(settings);

	for (unsigned int c = 0; c < 3; c++) {
		for (int x = 0; x < width; x += kLanes)
			store(levels.apply(c, load(in[c] + x)), out[c] + x);
	}
}

void transformRow(RgbRow in, int width, AffineMatrix matrix, std::array<std::pair<float, float>, 3> limits, RgbRow out)
{
	for (int x = 0; x < width; x += kLanes) {
		const FloatVector red = load(in[0] + x);
		const FloatVector green = load(in[1] + x);
		const FloatVector blue = load(in[2] + x);

#pragma GCC unroll 3
		for (unsigned int c = 0; c < 3; c++) {
			FloatVector sum = hn::MulAdd(red, splat(matrix[c][0]), splat(matrix[c][3]));
			sum = hn::MulAdd(green, splat(matrix[c][1]), sum);
			sum = hn::MulAdd(blue, splat(matrix[c][2]), sum);
			store(hn::Min(hn::Max(sum, splat(limits[c].first)), splat(limits[c].second)), out[c] + x);
		}
	}
}

/* Two passes, since plain loads are faster than AVX2's gather, and NEON has none. */
void lookUpRow(RgbRow in, int width, const c55::RgbLevels &settings, const float *table, RgbRow out)
{
	constexpr int kBatch = 256;
	const Levels levels(settings);

	for (unsigned int c = 0; c < 3; c++) {
		for (int x = 0; x < width; x += kBatch) {
			const int count = std::min(kBatch, width - x);
			const float *from = in[c] + x;
			float *to = out[c] + x;
			HWY_ALIGN int32_t codes[kBatch];

			for (int i = 0; i < count; i += kLanes)
				hn::Store(nearest(levels.apply(c, load(from + i))), Integers(), codes + i);

#pragma GCC unroll 8
			for (int i = 0; i < count; i++)
				to[i] = table[codes[i]];
		}
	}
}

} /* namespace */

} /* namespace acamera::softisp::HWY_NAMESPACE */

HWY_AFTER_NAMESPACE();

#if HWY_ONCE

namespace acamera::softisp {

HWY_EXPORT(widenLine);
HWY_EXPORT(levelRow);
HWY_EXPORT(transformRow);
HWY_EXPORT(lookUpRow);

RgbInput::RgbInput(LinePool &pool, const std::array<RawView, 3> &planes, unsigned int depth)
	: RgbStage(pool, planes[0].size, planes[0].size.width, depth), planes_(planes)
{
}

void RgbInput::compute(int y, const Row &out)
{
	for (unsigned int c = 0; c < 3; c++) {
		const RawView &plane = planes_[c];
		const float scale = kFullScale / (1U << plane.bitDepth);

		HWY_DYNAMIC_DISPATCH(widenLine)
		(plane.samples + y * plane.samplesPerRow, size().width, scale, out[c]);
	}
}

ColourCorrection::ColourCorrection(LinePool &pool, RgbStage &input, const c55::ColourMatrix &settings,
				   unsigned int depth)
	: RgbStage(pool, input.size(), input.size().width, depth), input_(input), levels_(settings.levels)
{
	for (unsigned int i = 0; i < settings.coefficients.size(); i++)
		matrix_[i / 3][i % 3] = settings.coefficients[i].value();
}

void ColourCorrection::compute(int y, const Row &out)
{
	Row in = input_.row(y);

	if (levels_ != c55::RgbLevels{}) {
		HWY_DYNAMIC_DISPATCH(levelRow)
		(in, size().width, levels_, out);
		in = out;
	}

	HWY_DYNAMIC_DISPATCH(transformRow)
	(in, size().width, matrix_, { { { 0, kRgbWhite }, { 0, kRgbWhite }, { 0, kRgbWhite } } }, out);
}

void GammaTable::update(const c55::Gamma &settings)
{
	constexpr unsigned int kCodesPerNode = (1 << c55::kRgbBits) / (c55::kGammaNodes - 1);

	if (settings == settings_)
		return;

	settings_ = settings;
	for (unsigned int code = 0; code < table_.size(); code++) {
		const float low = settings.curve[code / kCodesPerNode];
		const float high = settings.curve[code / kCodesPerNode + 1];
		const float value = low + (high - low) * (code % kCodesPerNode) / kCodesPerNode;

		table_[code] = std::min(std::round(value), kRgbWhite);
	}
}

void GammaTable::apply(const RgbRow &in, int width, const RgbRow &out) const
{
	HWY_DYNAMIC_DISPATCH(lookUpRow)
	(in, width, settings_.levels, table_.data(), out);
}

void convertToYuv(const RgbRow &in, int width, const c55::YuvConversion &settings, const RgbRow &out)
{
	constexpr float kCodesPerStep = 4;

	AffineMatrix matrix;
	std::array<std::pair<float, float>, 3> limits;

	for (unsigned int row = 0; row < 3; row++) {
		for (unsigned int column = 0; column < 3; column++)
			matrix[row][column] = c55::fromYuvCoefficient(settings.coefficients[3 * row + column]);
		matrix[row][3] = settings.offsets[row] * kCodesPerStep;

		const uint16_t *clips = row ? settings.chroma_clips : settings.luma_clips;
		limits[row] = { clips[0] * kCodesPerStep,
				clips[1] * kCodesPerStep + (clips[1] == 1023 ? kCodesPerStep - 1 : 0) };
	}

	HWY_DYNAMIC_DISPATCH(transformRow)
	(in, width, matrix, limits, out);
}

} /* namespace acamera::softisp */

#endif
