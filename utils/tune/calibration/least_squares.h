/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Linear least squares
 */

#pragma once

#include <initializer_list>
#include <span>
#include <vector>

namespace acamera::tune::calibration {

/** It keeps Eigen, which is slow to compile, in one file. */
class LeastSquares
{
public:
	explicit LeastSquares(std::size_t unknowns);

	/** `weight` multiplies the squared error. */
	void add(std::span<const double> terms, double value, double weight = 1.0);
	void add(std::initializer_list<double> terms, double value, double weight = 1.0)
	{
		add(std::span(terms.begin(), terms.size()), value, weight);
	}

	/** An unknown that the equations say nothing of comes out as 0. */
	std::vector<double> solve() const;

private:
	std::vector<double> normal_;
	std::vector<double> right_;
};

} /* namespace acamera::tune::calibration */
