/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * How the scene's brightness is distributed, whatever the exposure
 */

#include "ipa/core/agc/scene_histogram.h"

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

namespace acamera::core {

namespace {

constexpr unsigned int kSlices = SceneHistogram::kSlices;

/* Sensors saturate a little short of their top code. */
constexpr double kClippedLevel = 1010.0 / 1024;

/* Below so many bins, they are too coarse to compare shapes by. */
constexpr double kMinComparedBins = 4;
constexpr unsigned int kComparedParts = 4;
constexpr double kShapeTolerance = 1.25;

/* The share of the pixels from a slice upwards. Slices narrow towards the highlights. */
constexpr double shareFrom(double slice)
{
	return (1 - slice / kSlices) * (1 - slice / kSlices);
}

constexpr double shareOf(unsigned int slice)
{
	return shareFrom(slice) - shareFrom(slice + 1);
}

double sliceWithAbove(double share)
{
	return kSlices * (1 - std::sqrt(std::clamp(share, 0.0, 1.0)));
}

} /* namespace */

std::optional<SceneHistogram> SceneHistogram::measure(const Histogram &histogram, Seconds exposure)
{
	const auto pixels = static_cast<double>(std::accumulate(histogram.begin(), histogram.end(), uint64_t{ 0 }));
	if (pixels < kSlices)
		return std::nullopt;

	SceneHistogram scene;
	scene.clipRadiance_ = 1.0 / exposure.count();
	scene.measured_ = kSlices;
	scene.binWidth_ = 1.0 / histogram.size();

	const double firstClippedBin = std::min(kClippedLevel * histogram.size(), histogram.size() - 1.0);

	/* Pixels are taken to spread evenly through their bin. */
	unsigned int bin = 0;
	double before = 0.0;
	double counted = 0.0;

	for (unsigned int slice = 0; slice < kSlices; slice++) {
		const double end = pixels * (1 - shareFrom(slice + 1));
		double sum = 0.0;

		for (; before + histogram[bin] < end && bin + 1 < histogram.size(); before += histogram[bin++]) {
			const double rest = before + histogram[bin] - counted;
			sum += rest * (bin + 1) - (rest > 0 ? rest * rest / (2.0 * histogram[bin]) : 0.0);
			counted += rest;
		}

		sum += (end - counted) * (bin + ((counted + end) / 2 - before) / std::max(histogram[bin], 1U));
		counted = end;

		const double meanBin = sum / (pixels * shareOf(slice));
		scene.radiances_[slice] = meanBin / histogram.size() * scene.clipRadiance_;
		if (meanBin >= firstClippedBin)
			scene.measured_ = std::min(scene.measured_, slice);
	}

	scene.known_ = scene.measured_;
	return scene;
}

double SceneHistogram::sum(unsigned int from, unsigned int to) const
{
	double total = 0.0;
	for (unsigned int slice = from; slice < to; slice++)
		total += radiances_[slice] * shareOf(slice);

	return total;
}

double SceneHistogram::mean(unsigned int from, unsigned int to) const
{
	return sum(from, to) / (shareFrom(from) - shareFrom(to));
}

std::optional<double> SceneHistogram::changeSince(const SceneHistogram &earlier) const
{
	const unsigned int part = std::min(measured_, earlier.known_) / kComparedParts;

	/* With nothing left to compare, even the earlier shadows have reached white. */
	if (measured_ < kComparedParts)
		return std::max(1.0, clipRadiance_ / earlier.highlight(0.75));

	std::optional<double> change;
	for (unsigned int i = kComparedParts; part && i-- > 0;) {
		const double now = mean(i * part, (i + 1) * part);
		const double then = earlier.mean(i * part, (i + 1) * part);

		if (now < kMinComparedBins * binWidth_ * clipRadiance_ ||
		    then < kMinComparedBins * earlier.binWidth_ * earlier.clipRadiance_)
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

double SceneHistogram::clippedShare() const
{
	return shareFrom(measured_);
}

double SceneHistogram::meanRadiance(double from, double to) const
{
	const unsigned int first = std::min<unsigned int>(std::lround(sliceWithAbove(1 - from)), kSlices - 1);

	return mean(first, std::max<unsigned int>(std::lround(sliceWithAbove(1 - to)), first + 1));
}

double SceneHistogram::highlight(double share) const
{
	const double position = std::clamp(sliceWithAbove(share) - 0.5, 0.0, kSlices - 1.0);
	const auto below = static_cast<unsigned int>(position);
	const double radiance =
		std::lerp(radiances_[below], radiances_[std::min(below + 1, kSlices - 1)], position - below);

	const double unknown = shareFrom(known_);
	if (position <= known_ || unknown >= 0.5)
		return radiance;

	/* Carry on at half the rate at which radiance was rising as it reached white. */
	const double rise = radiances_[known_] / radiances_[static_cast<unsigned int>(sliceWithAbove(2 * unknown))];
	const double exponent = std::clamp(std::log2(rise), 0.0, 1.0) / 2;

	return std::max(radiance, radiances_[known_] * std::pow(unknown / shareFrom(position), exponent));
}

double SceneHistogram::shareAbove(double radiance) const
{
	return shareFrom(std::upper_bound(radiances_.begin(), radiances_.end(), radiance) - radiances_.begin());
}

Seconds SceneHistogram::exposureForMean(double level) const
{
	double unclippedSum = sum(0, kSlices);
	double exposure = level / unclippedSum;

	/* Each slice that clips gives only 1, and leaves the rest to the others. */
	for (unsigned int slice = kSlices - 1; shareFrom(slice) < level && exposure * radiances_[slice] > 1; slice--) {
		unclippedSum -= radiances_[slice] * shareOf(slice);
		exposure = (level - shareFrom(slice)) / unclippedSum;
	}

	return Seconds(exposure);
}

void SceneHistogram::serialize(Archive &archive)
{
	archive.number(clipRadiance_, { 1e-12, 1e12 });
	archive.number(binWidth_, { 0, 1 });
	archive.numbers(radiances_, { clipRadiance_ * 1e-7, clipRadiance_ * 1e5 });
	archive.integer(measured_, { 0, kSlices });
	archive.integer(known_, { 0, kSlices });
}

} /* namespace acamera::core */
