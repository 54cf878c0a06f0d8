/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Black level, and the channel gains that depend on it
 */

#include "ipa/core/colour/black_level.h"

#include <algorithm>
#include <cmath>
#include <numeric>

/*
 * The black level is the sensor's, or the tuning's for the analogue gain. The ISP subtracts it
 * without stretching what is left, and a channel that stops short of white tints every
 * highlight. So the white balance gains are raised together until the least of them takes the
 * sensor's saturation to white.
 */

namespace acamera::core {

namespace {

constexpr double kFullScale = 1 << 16;

double rangeAbove(const std::array<double, 4> &black)
{
	return 1.0 - std::accumulate(black.begin(), black.end(), 0.0) / black.size() / kFullScale;
}

} /* namespace */

void BlackLevelTuning::defineSchema(config::Schema &schema)
{
	constexpr config::Range kLevels{ -1, kFullScale / 2 };

	schema.curve(
		{ "r",
		  "The black level of red on a 16-bit scale, against analogue gain. -1 uses the sensor helper's." },
		levels[0], kGainRange, kLevels);
	schema.curve({ "gr", "The same for green in red's rows." }, levels[1], kGainRange, kLevels);
	schema.curve({ "gb", "The same for green in blue's rows." }, levels[2], kGainRange, kLevels);
	schema.curve({ "b", "The same for blue." }, levels[3], kGainRange, kLevels);
}

RawLevels BlackLevel::prepare(double analogueGain, Chroma whiteBalance) const
{
	std::array<double, 4> black;
	for (std::size_t channel = 0; channel < black.size(); channel++) {
		const double tuned = tuning_.levels[channel](analogueGain);
		black[channel] = std::round(tuned < 0 ? sensorLevel_ : tuned);
	}

	for (double *gain : { &whiteBalance.red, &whiteBalance.blue })
		*gain = std::clamp<double>(*gain, RawLevels::kMinGain, RawLevels::kMaxGain);

	const auto [min, max] = std::minmax({ whiteBalance.red, 1.0, whiteBalance.blue });
	const double toWhite = 1.0 / (min * rangeAbove(black));
	const double green = format_.round(std::min(toWhite, format_.max / max));

	return { black, { format_.round(green * whiteBalance.red), green, format_.round(green * whiteBalance.blue) } };
}

ChannelGains RawLevels::gains() const
{
	const double range = rangeAbove(black);

	return { multipliers.red * range, multipliers.green * range, multipliers.blue * range };
}

} /* namespace acamera::core */
