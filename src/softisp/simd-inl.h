/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Vector shorthands, compiled once for each instruction set
 */

#if defined(ACAMERA_ISP_SIMD_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef ACAMERA_ISP_SIMD_INL_H
#undef ACAMERA_ISP_SIMD_INL_H
#else
#define ACAMERA_ISP_SIMD_INL_H
#endif

#include <hwy/highway.h>

#include "softisp/noise_profile.h"
#include "softisp/stage.h"

HWY_BEFORE_NAMESPACE();

namespace acamera::softisp::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Floats = hn::CappedTag<float, kMaxLanes>;
using Integers = hn::RebindToSigned<Floats>;
using FloatVector = hn::Vec<Floats>;
using IntegerVector = hn::Vec<Integers>;

constexpr int kLanes = hn::MaxLanes(Floats());

HWY_INLINE FloatVector splat(float value)
{
	return hn::Set(Floats(), value);
}

HWY_INLINE FloatVector load(const float *from)
{
	return hn::LoadU(Floats(), from);
}

HWY_INLINE void store(FloatVector value, float *to)
{
	hn::StoreU(value, Floats(), to);
}

HWY_INLINE FloatVector clip(FloatVector value, float white)
{
	return hn::Min(hn::Max(value, splat(0.0f)), splat(white));
}

/*
 * For values from 0 to 2^23 - 1. The addition leaves no room for a fraction, and
 * is cheaper than Highway's conversions, which guard against overflow.
 */
HWY_INLINE IntegerVector nearest(FloatVector value)
{
	const FloatVector bias = splat(1 << 23);
	return hn::BitCast(Integers(), hn::Xor(value + bias, bias));
}

HWY_INLINE FloatVector inverseDeviation(const NoiseProfile &profile, FloatVector level)
{
	FloatVector entry = hn::Max(level - splat(profile.black), splat(0.0f)) * splat(profile.scale);
	if (profile.rooted)
		entry = hn::Sqrt(entry);

	return hn::GatherIndex(Floats(), profile.inverseDeviation.data(),
			       nearest(clip(entry - splat(0.5f), NoiseProfile::kEntries - 1)));
}

/* The offsets and gains that come ahead of the colour matrix and of gamma. */
class Levels
{
public:
	explicit Levels(const c55::RgbLevels &levels)
	{
		for (unsigned int c = 0; c < 3; c++) {
			gains_[c] = splat(levels.gains[c].value());
			offsets_[c] = splat(levels.offsets[c] * levels.gains[c].value());
		}
	}

	HWY_INLINE FloatVector apply(unsigned int colour, FloatVector value) const
	{
		return clip(hn::MulSub(value, gains_[colour], offsets_[colour]), kRgbWhite);
	}

private:
	FloatVector gains_[3];
	FloatVector offsets_[3];
};

} /* namespace acamera::softisp::HWY_NAMESPACE */

HWY_AFTER_NAMESPACE();

#endif
