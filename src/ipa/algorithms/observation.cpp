/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * One buffer of statistics, in physical units
 */

#include "ipa/algorithms/observation.h"

#include <numeric>

#include "c55/settings.h"
#include "ipa/algorithms/awb.h"

namespace libcamera::ipa::acamera {

namespace {

/* So wide that a wrong guess at how silicon counts cannot make sound statistics fail. */
constexpr double kCountAllowance = 16;

std::vector<double> sharesOf(const c55::Histogram &histogram)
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

/* Each of the five bins is taken to be filled as the large histogram is over its range. */
std::array<Moments, 5> binMoments(const std::vector<double> &histogram, const c55::FiveBinConfig &config)
{
	constexpr double kMinShare = 1e-12;

	std::array<Moments, 5> bins;
	for (std::size_t i = 0; i < histogram.size(); i++) {
		const double level = (i + 0.5) / histogram.size();
		const double share = histogram[i] + kMinShare;
		Moments &bin = bins[std::ranges::count_if(config.thresholds,
							  [&](double threshold) { return threshold < level * 4096; })];

		bin = { bin.share + share, bin.mean + share * level, bin.square + share * level * level };
	}

	for (Moments &bin : bins)
		bin = { bin.share, bin.mean / std::max(bin.share, kMinShare),
			bin.square / std::max(bin.share, kMinShare) };

	return bins;
}

} /* namespace */

Observation::Observation(const Sighting &sighting)
	: histogram(sharesOf(sighting.statistics.aeHistogram)),
	  iridixHistogram(sharesOf(sighting.statistics.iridixHistogram))
{
	const c55::Statistics &statistics = sighting.statistics;
	const std::array<Moments, 5> bins = binMoments(histogram, sighting.fiveBin);
	const std::vector<ZoneColour> colours =
		zoneColours(statistics.awb, {}, sighting.zonePixels, sighting.zoneFrame);

	for (unsigned int zone = 0; zone < c55::kZones; zone++) {
		Moments luma;
		for (std::size_t bin = 0; bin < bins.size(); bin++) {
			const double share = 1.0 * statistics.fiveBin[zone].shares[bin] / c55::FiveBinZone::kWhole;

			luma.mean += share * bins[bin].mean;
			luma.square += share * bins[bin].square;
		}

		lumaMean.push_back(luma.mean);
		lumaVariance.push_back(std::max(luma.square - luma.mean * luma.mean, 0.0));
		countedShare.push_back(colours[zone].share);
		red.push_back(colours[zone].share ? colours[zone].colour.red : 0.0);
		blue.push_back(colours[zone].share ? colours[zone].colour.blue : 0.0);
		contrast.push_back(statistics.focus[zone].edges / std::max(statistics.focus[zone].intensity, 1.0));
	}
}

bool plausible(const c55::Statistics &statistics, double framePixels, bool withZones)
{
	const double counted = std::accumulate(statistics.aeHistogram.begin(), statistics.aeHistogram.end(), 0.0);
	const auto overfull = [&](const c55::AwbZone &zone) {
		return zone.pixels > kCountAllowance * framePixels / c55::kZones;
	};

	return counted > 0 && counted < kCountAllowance * c55::kMaxZoneWeight * framePixels &&
	       !(withZones && std::ranges::any_of(statistics.awb, overfull));
}

} /* namespace libcamera::ipa::acamera */
