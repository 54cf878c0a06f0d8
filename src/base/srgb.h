/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The sRGB transfer curve and luminance
 */

#pragma once

#include <cmath>

namespace acamera::base {

inline float srgbToLinear(float encoded)
{
	return encoded <= 0.04045f ? encoded / 12.92f : std::pow((encoded + 0.055f) / 1.055f, 2.4f);
}

inline float linearToSrgb(float linear)
{
	return linear <= 0.0031308f ? linear * 12.92f : 1.055f * std::pow(linear, 1 / 2.4f) - 0.055f;
}

inline double luminance(double red, double green, double blue)
{
	return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

} /* namespace acamera::base */
