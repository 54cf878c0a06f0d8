/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Decide how quickly the exposure follows the scene
 */

#include "ipa/core/agc/exposure_filter.h"

#include <algorithm>
#include <cmath>
#include <numeric>

/*
 * The goal is worked out from the exposure that made each frame, so it does not depend
 * on our own moves, as long as the sensor's delays are as we were told. The rest is a
 * matter of taste. Someone who walks past should cause a slow, small
 * drift, so small changes are averaged and followed gently. A door that opens on
 * daylight should be dealt with at once, so a large change is followed at a speed
 * set by its size, until a frame shows that the new exposure is right.
 */

namespace acamera::core {

namespace {

/* A frame this near to its goal has confirmed it. */
constexpr double kConfirmedStops = 0.1;

/* Coming to rest well inside the tolerance keeps noise from starting another move. */
constexpr double kRestingShareOfTolerance = 0.25;

/* The speeds are for this frame duration or less. Slower streams take larger steps. */
constexpr Seconds kNominalFrame{ 1.0 / 30 };

constexpr int kMaxAveragedFrames = 120;

} /* namespace */

void ResponseTuning::defineSchema(config::Schema &schema)
{
	schema.number({ "speed", "The fraction of a small error that each frame corrects." }, speed, { 0.005, 1 });
	schema.number({ "fast_speed", "The fraction of a large error that each frame corrects." }, fastSpeed,
		      { 0.005, 1 });
	schema.number({ "small_change_stops", "A change of up to this many stops is followed at `speed`." },
		      smallChangeStops, { 0.05, 8 });
	schema.number({ "large_change_stops", "A change of at least this many stops is followed at `fast_speed`." },
		      largeChangeStops, { 0.1, 16 });
	schema.number({ "tolerance_stops", "The error that AE ignores once it is at rest." }, toleranceStops,
		      { 0.001, 1 });
	schema.number({ "beat_tolerance_stops",
			"The error that AE ignores when the exposure time is too short to cancel flicker." },
		      beatToleranceStops, { 0.001, 2 });
	schema.integer({ "averaged_frames", "How many frames a small change is averaged over." }, averagedFrames,
		       { 1, kMaxAveragedFrames });

	schema.require(largeChangeStops > smallChangeStops, "large_change_stops",
		       "must be more than small_change_stops");
}

ExposureFilter::ExposureFilter(const ResponseTuning &tuning, double initial)
	: tuning_(tuning), goal_(initial), current_(initial)
{
}

double ExposureFilter::goal(Bounds bounds) const
{
	return std::clamp(goal_, bounds.min, bounds.max);
}

double ExposureFilter::tolerance() const
{
	return beating_ ? std::max(tuning_.beatToleranceStops, tuning_.toleranceStops) : tuning_.toleranceStops;
}

void ExposureFilter::measured(double wanted, double used, Bounds bounds, bool beating)
{
	beating_ = beating;

	/* Against only a frame or two, a beat shows with twice its amplitude. */
	const double threshold =
		(tuning_.smallChangeStops + (beating ? 2 * tolerance() : 0.0)) * (recent_.size() < 3 ? 2 : 1);
	if (std::abs(wanted - goal_) > threshold)
		disturbed_ = true;

	if (disturbed_)
		recent_.clear();
	if (std::abs(std::clamp(wanted, bounds.min, bounds.max) - used) < std::max(kConfirmedStops, tolerance()))
		disturbed_ = false;

	recent_.push_back(wanted);
	while (recent_.size() > static_cast<std::size_t>(tuning_.averagedFrames))
		recent_.pop_front();

	goal_ = std::accumulate(recent_.begin(), recent_.end(), 0.0) / recent_.size();
}

double ExposureFilter::advance(Bounds bounds, Seconds frameDuration)
{
	current_ = std::clamp(current_, bounds.min, bounds.max);

	const double error = goal(bounds) - current_;
	if (std::abs(error) > (disturbed_ ? tuning_.toleranceStops : tolerance()))
		resting_ = false;
	if (resting_) {
		largestError_ = 0.0;
		return current_;
	}

	const bool hurried = disturbed_ || std::abs(error) > tuning_.smallChangeStops / 4;
	largestError_ = hurried ? std::max(largestError_, std::abs(error)) : 0.0;

	const double size =
		(largestError_ - tuning_.smallChangeStops) / (tuning_.largeChangeStops - tuning_.smallChangeStops);
	const double speed = std::lerp(tuning_.speed, tuning_.fastSpeed, std::clamp(size, 0.0, 1.0));
	const double left = error * std::pow(1.0 - speed, std::max(frameDuration / kNominalFrame, 1.0));

	current_ += error - left;

	/* A beat is averaged out only once a full set of frames has been seen. */
	const bool averaged = !beating_ || recent_.size() >= static_cast<std::size_t>(tuning_.averagedFrames);
	resting_ = averaged && std::abs(left) < tuning_.toleranceStops * kRestingShareOfTolerance;

	return current_;
}

void ExposureFilter::jumpTo(double wanted)
{
	recent_.clear();
	goal_ = current_ = wanted;
	disturbed_ = true;
	resting_ = false;
	largestError_ = tuning_.largeChangeStops;
}

void ExposureFilter::shift(double stops)
{
	for (double &wanted : recent_)
		wanted += stops;

	goal_ += stops;
	current_ += stops;
}

void ExposureFilter::serialize(Archive &archive)
{
	constexpr config::Range kStops{ -64, 64 };

	archive.list(recent_, kMaxAveragedFrames, [&](double &wanted) { archive.number(wanted, kStops); });
	archive.number(goal_, kStops);
	archive.number(current_, kStops);
	archive.number(largestError_, { 0, kStops.max });
	archive.flag(disturbed_);
	archive.flag(resting_);
	archive.flag(beating_);
}

} /* namespace acamera::core */
