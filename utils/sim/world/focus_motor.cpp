/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A voice-coil motor: a mass on a damped spring
 */

#include "world/focus_motor.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace acamera::sim {

FocusMotor::FocusMotor(const LensModel &lens, const CodeRange &codes) : lens_(lens), codes_(codes)
{
	const double dioptres = dioptresOf(codes.initial);
	moves_.push_back({ Time::min(), { dioptres, 0 }, dioptres });
}

double FocusMotor::dioptresOf(int32_t code) const
{
	return (std::clamp(code, codes_.min, codes_.max) - lens_.infinityCode) / lens_.codesPerDioptre;
}

/* By then a hundred-thousandth of the step is left. Stopping dead lets frames be cached. */
FocusMotor::Time FocusMotor::timeToRest() const
{
	return Time(std::log(1e5) / (lens_.dampingRatio * 2 * std::numbers::pi * lens_.resonanceHz));
}

void FocusMotor::move(int32_t code, Time when)
{
	/* Far more than can fall within one exposure. */
	constexpr std::size_t kMovesKept = 1024;

	const double target = dioptresOf(code);
	if (target == moves_.back().targetDioptres)
		return;

	when = std::max(when, moves_.back().when);
	moves_.push_back({ when, stateAt(when), target });

	if (moves_.size() > kMovesKept)
		moves_.pop_front();
}

FocusMotor::State FocusMotor::stateAt(Time when) const
{
	const auto next = std::partition_point(moves_.begin(), moves_.end(),
					       [when](const Move &move) { return move.when <= when; });
	if (next == moves_.begin())
		return next->start;

	const Move &move = *(next - 1);
	if (when >= move.when + timeToRest())
		return { move.targetDioptres, 0 };

	const double natural = 2 * std::numbers::pi * lens_.resonanceHz;
	const double decay = lens_.dampingRatio * natural;
	const double ringing = std::sqrt(natural * natural - decay * decay);

	const double t = (when - move.when).count();
	const double cosine = std::exp(-decay * t) * std::cos(ringing * t);
	const double sine = std::exp(-decay * t) * std::sin(ringing * t);

	const double a = move.start.dioptres - move.targetDioptres;
	const double b = (move.start.dioptresPerSecond + decay * a) / ringing;

	return { move.targetDioptres + a * cosine + b * sine,
		 (ringing * b - decay * a) * cosine - (ringing * a + decay * b) * sine };
}

FocusSpread FocusMotor::during(Time from, Time to) const
{
	constexpr Time kSampleInterval{ 250e-6 };

	if (from >= moves_.back().when + timeToRest())
		return { moves_.back().targetDioptres, 0 };

	const int samples = std::clamp((to - from) / kSampleInterval, 8.0, 4096.0);
	const double last = stateAt(to).dioptres;
	double sum = 0;
	double squares = 0;

	for (int i = 0; i < samples; i++) {
		const double offset = stateAt(from + (to - from) * (i + 0.5) / samples).dioptres - last;
		sum += offset;
		squares += offset * offset;
	}

	const double mean = sum / samples;
	return { last + mean, std::max(squares / samples - mean * mean, 0.0) };
}

} /* namespace acamera::sim */
