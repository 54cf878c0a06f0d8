/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Chroma denoising
 */

#include "softisp/cnr.h"

#include "base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "softisp/cnr.cpp"
#include <hwy/foreach_target.h>

#include "softisp/simd-inl.h"

HWY_BEFORE_NAMESPACE();

namespace acamera::softisp::HWY_NAMESPACE {

namespace {

using Pair = Stage<2>::Row;

/* Keeps the square root's slope finite at black. */
constexpr float kPedestal = 16.0f;

/* The output is green's root, and red's and blue's less it. */
void separateChroma(RgbRow in, int width, RgbRow out)
{
	for (int x = 0; x < width; x += kLanes) {
		const FloatVector green = hn::Sqrt(load(in[1] + x) + splat(kPedestal));

		store(hn::Sqrt(load(in[0] + x) + splat(kPedestal)) - green, out[0] + x);
		store(green, out[1] + x);
		store(hn::Sqrt(load(in[2] + x) + splat(kPedestal)) - green, out[2] + x);
	}
}

void halveLine(const float *upper, const float *lower, int count, float *out)
{
	for (int i = 0; i < count; i += kLanes) {
		FloatVector a, b, c, d;
		hn::LoadInterleaved2(Floats(), upper + 2 * i, a, b);
		hn::LoadInterleaved2(Floats(), lower + 2 * i, c, d);
		store(((a + b) + (c + d)) * splat(0.25f), out + i);
	}
}

/* `near` is the half-size row that this one lies in, and `far` the next nearest. */
void doubleLine(const float *near, const float *far, int count, float *out)
{
	const auto at = [&](int i) HWY_ATTR { return hn::MulAdd(load(near + i), splat(3.0f), load(far + i)); };

	for (int i = 0; i < count; i += kLanes) {
		const FloatVector own = at(i) * splat(3 / 16.0f);
		hn::StoreInterleaved2(hn::MulAdd(at(i - 1), splat(1 / 16.0f), own),
				      hn::MulAdd(at(i + 1), splat(1 / 16.0f), own), Floats(), out + 2 * i);
	}
}

HWY_INLINE FloatVector squared(FloatVector root)
{
	return clip(hn::MulSub(root, hn::Max(root, splat(0.0f)), splat(kPedestal)), kRgbWhite);
}

void replaceChroma(RgbRow roots, Pair smooth, int width, float limit, RgbRow out)
{
	const FloatVector perLimit = splat(1 / (limit * limit));

	for (int x = 0; x < width; x += kLanes) {
		const FloatVector red = load(roots[0] + x), blue = load(roots[2] + x);
		const FloatVector redStep = load(smooth[0] + x) - red, blueStep = load(smooth[1] + x) - blue;
		const FloatVector share =
			hn::Max(hn::NegMulAdd(hn::MulAdd(redStep, redStep, blueStep * blueStep), perLimit, splat(1.0f)),
				splat(0.0f));

		/* Green moves the other way, so that the brightness stays. */
		const FloatVector green = hn::NegMulAdd(hn::MulAdd(redStep, splat(0.25f), blueStep * splat(0.125f)),
							share, load(roots[1] + x));

		store(squared(green + hn::MulAdd(redStep, share, red)), out[0] + x);
		store(squared(green), out[1] + x);
		store(squared(green + hn::MulAdd(blueStep, share, blue)), out[2] + x);
	}
}

} /* namespace */

} /* namespace acamera::softisp::HWY_NAMESPACE */

HWY_AFTER_NAMESPACE();

#if HWY_ONCE

namespace acamera::softisp {

namespace {

HWY_EXPORT(separateChroma);
HWY_EXPORT(halveLine);
HWY_EXPORT(doubleLine);
HWY_EXPORT(replaceChroma);

/* Of a colour difference, in square roots of codes. */
float deviationOf(const c55::Cnr &settings)
{
	return std::max<float>(settings.delta.slope, 1) / 2048;
}

SmoothingChain::Passes passesFor(const c55::Cnr &settings)
{
	const float variance = deviationOf(settings) * deviationOf(settings);

	return { { 1, 0, 0.3f * variance, 1 },
		 { 0, 1, 0.2f * variance, 1 },
		 { 2, 0, 0.15f * variance, 1 },
		 { 0, 2, 0.1f * variance, 1 } };
}

} /* namespace */

Cnr::Cnr(LinePool &pool, RgbStage &input, const c55::Cnr &settings, unsigned int depth)
	: RgbStage(pool, input.size(), input.size().width, depth), input_(input),
	  limit_(deviationOf(settings) * std::max<float>(settings.delta_factor, 1) / 100),
	  roots_(pool, input.size(), input.size().width, kReach + 3,
		 [this](int y, const Row &out) {
			 const int width = size().width;

			 HWY_DYNAMIC_DISPATCH(separateChroma)
			 (input_.row(y), width, out);
			 for (float *line : out)
				 line[width] = line[width - 1];
		 }),
	  halved_(pool, { 2U * columnsBefore(size().width), 1U * columnsBefore(size().height) },
		  columnsBefore(size().width), SmoothingChain::inputDepth(passesFor(settings)),
		  [this](int y, const Stage<2>::Row &out) {
			  const Row upper = roots_.row(2 * y);
			  const Row lower = roots_.row(2 * y + 1);

			  for (int line : { 0, 1 }) {
				  HWY_DYNAMIC_DISPATCH(halveLine)
				  (upper[2 * line], lower[2 * line], columnsBefore(size().width), out[line]);
				  extendLine(out[line], line, halved_.size().width);
			  }
		  }),
	  chain_(pool, halved_, nullptr, passesFor(settings), 3), between_(pool.takeRow<2>(size().width))
{
}

void Cnr::compute(int y, const Row &out)
{
	Stage<2> &smooth = chain_.output();
	const Stage<2>::Row upper = smooth.row((y + 1) / 2 - 1);
	const Stage<2>::Row lower = smooth.row((y + 1) / 2);

	for (int line : { 0, 1 }) {
		HWY_DYNAMIC_DISPATCH(doubleLine)
		((y % 2 ? upper : lower)[line], (y % 2 ? lower : upper)[line], columnsBefore(size().width),
		 between_[line]);
	}

	HWY_DYNAMIC_DISPATCH(replaceChroma)
	(roots_.row(y), between_, size().width, limit_, out);
}

} /* namespace acamera::softisp */

#endif
