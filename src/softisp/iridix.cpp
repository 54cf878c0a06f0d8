/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Local tone mapping
 */

#include "softisp/iridix.h"

#include "base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "softisp/iridix.cpp"
#include <hwy/foreach_target.h>

#include "softisp/simd-inl.h"

HWY_BEFORE_NAMESPACE();

namespace acamera::softisp::HWY_NAMESPACE {

namespace {

void amplifyLine(const float *in, int count, float offset, float gain, float *out)
{
	for (int i = 0; i < count; i += kLanes)
		store(clip(hn::MulAdd(load(in + i) - splat(offset), splat(gain), splat(offset)), kRawWhite), out + i);
}

/* Weights of 1, 2 and 1 each way hold every colour in the same shares, wherever they are centred. */
void sumSquaresDown(std::array<BayerRow, 3> rows, int count, BayerRow out, BayerRow vertical)
{
	for (int parity : { 0, 1 }) {
		for (int i = 0; i < count; i += kLanes) {
			const FloatVector above = load(rows[0][parity] + i), own = load(rows[1][parity] + i),
					  below = load(rows[2][parity] + i);
			store(hn::MulAdd(own, own + own, hn::MulAdd(above, above, below * below)), out[parity] + i);
			store((above + below) * splat(0.5f), vertical[parity] + i);
		}
	}
}

HWY_INLINE FloatVector between(const std::array<const float *, 2> &lines, int i, float fraction)
{
	return hn::MulAdd(load(lines[1] + i) - load(lines[0] + i), splat(fraction), load(lines[0] + i));
}

/* Stops, times the bits that make one. */
HWY_INLINE FloatVector bitsOf(FloatVector square)
{
	return hn::ConvertTo(Floats(), hn::BitCast(Integers(), square + splat(Stops::kMinSquare)) -
					       hn::Set(Integers(), Stops::kMinBits));
}

/* Pairs of columns from `begin` to `end`. It may run on past them. */
void mapTones(BayerRow in, BayerRow squares, BayerRow vertical, IridixTables::Lines lines, const float *gains,
	      float allowance, int begin, int end, BayerRow out)
{
	/* The brightest colour may stand out from the base by only `allowance` of its stops below white, or it would be
	 * lifted until it clips. */
	const FloatVector floorSlope = splat((1 + allowance) * Stops::kPerBit * IridixTables::kStepsPerStop);
	const FloatVector floorStart = splat(-allowance * Stops::kRange * IridixTables::kStepsPerStop);

	for (int i = begin; i < end; i += kLanes) {
		const FloatVector slope =
			between(lines.slopes, i, lines.fraction) * splat(Stops::kPerBit * IridixTables::kStepsPerStop);
		const FloatVector intercept =
			between(lines.intercepts, i, lines.fraction) * splat(IridixTables::kStepsPerStop);

#pragma GCC unroll 2
		for (int parity = 0; parity < 2; parity++) {
			const float *left = squares[1 - parity] + parity - 1 + i;
			const FloatVector sum =
				hn::MulAdd(load(squares[parity] + i), splat(2.0f), load(left) + load(left + 1));

			/* The other colours are interpolated, since the brightest sample nearby would outline a
			 * highlight. */
			const auto sides = [&](BayerRow row) {
				return (load(row[1 - parity] + parity - 1 + i) + load(row[1 - parity] + parity + i)) *
				       splat(0.5f);
			};
			const FloatVector peak = hn::Max(hn::Max(load(in[parity] + i), load(vertical[parity] + i)),
							 hn::Max(sides(in), sides(vertical)));
			const FloatVector base = hn::Max(hn::MulAdd(bitsOf(sum * splat(1 / 16.0f)), slope, intercept),
							 hn::MulAdd(bitsOf(peak * peak), floorSlope, floorStart));
			const FloatVector gain =
				hn::GatherIndex(Floats(), gains, nearest(clip(base, IridixTables::kSteps - 1)));

			store(hn::Min(load(in[parity] + i) * gain, splat(kRawWhite)), out[parity] + i);
		}
	}
}

} /* namespace */

} /* namespace acamera::softisp::HWY_NAMESPACE */

HWY_AFTER_NAMESPACE();

#if HWY_ONCE

namespace acamera::softisp {

HWY_EXPORT(amplifyLine);
HWY_EXPORT(sumSquaresDown);
HWY_EXPORT(mapTones);

IridixGain::IridixGain(LinePool &pool, BayerStage &input, const c55::IridixGain &settings, unsigned int depth)
	: BayerStage(pool, input.size(), columnsBefore(input.size().width), depth), input_(input), settings_(settings)
{
}

void IridixGain::compute(int y, const Row &out)
{
	for (int parity : { 0, 1 }) {
		HWY_DYNAMIC_DISPATCH(amplifyLine)
		(input_.row(y)[parity], columnsBefore(size().width), settings_.offset * kRawStep,
		 c55::Q4_8::fromBits(settings_.gain).value(), out[parity]);
	}
}

Iridix::Iridix(LinePool &pool, BayerStage &input, const c55::Iridix &settings, const IridixTables &tables,
	       unsigned int depth)
	: BayerStage(pool, input.size(), columnsBefore(input.size().width), depth), input_(input), settings_(settings),
	  tables_(tables), squares_(pool.takeRow<2>(columnsBefore(input.size().width))),
	  vertical_(pool.takeRow<2>(columnsBefore(input.size().width)))
{
}

void Iridix::compute(int y, const Row &out)
{
	const int count = columnsBefore(size().width);
	const auto rows = input_.window<3>(y);

	HWY_DYNAMIC_DISPATCH(sumSquaresDown)
	(rows, count, squares_, vertical_);
	for (int parity : { 0, 1 }) {
		extendLine(squares_[parity], parity, size().width);
		extendLine(vertical_[parity], parity, size().width);
		extendLine(rows[1][parity], parity, size().width);
	}

	/* The region's sides are rounded down to a pair of columns. */
	const bool crossesRegion = y >= settings_.roi_y[0] && y <= settings_.roi_y[1];
	const int begin = crossesRegion ? std::min(settings_.roi_x[0] / 2, count) : count;
	const int end = std::clamp((settings_.roi_x[1] + 1) / 2, begin, count);
	const std::array edges{ 0, begin, end, count };

	for (int part = 0; part < 3; part++) {
		HWY_DYNAMIC_DISPATCH(mapTones)
		(rows[1], squares_, vertical_, tables_.lines(y), tables_.gains(part == 1).data(),
		 1 - settings_.bright_preserve / 255.0f, edges[part], edges[part + 1], out);
	}
}

} /* namespace acamera::softisp */

#endif
