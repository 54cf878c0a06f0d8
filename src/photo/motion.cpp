/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The camera's movement between two frames, and its fit to matched patches
 */

#include "photo/motion.h"

#include <cmath>
#include <complex>
#include <numbers>
#include <numeric>
#include <random>

#include <Eigen/Cholesky>

namespace acamera::photo {

namespace {

constexpr int kGuesses = 150;
constexpr int kRefinements = 6;
constexpr double kMinSupport = 2.0;
constexpr double kMinSupportShare = 0.2;
constexpr double kMaxZoomOrRoll = 0.2;
/* Holds the terms that the matches leave open. */
constexpr double kDamping = 0.02;

/* Tukey's biweight. */
double agreement(double squaredError, double tolerance)
{
	const double closeness = std::max(1 - squaredError / (tolerance * tolerance), 0.0);
	return closeness * closeness;
}

} /* namespace */

double Match::squaredError(Point other) const
{
	const double x = other.x - shift.x;
	const double y = other.y - shift.y;

	return (xx * x * x + 2 * xy * x * y + yy * y * y) / std::max(xx, yy);
}

Motion::Motion(int width, int height) : centre_{ width / 2.0, height / 2.0 }
{
}

Point Motion::normalised(Point point) const
{
	const double radius = std::max(centre_.x, centre_.y);
	return { (point.x - centre_.x) / radius, (point.y - centre_.y) / radius };
}

std::array<Motion::Terms, 2> Motion::basisAt(Point point) const
{
	const auto [x, y] = normalised(point);
	return { { { 1, 0, x, -y, x, y, x * x, x * y }, { 0, 1, y, x, -y, x, x * y, y * y } } };
}

Point Motion::shiftAt(Point point) const
{
	const auto basis = basisAt(point);

	return { std::inner_product(terms_.begin(), terms_.end(), basis[0].begin(), 0.0),
		 std::inner_product(terms_.begin(), terms_.end(), basis[1].begin(), 0.0) };
}

bool Motion::sees(Point point) const
{
	constexpr double kSlack = 0.5;
	const Point shift = shiftAt(point);

	return std::abs(point.x + shift.x - centre_.x) <= centre_.x + kSlack &&
	       std::abs(point.y + shift.y - centre_.y) <= centre_.y + kSlack;
}

FrameReport Motion::report() const
{
	const double roll = std::atan2(terms_[3], std::max(centre_.x, centre_.y) + terms_[2]);
	return { .shiftXPixels = terms_[0],
		 .shiftYPixels = terms_[1],
		 .rotationDegrees = roll * 180 / std::numbers::pi };
}

/* With the shift, zoom and roll that meet both matches, or only the shift if those are absurd. */
Motion Motion::through(const Match &first, const Match &second) const
{
	using Complex = std::complex<double>;

	const auto place = [&](const Match &match) { return Complex(normalised(match.at).x, normalised(match.at).y); };
	const auto error = [&](const Match &match) {
		const Point shift = shiftAt(match.at);
		return Complex(match.shift.x - shift.x, match.shift.y - shift.y);
	};

	Complex slope = &first == &second ? 0.0 : (error(second) - error(first)) / (place(second) - place(first));
	if (!(std::abs(slope) < kMaxZoomOrRoll * std::max(centre_.x, centre_.y)))
		slope = 0.0;

	const Complex offset = error(first) - slope * place(first);
	Motion motion = *this;
	motion.terms_[0] += offset.real();
	motion.terms_[1] += offset.imag();
	motion.terms_[2] += slope.real();
	motion.terms_[3] += slope.imag();

	return motion;
}

double Motion::support(std::span<const Match> matches, double tolerance) const
{
	double sum = 0.0;
	for (const Match &match : matches)
		sum += (match.xx + match.yy) * agreement(match.squaredError(shiftAt(match.at)), tolerance);

	return sum;
}

void Motion::refine(std::span<const Match> matches, double tolerance, Freedom freedom)
{
	using Vector = Eigen::Matrix<double, Perspective, 1>;
	using Matrix = Eigen::Matrix<double, Perspective, Perspective>;

	Matrix normal = Matrix::Identity() * kDamping;
	Vector pull = Vector::Zero();

	for (const Match &match : matches) {
		const Point shift = shiftAt(match.at);
		const double weight = agreement(match.squaredError(shift), tolerance);
		const auto [alongX, alongY] = basisAt(match.at);

		for (int i = 0; i < freedom; i++) {
			const double x = weight * (match.xx * alongX[i] + match.xy * alongY[i]);
			const double y = weight * (match.xy * alongX[i] + match.yy * alongY[i]);

			pull(i) += x * (match.shift.x - shift.x) + y * (match.shift.y - shift.y);
			for (int j = 0; j < freedom; j++)
				normal(i, j) += x * alongX[j] + y * alongY[j];
		}
	}

	const Vector step = normal.llt().solve(pull);
	for (int i = 0; i < freedom; i++)
		terms_[i] += step(i);
}

void Motion::fit(std::span<const Match> matches, double tolerance, Freedom freedom)
{
	if (matches.empty())
		return;

	std::minstd_rand random;
	Motion best = *this;
	double bestSupport = support(matches, tolerance);

	for (int i = 0; i < kGuesses; i++) {
		const Match &first = matches[random() % matches.size()];
		const Motion guess = through(first, i % 3 ? matches[random() % matches.size()] : first);
		const double guessSupport = guess.support(matches, tolerance);

		if (guessSupport > bestSupport) {
			best = guess;
			bestSupport = guessSupport;
		}
	}

	for (int i = 0; i < kRefinements; i++)
		best.refine(matches, tolerance, freedom);

	double possible = 0.0;
	for (const Match &match : matches)
		possible += match.xx + match.yy;

	if (best.support(matches, tolerance) < std::max(kMinSupport, kMinSupportShare * possible))
		return;

	*this = best;
	found_ = true;
}

} /* namespace acamera::photo */
