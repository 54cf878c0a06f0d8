/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * How an exposure answers a step of light
 */

#pragma once

#include <vector>

namespace acamera::rig {

struct StepResponse {
	/*
	 * `stops` has the logarithm of the exposure that acted on each frame, from the
	 * first under the new light. Its last value is taken as the goal.
	 */
	explicit StepResponse(const std::vector<double> &stops);

	/* Frames before the first from which on it stays within 5 % of the goal. */
	unsigned int settlingFrames = 0;
	/* How far it went past the goal, as a share. */
	double overshoot = 0.0;
};

/* From the least to the most, as a share of the least. */
double peakToPeak(const std::vector<double> &values);

} /* namespace acamera::rig */
