/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The curve that lifts the shadows
 */

#include "ipa/core/tone/tone_curve.h"

#include <algorithm>
#include <cmath>

namespace acamera::core {

namespace {

constexpr double kMinLevel = 1e-6;

/* Where the two sections of the linear shape meet, and the exponent of the power shape. */
constexpr double kKneeOutput = 0.6;
constexpr double kPower = 0.3;

} /* namespace */

double ToneCurve::fullGain(double level) const
{
	level = std::clamp(level, kMinLevel, 1.0);

	if (useNodes) {
		const double position = std::sqrt(level) * (kMeasuredNodes - 1);
		const unsigned int below = std::min<unsigned int>(position, kMeasuredNodes - 2);
		const double root = std::lerp(nodes[below], nodes[below + 1], position - below);

		return std::max(root * root / level, 1.0);
	}

	switch (shape) {
	case WdrMode::Linear: {
		constexpr double kKnee = kKneeOutput / kFullGain;
		return std::min(kFullGain, std::lerp(kKneeOutput, 1.0, (level - kKnee) / (1 - kKnee)) / level);
	}
	case WdrMode::Power:
		return std::min(kFullGain, std::pow(level, kPower - 1));
	case WdrMode::Exponential:
		return std::expm1(-kFullGain * level) / std::expm1(-kFullGain) / level;
	default:
		return 1.0;
	}
}

double ToneCurve::gain(double level) const
{
	return strength > 0 ? std::min(std::pow(fullGain(level), strength), maxGain) : 1.0;
}

double ToneCurve::operator()(double level) const
{
	level = std::min(level * globalGain, 1.0);

	return level * gain(level);
}

} /* namespace acamera::core */
