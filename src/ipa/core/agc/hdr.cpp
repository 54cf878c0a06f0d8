/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Long and short exposures by turns
 */

#include "ipa/core/agc/hdr.h"

#include <algorithm>

/*
 * Long frames are exposed for the shadows, and may clip a tuned share of their pixels.
 * Short frames are exposed so that the highlights just do not clip. The ratio between
 * the two follows the scene slowly, and in the dark every frame is long.
 */

namespace acamera::core {

namespace {

constexpr double kNearlyWhite = 0.92;
constexpr double kMaxLongBelowFlat = 4;
constexpr double kDarkHysteresis = 0.7;

/* The brightest few pixels waver. */
constexpr double kIgnoredStops = 0.05;

} /* namespace */

void HdrTuning::defineSchema(config::Schema &schema)
{
	schema.number({ "long_clip_share", "The share of the pixels that may clip in a long frame." }, longClipShare,
		      { 0.001, 0.9 });
	schema.curve(
		{ "long_clip_factor", "A factor on `long_clip_share`, against the ratio of long to short exposure." },
		longClipFactor, { 0.01, 1000 }, { 0.01, 16 });
	schema.number({ "short_clip_share", "The share that may clip in a short frame." }, shortClipShare, { 0, 0.5 });
	schema.number({ "shadow_stops", "How many stops a long frame's exposure may rise to brighten the shadows." },
		      shadowStops, { 0, 6 });
	schema.number({ "max_ratio", "The highest ratio of the long exposure to the short one." }, maxRatio, { 1, 64 });
	schema.number({ "speed", "The fraction of a change in that ratio that each pair of frames follows." }, speed,
		      { 0.002, 1 });
	schema.microseconds(
		{ "single_above_us", "Above this exposure (microseconds x gain), short frames are no longer taken." },
		singleAbove, { 1, 1e12 });
}

Hdr::Hdr(const HdrTuning &tuning) : tuning_(tuning)
{
}

Seconds Hdr::meterLong(const SceneHistogram &scene, Seconds flat, Seconds openShadows) const
{
	const double share = std::min(tuning_.longClipShare * tuning_.longClipFactor(std::exp2(ratioStops())), 0.9);
	const Seconds wanted = std::clamp(openShadows, flat, flat * std::exp2(tuning_.shadowStops));

	return std::clamp(Seconds(kNearlyWhite / scene.highlight(share)), flat / kMaxLongBelowFlat, wanted);
}

void Hdr::meterShort(const SceneHistogram &scene)
{
	shortExposure_ = Seconds(kNearlyWhite / scene.highlight(tuning_.shortClipShare));
}

void Hdr::restart()
{
	ratioStops_.reset();
	last_ = HdrChannel::Short;
}

HdrChannel Hdr::advance(Seconds longExposure)
{
	dark_ = longExposure > tuning_.singleAbove * (dark_ ? kDarkHysteresis : 1.0);
	if (dark_ || !shortExposure_)
		ratioStops_.reset();
	if (dark_ || !shortExposure_ || last_ == HdrChannel::Short)
		return last_ = HdrChannel::Long;

	const double wanted = std::clamp(std::log2(longExposure / *shortExposure_), 0.0, std::log2(tuning_.maxRatio));
	if (!ratioStops_ || std::abs(wanted - *ratioStops_) > kIgnoredStops)
		ratioStops_ = std::lerp(ratioStops_.value_or(wanted), wanted, tuning_.speed);

	return last_ = HdrChannel::Short;
}

void Hdr::serialize(Archive &archive)
{
	bool wasLong = last_ == HdrChannel::Long;

	archive.number(shortExposure_, { 1e-12, 1e12 });
	archive.number(ratioStops_, { 0, 6 });
	archive.flag(wasLong);
	archive.flag(dark_);

	last_ = wasLong ? HdrChannel::Long : HdrChannel::Short;
}

} /* namespace acamera::core */
