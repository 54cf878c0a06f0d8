/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Sharpness against the lens's position
 */

#include "ipa/core/af/focus_curve.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "ipa/core/common/matrix.h"

namespace acamera::core {

namespace {

/* Further down than this a hill is no longer shaped like a bell. */
constexpr double kShoulder = 0.6;
constexpr double kMinSeparation = 0.15;
constexpr double kSameSmear = 0.01;

/* Read noise and the statistics' fixed black level do not follow the law of photon noise. */
constexpr double kFloorLawError = 0.3;

/* Neighbouring responses of the kernel share pixels, and each sum keeps only nine bits. */
constexpr double kNoiseOfSquares = 2.0;
constexpr double kRoundingNoise = 2e-4;

bool lower(const CurvePoint &a, const CurvePoint &b)
{
	return a.value < b.value;
}

} /* namespace */

CurvePoint findPeak(std::vector<CurvePoint> points, double noise)
{
	std::sort(points.begin(), points.end(),
		  [](const CurvePoint &a, const CurvePoint &b) { return a.position < b.position; });

	const auto top = std::max_element(points.begin(), points.end(), lower);
	if (top == points.end() || top->value <= 0)
		return top == points.end() ? CurvePoint{} : *top;

	/* Each side runs down to the shoulder or into a valley, but has at least one point if it can. */
	const auto ends = [&](const CurvePoint &last, const CurvePoint &next) {
		return std::abs(last.position - top->position) > kMinSeparation &&
		       std::abs(next.position - last.position) > kMinSeparation &&
		       (next.value < kShoulder * top->value || next.value > last.value + noise);
	};

	auto first = top;
	auto last = top;
	while (first != points.begin() && !ends(*first, first[-1]))
		--first;
	while (last + 1 != points.end() && !ends(*last, last[1]))
		++last;

	/* At the end of the points, a third place shows whether the hill has already turned. */
	const auto places = [&] {
		return 1 + std::inner_product(first, last, first + 1, 0, std::plus(),
					      [](const CurvePoint &a, const CurvePoint &b) {
						      return b.position - a.position > kMinSeparation;
					      });
	};
	if (places() < 3 && first != points.begin())
		--first;
	if (places() < 3 && last + 1 != points.end())
		++last;

	Matrix3 normal;
	Vector3 right{};

	for (auto point = first; point <= last; ++point) {
		const double share = std::max(point->value / top->value, 0.01);
		const double x = point->position - top->position;
		const std::array powers{ 1.0, x, x * x + point->smear };

		for (unsigned int row = 0; row < 3; row++) {
			right[row] += share * powers[row] * std::log(share);
			for (unsigned int column = 0; column < 3; column++)
				normal.at(row, column) += share * powers[row] * powers[column];
		}
	}

	const Vector3 fit = normal.inverse().value_or(Matrix3{}) * right;
	if (places() < 2 || last - first < 2 || !(fit[2] < 0))
		return *top;

	/* Whatever the hill's shape, its top is nearer to the highest point than to one that is truly lower. */
	double position = std::clamp(top->position - fit[1] / (2 * fit[2]), first->position, last->position);
	for (auto point = first; point <= last; ++point) {
		const double middle = (point->position + top->position) / 2;
		if (point->value + noise < top->value && point->smear < top->smear + kSameSmear)
			position = point < top ? std::max(position, middle) : std::min(position, middle);
	}

	return { position, top->value };
}

double contrastNoise(double floor, double pixels)
{
	return floor * (kNoiseOfSquares / std::sqrt(std::max(pixels, 1.0)) + kRoundingNoise);
}

void FocusCurve::add(const Sample &sample, double pixels)
{
	samples_.push_back(sample);
	pixels_ = pixels;
}

double FocusCurve::floorRate() const
{
	double rate = samples_.empty() ? 0.0 : HUGE_VAL;
	for (const Sample &sample : samples_)
		rate = std::min(rate, sample.contrast / sample.noisiness);

	return rate;
}

double FocusCurve::uncertainty() const
{
	if (samples_.empty())
		return 0.0;

	const auto [min, max] =
		std::minmax_element(samples_.begin(), samples_.end(),
				    [](const Sample &a, const Sample &b) { return a.noisiness < b.noisiness; });
	const double rate = floorRate();

	/* The floor is the least of many samples, and the peak the most, so they part by several deviations. */
	return 7 * contrastNoise(rate * max->noisiness, pixels_) +
	       kFloorLawError * rate * (max->noisiness - min->noisiness);
}

bool FocusCurve::restsOnAmbiguous() const
{
	double min = HUGE_VAL;
	double max = -HUGE_VAL;
	for (const Sample &sample : samples_) {
		if (sample.afterSweep && !sample.ambiguous) {
			min = std::min(min, sample.position.dioptres);
			max = std::max(max, sample.position.dioptres);
		}
	}

	return max - min < kMinSeparation && std::ranges::any_of(samples_, &Sample::ambiguous);
}

std::vector<CurvePoint> FocusCurve::points(bool onlyAfterSweep) const
{
	const bool withAmbiguous = restsOnAmbiguous();
	const double rate = floorRate();

	std::vector<CurvePoint> points;
	for (const Sample &sample : samples_) {
		if ((sample.afterSweep || !onlyAfterSweep) && (withAmbiguous || !sample.ambiguous))
			points.push_back({ sample.position.dioptres, sample.contrast - rate * sample.noisiness,
					   sample.position.variance });
	}

	return points;
}

} /* namespace acamera::core */
