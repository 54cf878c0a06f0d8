/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The C55's statistics in the core's form
 */

#include "ipa/c55/measurements.h"

#include <algorithm>
#include <numeric>

namespace acamera::c55 {

namespace {

constexpr double kFiveBinScale = 1 << kRgbBits;
constexpr double kPerSquaredCode = 1.0 / (uint64_t{ 1 } << 2 * kRawBits);

/* So wide that a wrong guess at how silicon counts cannot make sound statistics fail. */
constexpr double kCountAllowance = 16;

} /* namespace */

/* The stock driver leaves the thresholds at their reset values. Two stops apart, they tell the most. */
FiveBinConfig fiveBinConfig(const Driver &driver)
{
	FiveBinConfig config;
	if (driver.has(MALI_C55_EXT_FIVE_BIN))
		std::ranges::copy(std::array{ 12, 48, 192, 768 }, config.thresholds);

	return config;
}

core::IspInfo ispInfo(const Driver &driver)
{
	constexpr base::Size kGrid{ kZonesPerSide, kZonesPerSide };
	constexpr core::FixedFormat kQ4_8{ 1.0 / Q4_8::kOne, Q4_8::kMax };

	core::IspInfo info{
		.statistics = { .exposureGrid = kGrid, .zoneBinEdges = {}, .colourGrid = kGrid, .focusGrid = kGrid },
		.digitalGain = { 1.0 / Q5_8::kOne, Q5_8::kMax },
		.channelGain = kQ4_8,
		.matrixCoefficient = kQ4_8,
		.shadingGrid = { kMeshSide, kMeshSide },
		.gammaNodes = kGammaNodes,
		.hasColourBlocks = driver.level != DriverLevel::Linux6_19,
		.hasToneMapping = driver.has(MALI_C55_EXT_IRIDIX),
		.hasDenoising = driver.has(MALI_C55_EXT_SINTER) || driver.has(MALI_C55_EXT_TEMPER) ||
				driver.has(MALI_C55_EXT_CNR),
		.hasSharpening = driver.has(MALI_C55_EXT_SHARPEN_FR),
	};

	const FiveBinConfig fiveBin = fiveBinConfig(driver);
	for (const uint16_t threshold : fiveBin.thresholds)
		info.statistics.zoneBinEdges.push_back(threshold / kFiveBinScale);

	if (!driver.has(MALI_C55_EXT_AF))
		info.statistics.focusWindow = { kFocusWindowWidth, kFocusWindowHeight };

	return info;
}

void convertStatistics(const Statistics &statistics, double framePixels, core::Statistics &converted)
{
	const Histogram &histogram = statistics.aeHistogram;
	const uint64_t counted = std::accumulate(histogram.begin(), histogram.end(), uint64_t{ 0 });
	const bool sound = counted < kCountAllowance * kMaxZoneWeight * framePixels;

	converted.histogram.assign(histogram.begin(), sound ? histogram.end() : histogram.begin());
	converted.outputHistogram.assign(statistics.iridixHistogram.begin(), statistics.iridixHistogram.end());
	converted.zoneBins.resize(kZones * FiveBinZone().shares.size());
	converted.colour.resize(kZones);
	converted.focus.resize(kZones);

	const double zonePixels = framePixels / kZones;
	auto bin = converted.zoneBins.begin();

	for (unsigned int zone = 0; zone < kZones; zone++) {
		const AwbZone &awb = statistics.awb[zone];
		const FocusZone &focus = statistics.focus[zone];

		for (const uint16_t share : statistics.fiveBin[zone].shares)
			*bin++ = share * (1.0 / FiveBinZone::kWhole);
		converted.colour[zone] = { { awb.redRatio.value(), awb.blueRatio.value() }, awb.pixels / zonePixels };
		converted.focus[zone] = { focus.intensity * kPerSquaredCode, focus.edges * kPerSquaredCode };
	}
}

} /* namespace acamera::c55 */
