/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Noticing that the subject has changed
 */

#include "ipa/core/af/scene_change.h"

#include <algorithm>
#include <cmath>

#include "ipa/core/af/focus_curve.h"

namespace acamera::core {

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

/* A black frame has no pattern. */
float levelIn(const Sharpness &sharpness, std::size_t zone)
{
	return zone < sharpness.pattern.size() ? sharpness.pattern[zone] : 0.0F;
}

} /* namespace */

void SceneChangeTuning::defineSchema(config::Schema &schema)
{
	schema.number({ "retrigger_share", "Continuous AF scans again when the contrast changes by this share." },
		      retriggerShare, { 0.01, 10 });
	schema.number({ "retrigger_pattern",
			"It also scans again when the zones' levels change by this fraction on average." },
		      retriggerPattern, { 0.01, 10 });
	schema.number({ "stable_share",
			"The new scan waits until the contrast changes by less than this fraction between frames." },
		      stableShare, { 0.01, 10 });
	schema.integer({ "stable_frames", "The number of frames for which the contrast must be that stable." },
		       stableFrames, { 1, 1000 });
}

SceneChangeDetector::SceneChangeDetector(const SceneChangeTuning &tuning) : tuning_(tuning)
{
}

void SceneChangeDetector::begin(double floorRate, double peak, double minContrast)
{
	floorRate_ = floorRate;
	peak_ = peak;
	minContrast_ = minContrast;
	reference_.reset();
	stableFrames_ = 0;
}

bool SceneChangeDetector::differ(const Sharpness &a, const Sharpness &b, double share, double pattern) const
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
	    share * std::max(std::abs(signalA), std::abs(signalB)) + noise + doubt + minContrast_)
		return true;

	double moved = 0.0;
	for (std::size_t zone = 0; zone < std::max(a.pattern.size(), b.pattern.size()); zone++)
		moved += std::abs(levelIn(a, zone) - levelIn(b, zone));

	return moved > pattern;
}

bool SceneChangeDetector::changed(const Sharpness &now, bool exposureSettled, Clipping clipping)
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

} /* namespace acamera::core */
