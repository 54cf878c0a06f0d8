/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Black level, and the channel gains that depend on it
 */

#pragma once

#include <array>
#include <vector>

#include "abi/settings.h"
#include "ipa/algorithms/frame.h"

namespace libcamera::ipa::acamera {

struct BlackLevelTuning {
	void describe(config::Schema &schema);

	/* R, Gr, Gb and B against analogue gain, of 16 bits. Negative takes the sensor helper's. */
	std::array<config::StopsCurve, 4> levels{ -1.0, -1.0, -1.0, -1.0 };
};

struct RawLevels {
	/* The range of red and blue over green. */
	static constexpr float kLeastGain = 0.125F;
	static constexpr float kMostGain = 12.0F;

	RawLevels(const BlackLevelTuning &tuning, double sensorBlackLevel, double analogueGain, Chroma whiteBalance);
	RawLevels() = default;

	/* As the hardware will round them, on the scale of Frame::gains. */
	ChannelGains gains() const;
	void fillParams(abi::IspSettings &isp) const;

	std::array<double, 4> black{}; /* Of 16 bits. */
	abi::BayerGains registers;
};

} /* namespace libcamera::ipa::acamera */
