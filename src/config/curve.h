/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A piecewise linear function from a tuning file
 */

#pragma once

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <vector>

namespace acamera::config {

/** \brief A piecewise linear function that is constant beyond its ends. It has at least one point, and x rises. */
struct Curve {
	struct Point {
		double x;
		double y;

		bool operator==(const Point &) const = default;
	};

	Curve(double constant) : points{ { 0.0, constant } } {}

	Curve(std::initializer_list<Point> list) : points(list) {}

	double operator()(double x) const
	{
		return at(x, [](double from, double to) { return to - from; });
	}

	template<typename Distance> double at(double x, const Distance &distance) const
	{
		const auto above = std::upper_bound(points.begin(), points.end(), x,
						    [](double value, const Point &p) { return value < p.x; });
		if (above == points.begin())
			return points.front().y;
		if (above == points.end())
			return points.back().y;

		const Point &below = *(above - 1);
		return std::lerp(below.y, above->y, distance(below.x, x) / distance(below.x, above->x));
	}

	bool operator==(const Curve &) const = default;

	std::vector<Point> points;
};

/** \brief A curve that interpolates in the logarithm of x, for gains and exposures */
struct StopsCurve : Curve {
	using Curve::Curve;

	double operator()(double x) const
	{
		return at(x, [](double from, double to) { return std::log(to / from); });
	}
};

/** \brief Interpolate between two or more evenly spaced values that span positions 0 to 1 */
inline double sampleEvenly(const std::vector<double> &values, double position)
{
	const double index = std::clamp(position, 0.0, 1.0) * (values.size() - 1);
	const auto below = std::min<std::size_t>(index, values.size() - 2);

	return std::lerp(values[below], values[below + 1], index - below);
}

} /* namespace acamera::config */
