/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Learn which frame the zone statistics come from
 */

#include "ipa/algorithms/zone_age.h"

#include <algorithm>
#include <cmath>

/*
 * The driver reads the zones from the bank that the hardware is using, so they may
 * be a frame older than the histograms. Whenever we change exposure or white
 * balance, the zones follow in one buffer or in the next, and that tells which.
 */

namespace libcamera::ipa::acamera {

namespace {

constexpr int kMaxVotes = 4;
constexpr double kMinTellingChange = 0.05;
constexpr double kClearMargin = 0.4;

} /* namespace */

std::optional<ZoneAge::Signature> ZoneAge::signatureOf(const c55::Statistics &statistics)
{
	double intensity = 0.0;
	for (const c55::FocusZone &zone : statistics.focus)
		intensity += zone.intensity;

	double red = 0.0;
	double blue = 0.0;
	double pixels = 0.0;
	for (const c55::AwbZone &zone : statistics.awb) {
		red += zone.redRatio.value() * zone.pixels;
		blue += zone.blueRatio.value() * zone.pixels;
		pixels += zone.pixels;
	}

	if (intensity <= 0 || red <= 0 || blue <= 0)
		return std::nullopt;

	return Signature{ std::log(intensity) / 2, std::log(red / pixels), std::log(blue / pixels) };
}

ZoneAge::Signature ZoneAge::signatureOf(const Frame &frame)
{
	const Chroma gains = frame.gains.overGreen();

	return { std::log(frame.exposure.total().count()), std::log(gains.red), std::log(gains.blue) };
}

void ZoneAge::vote(const Observation &now, const Observation &before)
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

	votesForLast_ = std::clamp(votesForLast_ + (missIfLast < missIfBeforeLast ? 1 : -1), -kMaxVotes, kMaxVotes);
}

std::optional<unsigned int> ZoneAge::frames() const
{
	if (std::abs(votesForLast_) < 2)
		return std::nullopt;

	return votesForLast_ > 0 ? 1 : 2;
}

ZoneOrigin ZoneAge::process(const c55::Statistics &statistics, const Frame &last, const Frame &beforeLast)
{
	std::optional<Observation> now;
	if (const std::optional<Signature> seen = signatureOf(statistics))
		now = { *seen, signatureOf(last), signatureOf(beforeLast) };

	if (now && previous_)
		vote(*now, *previous_);
	previous_ = now;

	const Frame &likely = votesForLast_ > 0 ? last : beforeLast;
	const Frame &other = votesForLast_ > 0 ? beforeLast : last;

	return { likely, frames() ? likely : other };
}

} /* namespace libcamera::ipa::acamera */
