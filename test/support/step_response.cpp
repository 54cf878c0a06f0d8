/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * How an exposure answers a step of light
 */

#include "support/step_response.h"

#include <algorithm>
#include <cmath>

namespace acamera::rig {

StepResponse::StepResponse(const std::vector<double> &stops)
{
	const double direction = stops.back() > stops.front() ? 1 : -1;

	for (unsigned int frame = 0; frame < stops.size(); frame++) {
		const double error = std::exp2(stops[frame] - stops.back()) - 1;

		if (std::abs(error) > 0.05)
			settlingFrames = frame + 1;
		overshoot = std::max(overshoot, direction * error);
	}
}

double peakToPeak(const std::vector<double> &values)
{
	const auto [lowest, highest] = std::minmax_element(values.begin(), values.end());

	return *highest / *lowest - 1;
}

} /* namespace acamera::rig */
