/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Learn which frame the zone statistics come from
 */

#include "ipa/core/common/statistics_latency.h"

#include <algorithm>
#include <cmath>

#include "ipa/core/common/log.h"

/*
 * The driver reads the zones from the bank that the hardware is using, so they may
 * be a frame older than the histograms. Whenever we change exposure or white
 * balance, the zones follow in one buffer or in the next, and that tells which.
 */

namespace acamera::core {

namespace {

LogCategory logLatency("AcameraLatency");

constexpr int kMaxVotes = 4;
constexpr double kMinTellingChange = 0.05;
constexpr double kClearMargin = 0.4;

} /* namespace */

std::optional<StatisticsLatency::Signature> StatisticsLatency::signatureOf(const Statistics &statistics)
{
	double intensity = 0.0;
	for (const FocusZone &zone : statistics.focus)
		intensity += zone.intensity;

	double red = 0.0;
	double blue = 0.0;
	double pixels = 0.0;
	for (const ColourZone &zone : statistics.colour) {
		red += zone.colour.red * zone.share;
		blue += zone.colour.blue * zone.share;
		pixels += zone.share;
	}

	if (intensity <= 0 || red <= 0 || blue <= 0)
		return std::nullopt;

	return Signature{ std::log(intensity) / 2, std::log(red / pixels), std::log(blue / pixels) };
}

StatisticsLatency::Signature StatisticsLatency::signatureOf(const Frame &frame)
{
	const Chroma gains = frame.gains.overGreen();

	return { std::log(frame.exposure.total().count()), std::log(gains.red), std::log(gains.blue) };
}

void StatisticsLatency::vote(const Sample &now, const Sample &before)
{
	double apart = 0.0;
	double missIfLast = 0.0;
	double missIfBeforeLast = 0.0;

	for (std::size_t i = 0; i < now.seen.size(); i++) {
		const double seen = now.seen[i] - before.seen[i];
		const double ifLast = now.ifLast[i] - before.ifLast[i];
		const double ifBeforeLast = now.ifBeforeLast[i] - before.ifBeforeLast[i];

		apart += std::abs(ifLast - ifBeforeLast);
		missIfLast += std::abs(seen - ifLast);
		missIfBeforeLast += std::abs(seen - ifBeforeLast);
	}

	if (apart < kMinTellingChange || std::min(missIfLast, missIfBeforeLast) > kClearMargin * apart)
		return;

	const std::optional<unsigned int> known = frames();
	votesForLast_ = std::clamp(votesForLast_ + (missIfLast < missIfBeforeLast ? 1 : -1), -kMaxVotes, kMaxVotes);

	if (frames() && frames() != known)
		CORE_LOG(logLatency) << "The zones followed a change " << (votesForLast_ > 0 ? "with" : "a frame after")
				     << " the histogram";
}

std::optional<unsigned int> StatisticsLatency::frames() const
{
	if (std::abs(votesForLast_) < 2)
		return std::nullopt;

	return votesForLast_ > 0 ? 1 : 2;
}

ZoneOrigin StatisticsLatency::process(const Statistics &statistics, const Frame &last, const Frame &beforeLast)
{
	std::optional<Sample> now;
	if (const std::optional<Signature> seen = signatureOf(statistics))
		now = { *seen, signatureOf(last), signatureOf(beforeLast) };

	if (now && previous_)
		vote(*now, *previous_);
	previous_ = now;

	const Frame &likely = votesForLast_ > 0 ? last : beforeLast;
	const Frame &other = votesForLast_ > 0 ? beforeLast : last;

	return { likely, frames() ? likely : other };
}

void StatisticsLatency::serialize(Archive &archive)
{
	archive.integer(votesForLast_, { -kMaxVotes, kMaxVotes });
}

} /* namespace acamera::core */
