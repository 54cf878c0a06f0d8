/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Linear least squares
 */

#include "tune/calibration/least_squares.h"

#include <Eigen/Cholesky>

namespace acamera::tune::calibration {

LeastSquares::LeastSquares(std::size_t unknowns) : normal_(unknowns * unknowns), right_(unknowns)
{
}

void LeastSquares::add(std::span<const double> terms, double value, double weight)
{
	for (std::size_t i = 0; i < right_.size(); i++) {
		right_[i] += weight * terms[i] * value;
		for (std::size_t j = 0; j < right_.size(); j++)
			normal_[i * right_.size() + j] += weight * terms[i] * terms[j];
	}
}

std::vector<double> LeastSquares::solve() const
{
	const Eigen::Index size = std::ssize(right_);
	const Eigen::VectorXd solution = Eigen::MatrixXd::Map(normal_.data(), size, size)
						 .ldlt()
						 .solve(Eigen::VectorXd::Map(right_.data(), size));

	return { solution.begin(), solution.end() };
}

} /* namespace acamera::tune::calibration */
