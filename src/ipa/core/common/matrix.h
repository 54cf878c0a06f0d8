/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Three by three matrices
 */

#pragma once

#include <array>
#include <optional>

#include "ipa/core/common/frame.h"

namespace acamera::core {

using Vector3 = std::array<double, 3>;

/** \brief A matrix of three rows and three columns */
struct Matrix3 {
	double &at(unsigned int row, unsigned int column) { return elements[3 * row + column]; }
	double at(unsigned int row, unsigned int column) const { return elements[3 * row + column]; }

	Matrix3 operator+(const Matrix3 &other) const;
	Matrix3 operator*(const Matrix3 &other) const;
	Matrix3 operator*(double factor) const;
	Vector3 operator*(const Vector3 &vector) const;

	/** \return The inverse, which a singular matrix lacks */
	std::optional<Matrix3> inverse() const;

	ColourMatrix elements{};
};

} /* namespace acamera::core */
