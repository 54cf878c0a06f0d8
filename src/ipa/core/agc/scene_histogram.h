/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * How the scene's brightness is distributed, whatever the exposure
 */

#pragma once

#include <array>
#include <optional>

#include "ipa/core/common/archive.h"
#include "ipa/core/common/frame.h"
#include "ipa/core/common/statistics.h"

namespace acamera::core {

/**
 * \brief The distribution of a scene's radiances
 *
 * A radiance is the level, from 0 to 1, that one second of exposure would give.
 */
class SceneHistogram
{
public:
	static constexpr unsigned int kSlices = 256;

	/* `exposure` includes every gain that acted ahead of the histogram. Null if it is empty. */
	static std::optional<SceneHistogram> measure(const Histogram &histogram, Seconds exposure);

	/* Fill in what is clipped from an earlier view, if that was of the same scene. */
	void completeFrom(const SceneHistogram &earlier);
	void scale(double factor);
	void serialize(Archive &archive);

	double clippedShare() const;
	/* Of the pixels between two quantiles. */
	double meanRadiance(double from = 0.0, double to = 1.0) const;
	/* The radiance that this share of the pixels exceed. */
	double highlight(double share) const;
	double shareAbove(double radiance) const;
	/* The exposure at which the picture, once clipped, has this mean level. */
	Seconds exposureForMean(double level) const;

private:
	std::optional<double> changeSince(const SceneHistogram &earlier) const;
	double sum(unsigned int from, unsigned int to) const;
	double mean(unsigned int from, unsigned int to) const;

	/* Of fixed shares of the pixels, darkest first. Those from `known_` on are lower bounds. */
	std::array<float, kSlices> radiances_{};
	unsigned int measured_ = 0;
	unsigned int known_ = 0;
	double clipRadiance_ = 0.0;
	double binWidth_ = 0.0; /* As a level. */
};

} /* namespace acamera::core */
