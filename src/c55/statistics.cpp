/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The statistics buffer, unpacked
 */

#include "c55/statistics.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>

#include "c55/uapi.h"

namespace acamera::c55 {

namespace {

constexpr unsigned int kCountMantissaBits = 12;
constexpr unsigned int kMaxCountExponent = 15;
constexpr unsigned int kFocusMantissaBits = 9;
constexpr int kMaxFocusExponent = 127;

/* Both packed floats have an implied leading one unless their exponent is zero. */
uint32_t decodeCount(uint16_t word)
{
	const unsigned int exponent = word >> kCountMantissaBits;
	const uint32_t mantissa = word & ((1U << kCountMantissaBits) - 1);

	return exponent ? (mantissa | 1U << kCountMantissaBits) << exponent : mantissa * 2;
}

uint16_t encodeCount(uint32_t count)
{
	const unsigned int width = std::bit_width(count);
	if (width <= kCountMantissaBits + 1)
		return count / 2;

	const unsigned int exponent = width - (kCountMantissaBits + 1);
	if (exponent > kMaxCountExponent)
		return UINT16_MAX;

	return exponent << kCountMantissaBits | ((count >> exponent) - (1U << kCountMantissaBits));
}

double decodeFocus(uint16_t word)
{
	const int exponent = word >> kFocusMantissaBits;
	const unsigned int mantissa = word & ((1U << kFocusMantissaBits) - 1);

	return exponent ? std::ldexp(mantissa | 1U << kFocusMantissaBits, exponent - 1) : mantissa;
}

uint16_t encodeFocus(double sum)
{
	if (!(sum >= 1U << kFocusMantissaBits))
		return sum > 0.0 ? static_cast<uint16_t>(sum) : 0;

	const int shift = std::ilogb(sum) - static_cast<int>(kFocusMantissaBits);
	if (shift >= kMaxFocusExponent)
		return UINT16_MAX;

	const auto mantissa = static_cast<unsigned int>(std::ldexp(sum, -shift));
	return (shift + 1) << kFocusMantissaBits | (mantissa - (1U << kFocusMantissaBits));
}

FiveBinZone decodeFiveBin(mali_c55_ae_5bin_hist zone)
{
	const int outer = zone.hist0 + zone.hist1 + zone.hist3 + zone.hist4;
	const uint16_t middle = std::max(FiveBinZone::kWhole - outer, 0);

	return { { zone.hist0, zone.hist1, middle, zone.hist3, zone.hist4 } };
}

} /* namespace */

Statistics decodeStatistics(std::span<const uint8_t, kStatisticsBufferSize> buffer)
{
	mali_c55_stats_buffer packed;
	std::memcpy(&packed, buffer.data(), sizeof(packed));

	Statistics statistics;

	for (unsigned int bin = 0; bin < kHistogramBins; bin++) {
		statistics.aeHistogram[bin] = decodeCount(packed.ae_1024bin_hist.bins[bin]);
		statistics.iridixHistogram[bin] = decodeCount(packed.iridix_1024bin_hist.bins[bin]);
	}

	for (unsigned int zone = 0; zone < kZones; zone++) {
		const mali_c55_awb_average_ratios awb = packed.awb_ratios[zone];
		const mali_c55_af_statistics focus = packed.af_statistics[zone];

		statistics.fiveBin[zone] = decodeFiveBin(packed.ae_5bin_hists[zone]);
		statistics.awb[zone] = { Q4_8::fromBits(awb.avg_rg_gr), Q4_8::fromBits(awb.avg_bg_br), awb.num_pixels };
		statistics.focus[zone] = { decodeFocus(focus.intensity_stats), decodeFocus(focus.edge_stats) };
	}

	return statistics;
}

void encodeStatistics(const Statistics &statistics, std::span<uint8_t, kStatisticsBufferSize> buffer)
{
	mali_c55_stats_buffer packed{};

	for (unsigned int bin = 0; bin < kHistogramBins; bin++) {
		packed.ae_1024bin_hist.bins[bin] = encodeCount(statistics.aeHistogram[bin]);
		packed.iridix_1024bin_hist.bins[bin] = encodeCount(statistics.iridixHistogram[bin]);
	}

	for (unsigned int zone = 0; zone < kZones; zone++) {
		const auto &shares = statistics.fiveBin[zone].shares;
		const AwbZone &awb = statistics.awb[zone];
		const FocusZone &focus = statistics.focus[zone];

		packed.ae_5bin_hists[zone] = { shares[0], shares[1], shares[3], shares[4] };
		packed.awb_ratios[zone] = { awb.redRatio.bits(), awb.blueRatio.bits(), awb.pixels };
		packed.af_statistics[zone] = { encodeFocus(focus.intensity), encodeFocus(focus.edges) };
	}

	std::memcpy(buffer.data(), &packed, sizeof(packed));
}

} /* namespace acamera::c55 */
