/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The ISP's vector shorthands, and more for bytes
 */

#if defined(ACAMERA_PHOTO_SIMD_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef ACAMERA_PHOTO_SIMD_INL_H
#undef ACAMERA_PHOTO_SIMD_INL_H
#else
#define ACAMERA_PHOTO_SIMD_INL_H
#endif

#include "softisp/simd-inl.h"

HWY_BEFORE_NAMESPACE();

namespace acamera::photo::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using softisp::HWY_NAMESPACE::clip;
using softisp::HWY_NAMESPACE::Floats;
using softisp::HWY_NAMESPACE::FloatVector;
using softisp::HWY_NAMESPACE::Integers;
using softisp::HWY_NAMESPACE::kLanes;
using softisp::HWY_NAMESPACE::load;
using softisp::HWY_NAMESPACE::splat;
using softisp::HWY_NAMESPACE::store;

using Bytes = hn::Rebind<uint8_t, Floats>;

HWY_INLINE FloatVector load(const uint8_t *from)
{
	return hn::ConvertTo(Floats(), hn::PromoteTo(Integers(), hn::LoadU(Bytes(), from)));
}

HWY_INLINE void store(FloatVector value, uint8_t *to)
{
	hn::StoreU(hn::DemoteTo(Bytes(), softisp::HWY_NAMESPACE::nearest(clip(value, 255.0f))), Bytes(), to);
}

HWY_INLINE float sumOf(FloatVector value)
{
	return hn::GetLane(hn::SumOfLanes(Floats(), value));
}

} /* namespace acamera::photo::HWY_NAMESPACE */

HWY_AFTER_NAMESPACE();

#endif
