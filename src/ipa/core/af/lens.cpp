/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The focus motor
 */

#include "ipa/core/af/lens.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace acamera::core {

namespace {

using Point = config::Curve::Point;

/* With no map, the travel is called 0 to this, which is about right for a voice coil module. */
constexpr double kUsualTravelDioptres = 12;
/* Where such a module is commonly focused at infinity, on that scale. */
constexpr double kUsualInfinity = 1.4;

/* By so many time constants a move has died away. */
constexpr double kSettledDecays = 7;
constexpr unsigned int kSamplesWhileMoving = 24;
constexpr double kMaxSamples = 1024;
constexpr Seconds kSampleInterval{ 0.002 };

Point extend(const Point &inner, const Point &outer, double dioptres)
{
	return { dioptres, std::lerp(inner.y, outer.y, (dioptres - inner.x) / (outer.x - inner.x)) };
}

} /* namespace */

void DioptreRange::defineSchema(config::Schema &schema)
{
	schema.number({ "far", "The far end, in dioptres." }, far, { -5, 100 });
	schema.number({ "near", "The near end, in dioptres." }, near, { -5, 100 });

	schema.require(near > far, "near", "must be more than far");
}

void LensTuning::defineSchema(config::Schema &schema)
{
	schema.curve({ "map", "The lens's code against dioptres. Without it the whole travel is scanned." }, map,
		     { -5, 100 }, { -1e6, 1e6 });
	schema.member({ "stops", "The limits of the lens's travel. The range of the driver's codes also limits it." },
		      limits);
	schema.number({ "default_dioptres", "Where the lens starts, and rests when there is nothing to focus on." },
		      defaultDioptres, { 0, 100 });
	schema.number(
		{ "resonance_hz", "The motor's natural frequency, from which AF works out where a moving lens is." },
		resonanceHz, { 1, 1e4 });
	schema.number({ "damping", "The motor's damping ratio." }, damping, { 0.05, 0.99 });

	const bool rising = map.points.back().y > map.points.front().y;
	const auto turns = [&](const Point &a, const Point &b) { return rising ? b.y <= a.y : b.y >= a.y; };
	schema.require(std::adjacent_find(map.points.begin(), map.points.end(), turns) == map.points.end(), "map",
		       "the codes must all rise or all fall");
}

Lens::Lens(const LensTuning &tuning, FocusCodes codes) : tuning_(&tuning), codes_(codes), toCode_(tuning.map)
{
	if (!calibrated())
		toCode_ = { { 0.0, 1.0 * codes.min }, { kUsualTravelDioptres, 1.0 * codes.max } };

	std::vector<Point> &points = toCode_.points;
	points.insert(points.begin(), extend(points[1], points[0], -1000));
	points.push_back(extend(points.rbegin()[1], points.back(), 1000));

	toDioptres_.points.clear();
	for (const Point &point : points)
		toDioptres_.points.push_back({ point.y, point.x });
	std::sort(toDioptres_.points.begin(), toDioptres_.points.end(),
		  [](const Point &a, const Point &b) { return a.x < b.x; });

	const auto [far, near] = std::minmax({ dioptres(codes.min), dioptres(codes.max) });
	limits_ = { std::clamp(tuning.limits.far, far, near), std::clamp(tuning.limits.near, far, near) };
}

double Lens::defaultPosition() const
{
	return limits_.clamp(tuning_->defaultDioptres + (calibrated() ? 0.0 : kUsualInfinity));
}

int32_t Lens::code(double dioptres) const
{
	return std::clamp<int32_t>(std::lround(toCode_(limits_.clamp(dioptres))), codes_.min, codes_.max);
}

double Lens::dioptres(int32_t code) const
{
	return toDioptres_(code);
}

/* Of a mass on a damped spring. */
double Lens::stepResponse(Seconds elapsed) const
{
	const double phase = 2 * std::numbers::pi * tuning_->resonanceHz * elapsed.count();
	if (phase <= 0 || phase * tuning_->damping > kSettledDecays)
		return phase > 0;

	const double ringing = std::sqrt(1 - tuning_->damping * tuning_->damping);

	return 1 -
	       std::exp(-tuning_->damping * phase) * std::sin(ringing * phase + std::acos(tuning_->damping)) / ringing;
}

LensPosition Lens::during(std::span<const Move> moves, Seconds from, Seconds to) const
{
	if (moves.empty())
		return {};
	if (moves.size() == 1 || stepResponse(from - moves.back().time) == 1)
		return { dioptres(moves.back().code), 0.0 };

	/* A move must be placed finely enough within a long exposure too. */
	const auto count = static_cast<std::size_t>(
		std::clamp((to - from) / kSampleInterval, 1.0 * kSamplesWhileMoving, kMaxSamples));
	std::vector<double> places(count, dioptres(moves[0].code));

	for (std::size_t move = 1; move < moves.size(); move++) {
		const double step = dioptres(moves[move].code) - dioptres(moves[move - 1].code);
		for (unsigned int i = 0; i < places.size(); i++)
			places[i] +=
				step * stepResponse(from + (to - from) * (i + 0.5) / places.size() - moves[move].time);
	}

	double sum = 0.0;
	double squares = 0.0;
	for (const double place : places) {
		sum += place;
		squares += place * place;
	}

	const double mean = sum / places.size();
	return { mean, std::max(squares / places.size() - mean * mean, 0.0) };
}

} /* namespace acamera::core */
