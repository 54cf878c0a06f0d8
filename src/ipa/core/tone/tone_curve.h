/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The curve that lifts the shadows
 */

#pragma once

#include <array>

#include "ipa/core/common/settings.h"

namespace acamera::core {

/* Levels are linear, from 0 to 1, and white stays white. */
struct ToneCurve {
	/* The gain of the shapes at black. */
	static constexpr double kFullGain = 16.0;
	static constexpr unsigned int kMeasuredNodes = 33;

	/* The shape's own gain, at full strength. */
	double fullGain(double level) const;
	double gain(double level) const;
	double operator()(double level) const;

	bool operator==(const ToneCurve &) const = default;

	WdrMode shape = WdrMode::Off;
	/* For equalisation or a tuned shape: square roots of the output, at even steps of the input's. */
	std::array<float, kMeasuredNodes> nodes{};
	bool useNodes = false;

	double strength = 0.0; /* The power, from 0 to 1, that the shape's gain is raised to. */
	double maxGain = 1.0;
	double globalGain = 1.0; /* Ahead of the curve. */
};

} /* namespace acamera::core */
