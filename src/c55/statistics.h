/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The statistics buffer, unpacked
 */

#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "c55/fixed_point.h"
#include "c55/hardware.h"

namespace acamera::c55 {

/** Pixel counts times zone weights. */
using Histogram = std::array<uint32_t, kHistogramBins>;

/** Shares of a zone's pixels, darkest first, that sum to kWhole. */
struct FiveBinZone {
	static constexpr uint16_t kWhole = 0xffff;

	std::array<uint16_t, 5> shares{};
};

struct AwbZone {
	Q4_8 redRatio; /* R/G or G/R, see AwbRatios. */
	Q4_8 blueRatio; /* B/G or B/R. */
	uint32_t pixels = 0;
};

/** Sums of squares. */
struct FocusZone {
	double intensity = 0.0;
	double edges = 0.0;
};

/** \brief The statistics of one frame. Zones are in raster order. */
struct Statistics {
	Histogram aeHistogram{};
	Histogram iridixHistogram{};
	std::array<FiveBinZone, kZones> fiveBin{};
	std::array<AwbZone, kZones> awb{};
	std::array<FocusZone, kZones> focus{};
};

/** \brief Read a buffer of the driver's statistics node */
Statistics decodeStatistics(std::span<const uint8_t, kStatisticsBufferSize> buffer);
/** \brief Fill a statistics buffer as the hardware would */
void encodeStatistics(const Statistics &statistics, std::span<uint8_t, kStatisticsBufferSize> buffer);

} /* namespace acamera::c55 */
