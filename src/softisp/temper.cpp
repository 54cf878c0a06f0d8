/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Recursive denoising over time
 */

/*
 * Each sample is the mean of as many frames as it has stood still for. Motion is
 * measured over 10x3 pixels in two ways: the sum of the changes shows a faint object
 * that no one pixel would, and the sum of their squares shows moving texture.
 */

#include "softisp/temper.h"

#include "base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "softisp/temper.cpp"
#include <hwy/foreach_target.h>

#include "softisp/simd-inl.h"

HWY_BEFORE_NAMESPACE();

namespace acamera::softisp::HWY_NAMESPACE {

namespace {

using Bytes = hn::Rebind<uint8_t, Floats>;

/* Lines 0 and 1 are the history, 2 the sum of a pair's changes in deviations, and 3 that of their squares. */
using Changes = Stage<4>::Row;

constexpr float kStepsPerCode = 16.0f;
constexpr float kStepsPerFrame = 8.0f;
constexpr float kPooled = 30.0f;
constexpr float kRootOfPooled = 5.4772256f;
constexpr float kMaxFrames = 16.0f;

void measureChanges(BayerRow input, const int32_t *history, int count, const NoiseProfile &profile, Changes out)
{
	const IntegerVector low = hn::Set(Integers(), 0xffff);

	for (int i = 0; i < count; i += kLanes) {
		const IntegerVector pair = hn::LoadU(Integers(), history + i);
		FloatVector sum = splat(0.0f), squares = sum;

#pragma GCC unroll 2
		for (int parity = 0; parity < 2; parity++) {
			const FloatVector before =
				hn::ConvertTo(Floats(), (parity ? hn::ShiftRight<16>(pair) : pair) & low) *
				splat(1 / kStepsPerCode);
			const FloatVector now = load(input[parity] + i);
			const FloatVector change =
				(now - before) * inverseDeviation(profile, (now + before) * splat(0.5f));

			store(before, out[parity] + i);
			sum = sum + change;
			squares = hn::MulAdd(change, change, squares);
		}

		store(sum, out[2] + i);
		store(squares, out[3] + i);
	}
}

/* `scratch` gets the sum of three rows. */
void addRows(const std::array<Changes, 3> &rows, int line, int count, float *scratch)
{
	for (int i = -kMaxLanes; i < count + 2; i += kLanes)
		store(load(rows[0][line] + i) + load(rows[1][line] + i) + load(rows[2][line] + i), scratch + i);
}

HWY_INLINE FloatVector sumOfFive(const float *middle)
{
	return (load(middle - 2) + load(middle - 1)) + (load(middle + 1) + load(middle + 2)) + load(middle);
}

void blendWithHistory(BayerRow input, const std::array<Changes, 3> &changes, const uint8_t *framesBefore, int count,
		      const c55::Temper &settings, BayerRow pooled, BayerRow out, float *noiseLeft,
		      TemperHistory::Line after)
{
	const FloatVector threshold = splat(settings.motion_threshold / 100.0f);
	const FloatVector fall = splat(settings.motion_slope / 128.0f);
	const FloatVector maxFrames = splat(kMaxFrames / (1 + settings.recursion_limit / 4.0f));
	const FloatVector one = splat(1.0f);

	addRows(changes, 2, count, pooled[0]);
	addRows(changes, 3, count, pooled[1]);

	for (int i = 0; i < count; i += kLanes) {
		const FloatVector held =
			hn::ConvertTo(Floats(), hn::PromoteTo(Integers(), hn::LoadU(Bytes(), framesBefore + i))) *
			splat(1 / kStepsPerFrame);

		/* The history has noise too. Both measures come out in their own standard deviations. */
		const FloatVector perVariance = held / (held + one);
		const FloatVector drift =
			hn::Abs(sumOfFive(pooled[0] + i)) *
			hn::MulAdd(perVariance, splat(0.5f / kRootOfPooled), splat(0.5f / kRootOfPooled));
		const FloatVector energy = hn::MulSub(sumOfFive(pooled[1] + i), perVariance, splat(kPooled)) *
					   splat(0.7f / (1.4142136f * kRootOfPooled));

		/* What is kept falls with its square, so that a long history does not outlast a short one. */
		const FloatVector still = clip(hn::NegMulAdd(hn::Max(drift, energy) - threshold, fall, one), 1.0f);
		const FloatVector frames = hn::Min(hn::MulAdd(held, still * still, one), maxFrames);
		const FloatVector weight = one / hn::Max(frames, one);

		const FloatVector even =
			hn::MulAdd(load(input[0] + i) - load(changes[1][0] + i), weight, load(changes[1][0] + i));
		const FloatVector odd =
			hn::MulAdd(load(input[1] + i) - load(changes[1][1] + i), weight, load(changes[1][1] + i));
		store(even, out[0] + i);
		store(odd, out[1] + i);
		store(weight, noiseLeft + i);

		if (after.samples) {
			const auto steps = [](FloatVector value) HWY_ATTR {
				return nearest(clip(value * splat(kStepsPerCode), 0xffff));
			};

			hn::StoreU(steps(even) | hn::ShiftLeft<16>(steps(odd)), Integers(), after.samples + i);
			hn::StoreU(hn::DemoteTo(Bytes(), nearest(hn::Max(frames, one) * splat(kStepsPerFrame))),
				   Bytes(), after.frames + i);
		}
	}
}

} /* namespace */

} /* namespace acamera::softisp::HWY_NAMESPACE */

HWY_AFTER_NAMESPACE();

#if HWY_ONCE

namespace acamera::softisp {

HWY_EXPORT(measureChanges);
HWY_EXPORT(blendWithHistory);

void TemperHistory::beginFrame(Size size)
{
	current_ ^= 1;
	if (size == size_)
		return;

	size_ = size;
	stride_ = columnsBefore(size.width) + kMaxLanes;
	for (unsigned int frame = 0; frame < 2; frame++) {
		samples_[frame].assign(stride_ * size.height, 0);
		frames_[frame].assign(stride_ * size.height, 0);
	}
}

TemperHistory::Line TemperHistory::line(unsigned int frame, int y)
{
	return { &samples_[frame][y * stride_], &frames_[frame][y * stride_] };
}

Temper::Temper(LinePool &pool, BayerStage &input, const c55::ExtensionSettings &settings, TemperHistory &history,
	       unsigned int depth)
	: BayerStage(pool, input.size(), columnsBefore(input.size().width), depth), input_(input),
	  settings_(settings.temper), profile_(settings.temper.profile, 0, settings.squareRoot), history_(history),
	  changes_(pool, input.size(), columnsBefore(input.size().width), 3,
		   [this](int y, const Stage<4>::Row &out) { compare(y, out); }),
	  pooled_(pool.takeRow<2>(columnsBefore(input.size().width))), noiseLeft_(depth)
{
	for (float *&line : noiseLeft_)
		line = pool.take(columnsBefore(input.size().width));
}

/* Rows that were computed for the strip before were not remembered. */
void Temper::own(int begin, int end)
{
	owned_ = { begin, end };
	forgetRows();
}

const float *Temper::noiseLeft(int y)
{
	row(y);
	return noiseLeft_[reflect(y, size().height) % noiseLeft_.size()];
}

void Temper::compare(int y, const Stage<4>::Row &out)
{
	HWY_DYNAMIC_DISPATCH(measureChanges)
	(input_.row(y), history_.before(y).samples, columnsBefore(size().width), profile_, out);

	extendLine(out[2], 0, size().width);
	extendLine(out[3], 0, size().width);
}

void Temper::compute(int y, const Row &out)
{
	const auto changes = changes_.window<3>(y);
	const bool owned = y >= owned_.first && y < owned_.second;

	HWY_DYNAMIC_DISPATCH(blendWithHistory)
	(input_.row(y), changes, history_.before(y).frames, columnsBefore(size().width), settings_, pooled_, out,
	 noiseLeft_[y % noiseLeft_.size()], owned ? history_.after(y) : TemperHistory::Line{});

	for (int parity : { 0, 1 })
		extendLine(out[parity], parity, size().width);
}

} /* namespace acamera::softisp */

#endif
