/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What the algorithms are told of the ISP and the sensor
 */

#pragma once

#include <algorithm>
#include <cmath>

#include "ipa/core/common/sensor.h"
#include "ipa/core/common/statistics.h"

namespace acamera::core {

/** \brief The values that a multiplier in the ISP can take */
struct FixedFormat {
	/** \return The value that the ISP will really use */
	double round(double value) const { return std::round(std::clamp(value, -max, max) / step) * step + 0.0; }

	double step = 1.0 / 65536;
	double max = 256.0;
};

/** \brief What an ISP measures, and what it can apply */
struct IspInfo {
	StatisticsLayout statistics;

	FixedFormat digitalGain{};
	FixedFormat channelGain{};
	FixedFormat matrixCoefficient{};
	/** Nodes across and down a shading table, which spans the frame */
	Size shadingGrid{ 32, 32 };
	/** Evenly spaced nodes of the gamma table; at least 5 */
	unsigned int gammaNodes = 129;

	/** It has a colour matrix and a gamma table. */
	bool hasColourBlocks = true;
	/** It has a block for the tone curve, which otherwise goes into the gamma table. */
	bool hasToneMapping = false;
	bool hasDenoising = false;
	bool hasSharpening = false;
};

/** \brief What every algorithm's configure() takes. It must outlive its use by them. */
struct Configuration {
	Sensor sensor;
	IspInfo isp;
};

} /* namespace acamera::core */
