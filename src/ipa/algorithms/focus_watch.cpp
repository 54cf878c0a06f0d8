/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Noticing that the subject has changed
 */

#include "ipa/algorithms/focus_watch.h"

#include <algorithm>
#include <cmath>

#include "ipa/algorithms/focus_curve.h"

namespace libcamera::ipa::acamera {

namespace {

constexpr double kNoiseDeviations = 6;

/* The floor was measured in one light, and is only roughly known in another. */
constexpr double kFloorLawError = 0.5;

/* Less than this of the scan's peak means that the subject moved during the scan. */
constexpr double kMinShareOfPeak = 0.5;

/* Frames that are exposed this differently clip differently, and only a gross change means anything. */
constexpr double kOtherLevelStops = 0.15;
constexpr double kGrossShare = 0.6;
constexpr double kGrossPattern = 0.3;

} /* namespace */

void WatchTuning::defineSchema(config::Schema &schema)
{
	schema.number({ "retrigger_share", "Continuous AF scans again when the contrast changes by this share." },
		      retriggerShare, { 0.01, 10 });
	schema.number({ "retrigger_pattern", "Or when the zones' levels do, on average." }, retriggerPattern,
		      { 0.01, 10 });
	schema.number({ "stable_share", "But only once the contrast changes by less than this from frame to frame." },
		      stableShare, { 0.01, 10 });
	schema.integer({ "stable_frames", "For so many frames." }, stableFrames, { 1, 1000 });
}

FocusWatch::FocusWatch(const WatchTuning &tuning) : tuning_(tuning)
{
}

void FocusWatch::begin(double floorRate, double peak, double leastContrast)
{
	floorRate_ = floorRate;
	peak_ = peak;
	leastContrast_ = leastContrast;
	reference_.reset();
	stableFrames_ = 0;
}

bool FocusWatch::differ(const Sharpness &a, const Sharpness &b, double share, double pattern) const
{
	const double floorA = floorRate_ * a.noisiness;
	const double floorB = floorRate_ * b.noisiness;
	const double signalA = a.contrast - floorA;
	const double signalB = b.contrast - floorB;

	const double noise =
		kNoiseDeviations * contrastNoise(std::min(std::max(floorA, floorB), std::max(a.contrast, b.contrast)),
						 std::min(a.pixels, b.pixels));
	const double doubt = kFloorLawError * std::abs(floorA - floorB);
	if (std::abs(signalA - signalB) >
	    share * std::max(std::abs(signalA), std::abs(signalB)) + noise + doubt + leastContrast_)
		return true;

	double moved = 0.0;
	for (unsigned int zone = 0; zone < c55::kZones; zone++)
		moved += std::abs(a.pattern[zone] - b.pattern[zone]);

	return moved > pattern;
}

bool FocusWatch::changed(const Sharpness &now, bool exposureSettled, Clipping clipping)
{
	if (!exposureSettled) {
		stableFrames_ = 0;
		return false;
	}

	if (!reference_) {
		reference_ = previous_ = now;
		referenceClipping_ = clipping;
		missedPeak_ = peak_ > 0 && now.contrast - floorRate_ * now.noisiness < kMinShareOfPeak * peak_;
	}

	const bool clipsOtherwise =
		(clipping.present || referenceClipping_.present) &&
		std::abs(std::log2(clipping.meanLevel / referenceClipping_.meanLevel)) > kOtherLevelStops;
	const bool askedFor = clipping.compensationStops != referenceClipping_.compensationStops;
	if (clipsOtherwise && (askedFor || !differ(*reference_, now, kGrossShare, kGrossPattern))) {
		reference_ = now;
		referenceClipping_ = clipping;
	}

	const bool moved = missedPeak_ || differ(*reference_, now, tuning_.retriggerShare, tuning_.retriggerPattern);
	const bool stable = !stableFrames_ || !differ(previous_, now, tuning_.stableShare, tuning_.retriggerPattern);

	stableFrames_ = moved ? (stable ? stableFrames_ + 1 : 1) : 0;
	previous_ = now;

	return stableFrames_ >= tuning_.stableFrames;
}

} /* namespace libcamera::ipa::acamera */
