/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Three by three matrices
 */

#include "ipa/core/common/matrix.h"

#include <cmath>
#include <utility>

namespace acamera::core {

Matrix3 Matrix3::operator+(const Matrix3 &other) const
{
	Matrix3 sum = *this;
	for (std::size_t i = 0; i < elements.size(); i++)
		sum.elements[i] += other.elements[i];

	return sum;
}

Matrix3 Matrix3::operator*(const Matrix3 &other) const
{
	Matrix3 product;
	for (unsigned int row = 0; row < 3; row++) {
		for (unsigned int column = 0; column < 3; column++) {
			for (unsigned int i = 0; i < 3; i++)
				product.at(row, column) += at(row, i) * other.at(i, column);
		}
	}

	return product;
}

Matrix3 Matrix3::operator*(double factor) const
{
	Matrix3 product = *this;
	for (double &element : product.elements)
		element *= factor;

	return product;
}

Vector3 Matrix3::operator*(const Vector3 &vector) const
{
	Vector3 product;
	for (unsigned int row = 0; row < 3; row++)
		product[row] = at(row, 0) * vector[0] + at(row, 1) * vector[1] + at(row, 2) * vector[2];

	return product;
}

/* Gaussian elimination with the largest pivots, and then back substitution. */
std::optional<Matrix3> Matrix3::inverse() const
{
	Matrix3 left = *this;
	Matrix3 right{ kIdentityMatrix };

	const auto subtract = [&](unsigned int row, unsigned int source, double factor) {
		for (unsigned int column = 0; column < 3; column++) {
			left.at(row, column) -= left.at(source, column) * factor;
			right.at(row, column) -= right.at(source, column) * factor;
		}
	};

	for (unsigned int step = 0; step < 3; step++) {
		unsigned int largest = step;
		for (unsigned int row = step + 1; row < 3; row++) {
			if (std::abs(left.at(row, step)) > std::abs(left.at(largest, step)))
				largest = row;
		}
		if (left.at(largest, step) == 0)
			return std::nullopt;

		for (unsigned int column = 0; column < 3; column++) {
			std::swap(left.at(step, column), left.at(largest, column));
			std::swap(right.at(step, column), right.at(largest, column));
		}
		for (unsigned int row = step + 1; row < 3; row++)
			subtract(row, step, left.at(row, step) / left.at(step, step));
	}

	for (unsigned int step = 3; step-- > 0;) {
		for (unsigned int column = 0; column < 3; column++)
			right.at(step, column) /= left.at(step, step);

		for (unsigned int row = 0; row < step; row++) {
			for (unsigned int column = 0; column < 3; column++)
				right.at(row, column) -= right.at(step, column) * left.at(row, step);
		}
	}

	return right;
}

} /* namespace acamera::core */
