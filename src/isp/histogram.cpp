/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The 1024-bin histograms
 */

#include "isp/histogram.h"

#include <limits>

namespace acamera::isp {

namespace {

constexpr std::array<int, 7> kSkipPeriods{ 1, 2, 3, 4, 5, 8, 9 };
constexpr unsigned int kCodesPerBin = (1 << abi::kRgbBits) / abi::kHistogramBins;
constexpr unsigned int kMaxScale = 4;

int skipPeriod(std::size_t code)
{
	return kSkipPeriods[std::min(code, kSkipPeriods.size() - 1)];
}

unsigned int reportedBin(abi::HistogramPlanes planes, unsigned int site, unsigned int bin)
{
	using enum abi::HistogramPlanes;

	if (planes == Separate)
		return site * abi::kHistogramBins / 4 + bin / 4;
	if (planes < Focus00)
		return bin;

	const bool inFocus = site == static_cast<unsigned int>(planes) % 4;
	return (inFocus ? 0 : abi::kHistogramBins / 2) + bin / 2;
}

} /* namespace */

HistogramMeter::HistogramMeter(const abi::HistogramConfig &config, const abi::ZoneWeights &weights,
			       Size size)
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
		abi::Histogram &counts = counts_[y % 2 * 2 + parity];
		int i = x / 2;

		for (int column = 0; column < grid_.columns(); column++) {
			const uint32_t weight = weights_.weights[firstZone + column] & abi::kMaxZoneWeight;
			const int end = columnsBefore(grid_.left(column + 1), parity);

			for (; i < end; i += period)
				counts[static_cast<unsigned int>(line[i]) / kCodesPerBin] += weight;
		}
	}
}

void HistogramMeter::merge(const HistogramMeter &other)
{
	for (unsigned int site = 0; site < counts_.size(); site++) {
		for (unsigned int bin = 0; bin < abi::kHistogramBins; bin++)
			counts_[site][bin] += other.counts_[site][bin];
	}
}

abi::Histogram HistogramMeter::result() const
{
	abi::Histogram histogram{};

	for (unsigned int site = 0; site < counts_.size(); site++) {
		for (unsigned int bin = 0; bin < abi::kHistogramBins; bin++) {
			const unsigned int scale = bin < abi::kHistogramBins / 2 ? config_.scaleBottom : config_.scaleTop;
			const uint64_t count = uint64_t{ counts_[site][bin] } << std::min(scale, kMaxScale);
			uint32_t &total = histogram[reportedBin(config_.planes, site, bin)];

			total = std::min<uint64_t>(total + count, std::numeric_limits<uint32_t>::max());
		}
	}

	return histogram;
}

} /* namespace acamera::isp */
