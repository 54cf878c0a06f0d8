/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Sharpening, after the demosaic and at the output
 */

#include "softisp/sharpen.h"

#include "base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "softisp/sharpen.cpp"
#include <hwy/foreach_target.h>

#include "softisp/simd-inl.h"

HWY_BEFORE_NAMESPACE();

namespace acamera::softisp::HWY_NAMESPACE {

namespace {

void sharpenGreen(std::array<RgbRow, 3> rows, int width, const c55::DemosaicSharpen &settings, RgbRow out)
{
	const auto boost = [](uint8_t strength) { return (strength - 16) / 16.0f; };
	const FloatVector low = splat(boost(settings.undirectional));
	const FloatVector lowRise = splat(2 * (boost(settings.mixed) - boost(settings.undirectional)));
	const FloatVector highRise = splat(2 * (boost(settings.directional) - boost(settings.mixed)));
	const FloatVector half = splat(0.5f);

	for (int x = 0; x < width; x += kLanes) {
		const FloatVector green = load(rows[1][1] + x);
		const FloatVector across =
			hn::NegMulAdd(load(rows[1][1] + x - 1) + load(rows[1][1] + x + 1), half, green);
		const FloatVector down = hn::NegMulAdd(load(rows[0][1] + x) + load(rows[2][1] + x), half, green);

		/* 1 at an edge, and 0 at a spot. */
		const FloatVector direction =
			hn::Min(hn::AbsDiff(hn::Abs(across), hn::Abs(down)) * splat(settings.sad_gain / 16.0f) /
					(hn::Abs(across) + hn::Abs(down) + splat(1.0f)),
				splat(1.0f));
		const FloatVector strength = hn::MulAdd(hn::Min(direction, half), lowRise,
							hn::MulAdd(hn::Max(direction, half) - half, highRise, low));

		/* As a factor, so that the hue stays and the dark side of an edge does not go black. */
		const FloatVector change = strength * (across + down) * splat(0.25f) / (green + splat(16.0f));
		const FloatVector factor = hn::Max(hn::Min(change, half), hn::Neg(half)) + splat(1.0f);

#pragma GCC unroll 3
		for (int c = 0; c < 3; c++)
			store(hn::Min(load(rows[1][c] + x) * factor, splat(kRgbWhite)), out[c] + x);
	}
}

void weighLuma(RgbRow in, int width, const c55::Sharpen &settings, float *out)
{
	const FloatVector red = splat(settings.red_weight / 256.0f), blue = splat(settings.blue_weight / 256.0f);
	const FloatVector green = splat(1.0f) - red - blue;

	for (int x = 0; x < width; x += kLanes)
		store(hn::MulAdd(load(in[0] + x), red, hn::MulAdd(load(in[1] + x), green, load(in[2] + x) * blue)),
		      out + x);
}

void addDetail(RgbRow in, std::array<Stage<1>::Row, 3> luma, int width, const c55::Sharpen &settings, RgbRow out)
{
	/* Thresholds have 10 bits, and clips 14. A slope of 1024 rises by 1 over a sixteenth of the range. */
	const FloatVector lowSlope = splat(settings.low_slope / 1024.0f / 256),
			  highSlope = splat(settings.high_slope / 1024.0f / 256);
	const FloatVector lowStart =
		splat(settings.low_offset / 255.0f) - lowSlope * splat(4.0f * settings.low_threshold);
	const FloatVector highStart = splat(1.0f) + highSlope * splat(4.0f * settings.high_threshold);
	const FloatVector lowFloor = splat(settings.low_offset / 255.0f),
			  highFloor = splat(settings.high_offset / 255.0f);
	const FloatVector over = splat(settings.overshoot_clip / 4.0f), under = splat(-settings.undershoot_clip / 4.0f);
	const FloatVector strength = splat(settings.strength / 16.0f);

	for (int x = 0; x < width; x += kLanes) {
		const auto column = [&](int at) HWY_ATTR {
			return hn::MulAdd(load(luma[1][0] + at), splat(2.0f),
					  load(luma[0][0] + at) + load(luma[2][0] + at));
		};
		const FloatVector mean =
			hn::MulAdd(column(x), splat(2.0f), column(x - 1) + column(x + 1)) * splat(1 / 16.0f);
		const FloatVector gate =
			hn::Min(hn::Min(hn::Max(hn::MulAdd(mean, lowSlope, lowStart), lowFloor), splat(1.0f)),
				hn::Max(hn::NegMulAdd(mean, highSlope, highStart), highFloor));
		/* Half the room that the brightest colour has, so that sharpening clips nothing. */
		const FloatVector room =
			(splat(kRgbWhite) - hn::Max(hn::Max(load(in[0] + x), load(in[1] + x)), load(in[2] + x))) *
			splat(0.5f);
		const FloatVector detail =
			hn::Max(hn::Min((load(luma[1][0] + x) - mean) * gate * strength, hn::Min(over, room)), under);

#pragma GCC unroll 3
		for (int c = 0; c < 3; c++)
			store(clip(load(in[c] + x) + detail, kRgbWhite), out[c] + x);
	}
}

} /* namespace */

} /* namespace acamera::softisp::HWY_NAMESPACE */

HWY_AFTER_NAMESPACE();

#if HWY_ONCE

namespace acamera::softisp {

namespace {

HWY_EXPORT(sharpenGreen);
HWY_EXPORT(weighLuma);
HWY_EXPORT(addDetail);

void repeatEnds(float *line, int width)
{
	line[-1] = line[0];
	line[width] = line[width - 1];
}

} /* namespace */

bool DemosaicSharpen::acts(const c55::DemosaicSharpen &settings)
{
	return settings.enabled && (settings.directional != 16 || settings.mixed != 16 || settings.undirectional != 16);
}

DemosaicSharpen::DemosaicSharpen(LinePool &pool, RgbStage &input, const c55::DemosaicSharpen &settings,
				 unsigned int depth)
	: RgbStage(pool, input.size(), input.size().width, depth), input_(input), settings_(settings)
{
}

void DemosaicSharpen::compute(int y, const Row &out)
{
	const auto rows = input_.window<3>(y);
	repeatEnds(rows[1][1], size().width);

	HWY_DYNAMIC_DISPATCH(sharpenGreen)
	(rows, size().width, settings_, out);
}

Sharpen::Sharpen(LinePool &pool, RgbStage &input, const c55::Sharpen &settings)
	: input_(input), settings_(settings),
	  luma_(pool, input.size(), input.size().width, 3, [this](int y, const Stage<1>::Row &out) {
		  HWY_DYNAMIC_DISPATCH(weighLuma)
		  (input_.row(y), input_.size().width, settings_, out[0]);
		  repeatEnds(out[0], input_.size().width);
	  })
{
}

void Sharpen::apply(int y, const RgbRow &out)
{
	const auto luma = luma_.window<3>(y);

	HWY_DYNAMIC_DISPATCH(addDetail)
	(input_.row(y), luma, input_.size().width, settings_, out);
}

} /* namespace acamera::softisp */

#endif
