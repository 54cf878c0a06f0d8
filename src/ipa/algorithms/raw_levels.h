/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Black level, and the channel gains that depend on it
 */

#pragma once

#include <array>
#include <vector>

#include "c55/settings.h"
#include "ipa/algorithms/frame.h"

namespace libcamera::ipa::acamera {

struct BlackLevelTuning {
	void defineSchema(config::Schema &schema);

	/* R, Gr, Gb and B against analogue gain, of 16 bits. Negative takes the sensor helper's. */
	std::array<config::StopsCurve, 4> levels{ -1.0, -1.0, -1.0, -1.0 };
};

struct RawLevels {
	/* The range of red and blue over green. */
	static constexpr float kMinGain = 0.125F;
	static constexpr float kMaxGain = 12.0F;

	RawLevels(const BlackLevelTuning &tuning, double sensorBlackLevel, double analogueGain, Chroma whiteBalance);
	RawLevels() = default;

	/* As the hardware will round them, on the scale of Frame::gains. */
	ChannelGains gains() const;
	void fillParams(c55::IspSettings &isp) const;

	std::array<double, 4> black{}; /* Of 16 bits. */
	c55::BayerGains registers;
};

} /* namespace libcamera::ipa::acamera */
