/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * How the scene's brightness is distributed, whatever the exposure
 */

#include "ipa/algorithms/scene_histogram.h"

#include <algorithm>
#include <cmath>
#include <numeric>

/*
 * Switch on a lamp, and half of the picture is white: the histogram no longer says
 * how much brighter the room is. But the darker half is still there, and if it has
 * the shape that it had before, only scaled, then the brighter half has been scaled
 * alike. Where even that fails, clipped pixels count as just white. The estimate
 * then errs towards too dark a scene, so the exposure never overshoots.
 */

namespace libcamera::ipa::acamera {

namespace {

/* Sensors saturate a little short of their top code. */
constexpr unsigned int kFirstClippedBin = 1010;

/* Below this level the bins are too coarse to compare shapes by. */
constexpr double kLeastComparedLevel = 4.0 / abi::kHistogramBins;
constexpr unsigned int kComparedParts = 4;
constexpr double kShapeTolerance = 1.25;

} /* namespace */

std::optional<SceneHistogram> SceneHistogram::measure(const abi::Histogram &histogram, Seconds exposure)
{
	const double pixels = std::accumulate(histogram.begin(), histogram.end(), 0.0);
	if (pixels < kSlices)
		return std::nullopt;

	SceneHistogram scene;
	scene.clipRadiance_ = 1.0 / exposure.count();
	scene.radiances_.fill(0.0F);

	/* Pixels are taken to spread evenly through their bin. */
	double before = 0.0;
	for (unsigned int bin = 0; bin < abi::kHistogramBins; bin++) {
		const double slices = histogram[bin] * double{ kSlices } / pixels;
		const double after = std::min<double>(before + slices, kSlices);

		for (double from = before; from < after;) {
			const double to = std::min(std::floor(from) + 1, after);
			const double level = (bin + ((from + to) / 2 - before) / slices) / abi::kHistogramBins;

			scene.radiances_[static_cast<unsigned int>(from)] += (to - from) * level * scene.clipRadiance_;
			from = to;
		}

		if (bin + 1 == kFirstClippedBin)
			scene.measured_ = scene.known_ = std::lround(after);
		before = after;
	}

	return scene;
}

double SceneHistogram::sum(unsigned int from, unsigned int to) const
{
	return std::accumulate(radiances_.begin() + from, radiances_.begin() + to, 0.0);
}

std::optional<double> SceneHistogram::changeSince(const SceneHistogram &earlier) const
{
	const unsigned int part = std::min(measured_, earlier.known_) / kComparedParts;

	/* With nothing left to compare, even the earlier shadows have reached white. */
	if (measured_ < 2 * kComparedParts)
		return std::max(1.0, clipRadiance_ / earlier.radiances_[kSlices / 4]);

	std::optional<double> change;
	for (unsigned int i = kComparedParts; part && i-- > 0;) {
		const double now = sum(i * part, (i + 1) * part) / part;
		const double then = earlier.sum(i * part, (i + 1) * part) / part;

		if (now < kLeastComparedLevel * clipRadiance_ || then < kLeastComparedLevel * earlier.clipRadiance_)
			break;
		if (!change)
			change = now / then;
		else if (std::max(now / then / *change, *change * then / now) > kShapeTolerance)
			return std::nullopt;
	}

	return change;
}

void SceneHistogram::completeFrom(const SceneHistogram &earlier)
{
	const std::optional<double> change = measured_ < kSlices ? changeSince(earlier) : std::nullopt;
	if (!change)
		return;

	/* What the earlier view says must also have reached white, or the highlights have changed. */
	for (unsigned int slice = measured_; slice < kSlices; slice++) {
		const double remembered = earlier.radiances_[slice] * *change;

		radiances_[slice] = std::max<double>(radiances_[slice], remembered);
		if (slice < earlier.known_ && remembered * kShapeTolerance > clipRadiance_)
			known_ = slice + 1;
	}
}

void SceneHistogram::scale(double factor)
{
	for (float &radiance : radiances_)
		radiance *= factor;

	clipRadiance_ *= factor;
}

double SceneHistogram::meanRadiance(double from, double to) const
{
	const unsigned int first = std::min<unsigned int>(from * kSlices, kSlices - 1);
	const unsigned int end = std::clamp<unsigned int>(std::lround(to * kSlices), first + 1, kSlices);

	return sum(first, end) / (end - first);
}

double SceneHistogram::highlight(double share) const
{
	const double position = std::clamp((1.0 - share) * kSlices - 0.5, 0.0, kSlices - 1.0);
	const auto below = static_cast<unsigned int>(position);
	const double radiance = std::lerp(radiances_[below], radiances_[std::min(below + 1, kSlices - 1)],
					  position - below);

	const unsigned int unknown = kSlices - known_;
	if (position <= known_ || 2 * unknown >= kSlices)
		return radiance;

	/* Carry on at half the rate at which radiance was rising as it reached white. */
	const double rise = radiances_[known_] / radiances_[kSlices - 2 * unknown];
	const double exponent = std::clamp(std::log2(rise), 0.0, 1.0) / 2;

	return std::max(radiance, radiances_[known_] * std::pow(unknown / (kSlices - position), exponent));
}

double SceneHistogram::shareAbove(double radiance) const
{
	const auto above = std::upper_bound(radiances_.begin(), radiances_.end(), radiance);

	return static_cast<double>(radiances_.end() - above) / kSlices;
}

Seconds SceneHistogram::exposureForMean(double level) const
{
	double unclippedSum = sum(0, kSlices);
	double exposure = level * kSlices / unclippedSum;

	/* Each slice that clips gives only 1, and leaves the rest to the others. */
	for (unsigned int clipped = 1; clipped < level * kSlices; clipped++) {
		const double brightest = radiances_[kSlices - clipped];
		if (exposure * brightest <= 1.0)
			break;

		unclippedSum -= brightest;
		exposure = (level * kSlices - clipped) / unclippedSum;
	}

	return Seconds(exposure);
}

} /* namespace libcamera::ipa::acamera */
