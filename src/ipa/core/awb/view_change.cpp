/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Telling a change of light from a change of subject
 */

#include "ipa/core/awb/view_change.h"

#include <algorithm>
#include <cmath>

namespace acamera::core {

namespace {

/* In log colour. The hardware's ratios have steps of 0.004. */
constexpr double kSameColour = 0.025;
/* They are means of ratios, which blur changes. */
constexpr double kSameColourIfBlurred = 0.12;
constexpr double kFullBlurDioptres = 3.0;

constexpr double kMinShareForSameView = 0.93;
constexpr double kMinShareForSameLight = 0.15;
constexpr unsigned int kMinZonesInBoth = 20;

/* A lamp that lights part of the view moves its colours together; a new object replaces them. */
constexpr double kMaxSpreadOfRelit = 0.15;
constexpr double kMinPatternVariance = 0.01;

/* Coloured surfaces follow a change of light only roughly. */
constexpr double kMinChangeOfLight = kSameColour;
constexpr double kMaxSpreadOfChange = 0.3;

class Spread
{
public:
	void add(double red, double blue)
	{
		count_++;
		red_ += red;
		blue_ += blue;
		squares_ += red * red + blue * blue;
	}

	double count() const { return count_; }
	Chroma meanFactor() const { return { std::exp(red_ / count_), std::exp(blue_ / count_) }; }
	double variance() const { return (squares_ - (red_ * red_ + blue_ * blue_) / count_) / count_; }

private:
	double count_ = 0.0;
	double red_ = 0.0;
	double blue_ = 0.0;
	double squares_ = 0.0;
};

} /* namespace */

ViewChange compareViews(std::span<const ZoneColour> before, std::span<const ZoneColour> now, double refocused)
{
	const double sameColour =
		std::lerp(kSameColour, kSameColourIfBlurred, std::min(std::abs(refocused) / kFullBlurDioptres, 1.0));

	unsigned int inBoth = 0;
	unsigned int same = 0;
	Spread pattern;
	Spread shifts;

	for (std::size_t i = 0; i < std::min(before.size(), now.size()); i++) {
		if (!before[i].share || !now[i].share)
			continue;

		const double red = std::log(now[i].colour.red / before[i].colour.red);
		const double blue = std::log(now[i].colour.blue / before[i].colour.blue);

		inBoth++;
		if (red * red + blue * blue < sameColour * sameColour) {
			same++;
		} else {
			pattern.add(std::log(before[i].colour.red), std::log(before[i].colour.blue));
			shifts.add(red, blue);
		}
	}

	if (inBoth < kMinZonesInBoth || same < kMinShareForSameLight * inBoth)
		return ViewChange::Unknown;
	if (same >= kMinShareForSameView * inBoth)
		return ViewChange::None;

	const bool relit = 2 * same < inBoth && pattern.variance() > kMinPatternVariance &&
			   shifts.variance() < kMaxSpreadOfRelit * pattern.variance();

	return relit ? ViewChange::Unknown : ViewChange::Subject;
}

std::optional<Chroma> changeOfLight(std::span<const ZoneColour> before, std::span<const ZoneColour> now)
{
	Spread shifts;
	for (std::size_t i = 0; i < std::min(before.size(), now.size()); i++) {
		if (before[i].share && now[i].share)
			shifts.add(std::log(now[i].colour.red / before[i].colour.red),
				   std::log(now[i].colour.blue / before[i].colour.blue));
	}

	const double size = shifts.count() < kMinZonesInBoth ? 0.0 : distance(shifts.meanFactor(), {});
	if (size < kMinChangeOfLight || shifts.variance() > std::pow(kMaxSpreadOfChange * size, 2))
		return std::nullopt;

	return shifts.meanFactor();
}

} /* namespace acamera::core */
