/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * One channel of a picture, with room for vectors to overrun its rows
 */

#pragma once

#include <algorithm>
#include <cstdint>

#include "base/plane.h"

namespace acamera::photo {

using base::mirror;
using base::Plane;

using BytePlane = Plane<uint8_t>;
using FloatPlane = Plane<float>; /* In codes, from 0 to 255, where it holds a picture. */

/* Maps of motion and noise have one value for each cell of this many luma pixels a side. */
inline constexpr int kCell = 4;

/* 0 at `from`, 1 at `to`, and level beyond them. */
inline float ramp(float value, float from, float to)
{
	return std::clamp((value - from) / (to - from), 0.0f, 1.0f);
}

inline uint8_t toCode(float value)
{
	return static_cast<uint8_t>(std::min(std::max(value + 0.5f, 0.0f), 255.0f));
}

} /* namespace acamera::photo */
