/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What a sensor makes of a coloured surface under a light
 */

#pragma once

#include <array>
#include <optional>

#include "world/sensor_model.h"
#include "world/spectrum.h"

namespace acamera::sim {

using Vector3 = std::array<double, 3>;
using Matrix3 = std::array<Vector3, 3>;

inline constexpr Matrix3 kIdentity{ { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } } };

Vector3 multiply(const Matrix3 &matrix, const Vector3 &vector);

struct ColourResponse {
	/* From linear sRGB reflectance. A white under as many lux of D65 gives a green of 1. */
	Matrix3 toSensor = kIdentity;
	/* How the colour of a white in the corner compares with that on the axis; green is 1. */
	Vector3 cornerTint{ 1, 1, 1 };
};

ColourResponse colourResponse(const std::optional<ColourFilters> &filters, const Illuminant &light);

} /* namespace acamera::sim */
