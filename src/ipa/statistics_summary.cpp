/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Statistics in the form that plug-ins and acamera-ctl get
 */

#include "ipa/statistics_summary.h"

#include <numeric>

namespace libcamera::ipa::acamera {

namespace {

/* Keeps the contrast of a black zone finite. */
constexpr double kMinIntensity = 0x1p-40;

std::vector<double> sharesOf(const core::Histogram &histogram)
{
	const double total = std::max(std::accumulate(histogram.begin(), histogram.end(), 0.0), 1.0);

	std::vector<double> shares(histogram.size());
	std::ranges::transform(histogram, shares.begin(), [=](uint32_t count) { return count / total; });
	return shares;
}

struct Moments {
	double share = 0.0;
	double mean = 0.0;
	double square = 0.0;
};

/* Each of a zone's bins is taken to be filled as the large histogram is over its range. */
std::vector<Moments> binMoments(const std::vector<double> &histogram, const std::vector<double> &edges)
{
	constexpr double kMinShare = 1e-12;

	std::vector<Moments> bins(edges.size() + 1);
	for (std::size_t i = 0; i < histogram.size(); i++) {
		const double level = (i + 0.5) / histogram.size();
		const double share = histogram[i] + kMinShare;
		Moments &bin = bins[std::ranges::count_if(edges, [&](double edge) { return edge < level; })];

		bin = { bin.share + share, bin.mean + share * level, bin.square + share * level * level };
	}

	for (Moments &bin : bins)
		bin = { bin.share, bin.mean / std::max(bin.share, kMinShare),
			bin.square / std::max(bin.share, kMinShare) };

	return bins;
}

} /* namespace */

StatisticsSummary::StatisticsSummary(const Measurement &measurement, const core::StatisticsLayout &layout)
	: histogram(sharesOf(measurement.statistics.histogram)),
	  iridixHistogram(sharesOf(measurement.statistics.outputHistogram))
{
	const core::Statistics &statistics = measurement.statistics;
	const std::vector<Moments> bins = binMoments(histogram, layout.zoneBinEdges);
	const std::vector<core::ZoneColour> colours =
		core::zoneColours(statistics.colour, {}, measurement.origin.zoneFrame);

	for (std::size_t zone = 0; zone < colours.size(); zone++) {
		Moments luma;
		for (std::size_t bin = 0; bin < bins.size(); bin++) {
			const double share = statistics.zoneBins[zone * bins.size() + bin];

			luma.mean += share * bins[bin].mean;
			luma.square += share * bins[bin].square;
		}

		lumaMean.push_back(luma.mean);
		lumaVariance.push_back(std::max(luma.square - luma.mean * luma.mean, 0.0));
		countedShare.push_back(colours[zone].share);
		red.push_back(colours[zone].share ? colours[zone].colour.red : 0.0);
		blue.push_back(colours[zone].share ? colours[zone].colour.blue : 0.0);
		contrast.push_back(statistics.focus[zone].edges /
				   std::max(statistics.focus[zone].intensity, kMinIntensity));
	}
}

} /* namespace libcamera::ipa::acamera */
