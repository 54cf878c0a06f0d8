/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Black level, and the channel gains that depend on it
 */

#include "ipa/algorithms/raw_levels.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace libcamera::ipa::acamera {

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

	schema.curve({ "r", "Red's level, of 16 bits, against analogue gain; -1 takes the sensor helper's." },
		     levels[0], kGainRange, kLevels);
	schema.curve({ "gr", "The same for green in red's rows." }, levels[1], kGainRange, kLevels);
	schema.curve({ "gb", "The same for green in blue's rows." }, levels[2], kGainRange, kLevels);
	schema.curve({ "b", "The same for blue." }, levels[3], kGainRange, kLevels);
}

/*
 * The ISP subtracts black without stretching what is left, and a channel that stops
 * short of white tints every highlight. So the gains are raised together until the
 * least of them takes the sensor's saturation to white.
 */
RawLevels::RawLevels(const BlackLevelTuning &tuning, double sensorBlackLevel, double analogueGain, Chroma whiteBalance)
{
	for (std::size_t channel = 0; channel < black.size(); channel++) {
		const double tuned = tuning.levels[channel](analogueGain);
		black[channel] = std::round(tuned < 0 ? sensorBlackLevel : tuned);
	}

	for (double *gain : { &whiteBalance.red, &whiteBalance.blue })
		*gain = std::clamp<double>(*gain, kMinGain, kMaxGain);

	const auto [least, most] = std::minmax({ whiteBalance.red, 1.0, whiteBalance.blue });
	const double toWhite = 1.0 / (least * rangeAbove(black));
	const c55::Q4_8 green(std::min(toWhite, c55::Q4_8::kMax / most));

	registers.gains = { c55::Q4_8(green.value() * whiteBalance.red), green, green,
			    c55::Q4_8(green.value() * whiteBalance.blue) };
}

ChannelGains RawLevels::gains() const
{
	const double range = rangeAbove(black);

	return { registers.gains[0].value() * range, registers.gains[1].value() * range,
		 registers.gains[3].value() * range };
}

void RawLevels::fillParams(c55::IspSettings &isp) const
{
	isp.blackLevel.enabled = true;
	for (std::size_t channel = 0; channel < black.size(); channel++)
		isp.blackLevel.offsets[channel] = static_cast<uint32_t>(black[channel]) << (c55::kRawBits - 16);

	isp.whiteBalance = isp.meteringGains = registers;
}

} /* namespace libcamera::ipa::acamera */
