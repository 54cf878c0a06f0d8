/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The 1024-bin histograms
 */

#include "softisp/histogram.h"

#include <limits>

namespace acamera::softisp {

namespace {

constexpr std::array<int, 7> kSkipPeriods{ 1, 2, 3, 4, 5, 8, 9 };
constexpr unsigned int kCodesPerBin = (1 << c55::kRgbBits) / c55::kHistogramBins;
constexpr unsigned int kMaxScale = 4;

int skipPeriod(std::size_t code)
{
	return kSkipPeriods[std::min(code, kSkipPeriods.size() - 1)];
}

unsigned int reportedBin(c55::HistogramPlanes planes, unsigned int site, unsigned int bin)
{
	using enum c55::HistogramPlanes;

	if (planes == Separate)
		return site * c55::kHistogramBins / 4 + bin / 4;
	if (planes < Focus00)
		return bin;

	const bool inFocus = site == static_cast<unsigned int>(planes) % 4;
	return (inFocus ? 0 : c55::kHistogramBins / 2) + bin / 2;
}

} /* namespace */

HistogramMeter::HistogramMeter(const c55::HistogramConfig &config, const c55::ZoneWeights &weights, Size size)
	: config_(config), weights_(weights), grid_(size, weights.columns, weights.rows)
{
}

void HistogramMeter::addRow(BayerStage &tap, int y)
{
	if (!config_.enabled || (config_.skipY && y % skipPeriod(config_.skipY) != config_.offsetY))
		return;

	const BayerRow &row = tap.row(y);
	const int period = skipPeriod(config_.skipX + 1);
	const int firstZone = grid_.firstZoneOfRow(y);

	/* When every row counts, the vertical offset moves the odd rows sideways. */
	const int start = !config_.skipY && y % 2 ? config_.offsetY : config_.offsetX;

	/* Every other counted column has the same parity, and so lies in the same line. */
	for (int x : { start, start + period }) {
		const int parity = x % 2;
		const float *line = row[parity];
		c55::Histogram &counts = counts_[y % 2 * 2 + parity];
		int i = x / 2;

		for (int column = 0; column < grid_.columns(); column++) {
			const uint32_t weight = weights_.weights[firstZone + column] & c55::kMaxZoneWeight;
			const int end = columnsBefore(grid_.left(column + 1), parity);

			for (; i < end; i += period)
				counts[static_cast<unsigned int>(line[i]) / kCodesPerBin] += weight;
		}
	}
}

void HistogramMeter::merge(const HistogramMeter &other)
{
	for (unsigned int site = 0; site < counts_.size(); site++) {
		for (unsigned int bin = 0; bin < c55::kHistogramBins; bin++)
			counts_[site][bin] += other.counts_[site][bin];
	}
}

c55::Histogram HistogramMeter::result() const
{
	c55::Histogram histogram{};

	for (unsigned int site = 0; site < counts_.size(); site++) {
		for (unsigned int bin = 0; bin < c55::kHistogramBins; bin++) {
			const unsigned int scale =
				bin < c55::kHistogramBins / 2 ? config_.scaleBottom : config_.scaleTop;
			const uint64_t count = uint64_t{ counts_[site][bin] } << std::min(scale, kMaxScale);
			uint32_t &total = histogram[reportedBin(config_.planes, site, bin)];

			total = std::min<uint64_t>(total + count, std::numeric_limits<uint32_t>::max());
		}
	}

	return histogram;
}

} /* namespace acamera::softisp */
