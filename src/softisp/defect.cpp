/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Defective pixels
 */

#include "softisp/defect.h"

#include "base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "softisp/defect.cpp"
#include <hwy/foreach_target.h>

#include "softisp/simd-inl.h"

HWY_BEFORE_NAMESPACE();

namespace acamera::softisp::HWY_NAMESPACE {

namespace {

/* Keeps the threshold above the read noise at black. */
constexpr float kMinLevel = 16.0f;

void correctLine(std::array<const float *, 3> lines, int count, const c55::Defect &settings, float black, float *out)
{
	/* The threshold is on the scale of square roots. Squares are compared, which spares taking one. */
	const FloatVector thresholdSquared = splat(4.0f * settings.threshold * settings.threshold / kFullScale);
	const FloatVector rangeShare = splat(settings.slope ? 512.0f / settings.slope : 1e9f);
	const FloatVector bright = splat(settings.skip_bright ? 0.0f : 1.0f);
	const FloatVector dark = splat(settings.skip_dark ? 0.0f : 1.0f);
	const FloatVector floor = splat(black + kMinLevel);
	const FloatVector shown = splat(settings.show ? kRawWhite : 0.0f);

	for (int i = 0; i < count; i += kLanes) {
		const FloatVector own = load(lines[1] + i);
		FloatVector highest = hn::Max(load(lines[1] + i - 1), load(lines[1] + i + 1));
		FloatVector lowest = hn::Min(load(lines[1] + i - 1), load(lines[1] + i + 1));

#pragma GCC unroll 6
		for (int n = 0; n < 6; n++) {
			const FloatVector neighbour = load(lines[n / 3 * 2] + i + n % 3 - 1);
			highest = hn::Max(highest, neighbour);
			lowest = hn::Min(lowest, neighbour);
		}

		const FloatVector range = highest - lowest;
		const FloatVector excess =
			hn::NegMulAdd(range, rangeShare, hn::Max((own - highest) * bright, (lowest - own) * dark));
		const FloatVector level = hn::Max(highest, floor) - splat(black);
		const FloatVector replacement = hn::Max(hn::MulAdd(range, splat(0.5f), lowest), shown);

		store(hn::IfThenElse(excess * hn::Abs(excess) > thresholdSquared * level, replacement, own), out + i);
	}
}

} /* namespace */

} /* namespace acamera::softisp::HWY_NAMESPACE */

HWY_AFTER_NAMESPACE();

#if HWY_ONCE

namespace acamera::softisp {

HWY_EXPORT(correctLine);

DefectCorrection::DefectCorrection(LinePool &pool, BayerStage &input, const c55::IspSettings &settings,
				   unsigned int depth)
	: BayerStage(pool, input.size(), columnsBefore(input.size().width), depth), input_(input), settings_(settings)
{
}

void DefectCorrection::compute(int y, const Row &out)
{
	const c55::SquareRoot &root = settings_.extension.squareRoot;
	const auto rows = input_.window<2 * kReach + 1>(y);

	for (int parity : { 0, 1 }) {
		HWY_DYNAMIC_DISPATCH(correctLine)
		({ rows[0][parity], rows[2][parity], rows[4][parity] }, columnsBefore(size().width),
		 settings_.extension.defect, root.enabled ? root.root_black_in * kRawStep : 0.0f, out[parity]);
		extendLine(out[parity], parity, size().width);
	}
}

} /* namespace acamera::softisp */

#endif
