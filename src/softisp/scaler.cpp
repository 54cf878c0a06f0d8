/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Cropping and polyphase scaling
 */

#include "softisp/scaler.h"

#include <cmath>
#include <span>

#include "base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "softisp/scaler.cpp"
#include <hwy/foreach_target.h>

#include "softisp/simd-inl.h"

HWY_BEFORE_NAMESPACE();

namespace acamera::softisp::HWY_NAMESPACE {

namespace {

/* Leaves four floats to a pixel, so that the horizontal filter needs no gathers. */
void filterDown(std::span<const RgbRow> rows, const float *weights, int left, int width, float *out)
{
	for (int x = 0; x < width; x += kLanes) {
		FloatVector red = splat(0.0f), green = red, blue = red;

		for (std::size_t tap = 0; tap < rows.size(); tap++) {
			const FloatVector weight = splat(weights[tap]);
			red = hn::MulAdd(load(rows[tap][0] + left + x), weight, red);
			green = hn::MulAdd(load(rows[tap][1] + left + x), weight, green);
			blue = hn::MulAdd(load(rows[tap][2] + left + x), weight, blue);
		}

		hn::StoreInterleaved4(red, green, blue, blue, Floats(), out + 4 * x);
	}
}

/* Four output pixels at a time, since one sum alone would wait on each addition. */
void filterAcross(const float *in, const ScalerAxis &axis, float *out)
{
	constexpr int kGroup = 4;
	const hn::CappedTag<float, 4> d;
	const int last = axis.first.size() - 1;
	const int taps = axis.taps;

	for (int x = 0; x <= last; x += kGroup) {
		for (std::size_t c = 0; c < 4; c += hn::MaxLanes(d)) {
			const float *pixels[kGroup], *weights[kGroup];
			hn::Vec<decltype(d)> sums[kGroup];

#pragma GCC unroll 4
			for (int i = 0; i < kGroup; i++) {
				const int column = std::min(x + i, last);
				pixels[i] = in + 4 * axis.first[column] + c;
				weights[i] = &axis.weights[column * taps];
				sums[i] = hn::Zero(d);
			}

			for (int tap = 0; tap < taps; tap++) {
#pragma GCC unroll 4
				for (int i = 0; i < kGroup; i++)
					sums[i] = hn::MulAdd(hn::LoadU(d, pixels[i] + 4 * tap),
							     hn::Set(d, weights[i][tap]), sums[i]);
			}

#pragma GCC unroll 4
			for (int i = 0; i < kGroup; i++)
				hn::StoreU(sums[i], d, out + 4 * (x + i) + c);
		}
	}
}

void separateColours(const float *in, int width, RgbRow out)
{
	for (int x = 0; x < width; x += kLanes) {
		FloatVector red, green, blue, unused;
		hn::LoadInterleaved4(Floats(), in + 4 * x, red, green, blue, unused);

		store(clip(red, kRgbWhite), out[0] + x);
		store(clip(green, kRgbWhite), out[1] + x);
		store(clip(blue, kRgbWhite), out[2] + x);
	}
}

} /* namespace */

} /* namespace acamera::softisp::HWY_NAMESPACE */

HWY_AFTER_NAMESPACE();

#if HWY_ONCE

namespace acamera::softisp {

namespace {

HWY_EXPORT(filterDown);
HWY_EXPORT(filterAcross);
HWY_EXPORT(separateColours);

constexpr double kKernelRadius = 2.0;

/*
 * Mitchell and Netravali's cubic. The scaler works in linear light, where a
 * sharper kernel's undershoot draws a black line around highlights.
 */
double kernel(double distance)
{
	const double t = std::abs(distance);

	if (t < 1.0)
		return ((21 * t - 36) * t * t + 16) / 18;
	return t < kKernelRadius ? (((-7 * t + 36) * t - 60) * t + 32) / 18 : 0.0;
}

} /* namespace */

void ScalerAxis::update(unsigned int inputLength, unsigned int outputLength)
{
	if (inputLength == inputs && outputLength == first.size())
		return;

	const double ratio = static_cast<double>(inputLength) / outputLength;
	const double stretch = std::max(ratio, 1.0);
	const int span = inputLength == outputLength ? 1 : std::ceil(2 * kKernelRadius * stretch);

	inputs = inputLength;
	taps = std::min<unsigned int>(span, inputs);
	first.resize(outputLength);
	weights.assign(std::size_t{ outputLength } * taps, 0.0f);

	for (unsigned int i = 0; i < outputLength; i++) {
		const double centre = (i + 0.5) * ratio - 0.5;
		const int start = span == 1 ? static_cast<int>(i) : std::floor(centre - kKernelRadius * stretch) + 1;
		const std::span own(&weights[std::size_t{ i } * taps], taps);
		double total = 0.0;

		/* The crop comes first, so its edge pixels stand in for those beyond. */
		first[i] = std::clamp<int>(start, 0, inputs - taps);
		for (int input = start; input < start + span; input++) {
			const double weight = kernel((input - centre) / stretch);
			own[std::clamp<int>(input, 0, inputs - 1) - first[i]] += weight;
			total += weight;
		}

		for (float &weight : own)
			weight /= total;
	}
}

void ScalerSetup::update(const Rectangle &area, Size outputSize)
{
	crop = area;
	size = outputSize;
	horizontal.update(crop.width, size.width);
	vertical.update(crop.height, size.height);
}

Scaler::Scaler(LinePool &pool, RgbStage &input, const ScalerSetup &setup)
	: input_(input), setup_(setup), window_(setup.vertical.taps)
{
	if (setup.scales()) {
		tall_ = pool.take(std::size_t{ 4 } * setup.crop.width);
		narrow_ = pool.take(std::size_t{ 4 } * setup.size.width);
	}
}

RgbRow Scaler::row(int y, const RgbRow &scratch)
{
	const int left = setup_.crop.x;

	for (unsigned int tap = 0; tap < window_.size(); tap++)
		window_[tap] = input_.row(setup_.firstInputRow(y) + tap);

	if (!setup_.scales())
		return { window_[0][0] + left, window_[0][1] + left, window_[0][2] + left };

	const float *weights = &setup_.vertical.weights[y * window_.size()];
	HWY_DYNAMIC_DISPATCH(filterDown)
	(window_, weights, left, setup_.crop.width, tall_);
	HWY_DYNAMIC_DISPATCH(filterAcross)
	(tall_, setup_.horizontal, narrow_);
	HWY_DYNAMIC_DISPATCH(separateColours)
	(narrow_, setup_.size.width, scratch);

	return scratch;
}

} /* namespace acamera::softisp */

#endif
