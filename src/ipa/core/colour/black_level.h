/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Black level, and the channel gains that depend on it
 */

#pragma once

#include <array>
#include <vector>

#include "ipa/core/common/configuration.h"
#include "ipa/core/common/frame.h"

namespace acamera::core {

struct BlackLevelTuning {
	void defineSchema(config::Schema &schema);

	/* R, Gr, Gb and B against analogue gain, of 16 bits. Negative takes the sensor helper's. */
	std::array<config::StopsCurve, 4> levels{ -1.0, -1.0, -1.0, -1.0 };
};

/** \brief What is subtracted from one frame's raw samples, and what they are then multiplied by */
struct RawLevels {
	/* The range of red and blue over green. */
	static constexpr float kMinGain = 0.125F;
	static constexpr float kMaxGain = 12.0F;

	/** \brief The multipliers on the scale of Frame::gains */
	ChannelGains gains() const;

	std::array<double, 4> black{}; /**< R, Gr, Gb and B, of 16 bits */
	ChannelGains multipliers{}; /**< As the ISP will round them */
};

/** \brief Black level, and the channel gains that make up for it */
class BlackLevel
{
public:
	/** \param sensorLevel The level, of 16 bits, where the tuning gives none */
	BlackLevel(const BlackLevelTuning &tuning, double sensorLevel) : tuning_(tuning), sensorLevel_(sensorLevel) {}

	void configure(const Configuration &configuration) { format_ = configuration.isp.channelGain; }
	RawLevels prepare(double analogueGain, Chroma whiteBalance) const;

private:
	const BlackLevelTuning &tuning_;
	double sensorLevel_;
	FixedFormat format_;
};

} /* namespace acamera::core */
