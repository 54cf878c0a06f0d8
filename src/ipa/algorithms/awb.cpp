/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Automatic white balance
 */

#include "ipa/algorithms/awb.h"

#include <algorithm>
#include <cmath>

namespace libcamera::ipa::acamera {

namespace {

/* Pixels outside these 10-bit levels are clipped, or mostly noise. */
constexpr uint16_t kDarkestLevel = 6;
constexpr uint16_t kBrightestLevel = 1000;

constexpr uint32_t kLeastZonePixels = 256;
constexpr std::size_t kLeastZones = 20;

/* Gains this close can be divided out without knowing which of them acted. */
constexpr double kSameGains = 0.005;

double distance(Chroma a, Chroma b)
{
	return std::hypot(std::log(a.red / b.red), std::log(a.blue / b.blue));
}

Chroma blend(Chroma a, Chroma b, double share)
{
	return { a.red * std::pow(b.red / a.red, share), a.blue * std::pow(b.blue / a.blue, share) };
}

} /* namespace */

void AwbTuning::describe(config::Schema &schema)
{
	schema.members({ "locus", "White under each light, warmest first." }, locus, { 2, 64 });
	schema.number({ "locus_width", "How far from the locus, in log colour, a light may well lie." }, locusWidth,
		      { 0.01, 10 });
	schema.number({ "initial_kelvin", "The light assumed at a cold start." }, initialKelvin, kKelvinRange);
	schema.number({ "speed", "The share of a change that each frame makes up." }, speed, { 0.005, 1 });
	schema.number({ "tolerance", "The error, in log colour, that is ignored once at rest." }, tolerance,
		      { 0.001, 1 });

	const auto disordered = [](const LocusPoint &a, const LocusPoint &b) {
		return b.kelvin <= a.kelvin || b.white.blue / b.white.red <= a.white.blue / a.white.red;
	};
	schema.require(std::adjacent_find(locus.begin(), locus.end(), disordered) == locus.end(), "locus",
		       "each light must be hotter and bluer than the one before");
}

Awb::Awb(const AwbTuning &tuning)
	: tuning_(tuning), locus_(tuning.locus), goal_(locus_.white({ tuning.initialKelvin, 0 })),
	  white_(goal_), sceneColour_(goal_)
{
}

/* The mean of the zones, each counted by how plausible its colour is as a light. */
Chroma Awb::estimate(std::span<const Sample> samples) const
{
	Chroma mean;
	double total = 0.0;

	for (const Sample &sample : samples) {
		const double off = locus_.locate(sample.colour).shift / tuning_.locusWidth;
		const double weight = sample.weight / std::pow(1 + off * off, 2);

		total += weight;
		mean = blend(mean, sample.colour, weight / total);
	}

	return mean;
}

void Awb::process(std::span<const abi::AwbZone> zones, const ZoneOrigin &origin, bool coldStart)
{
	const Chroma gains = origin.likely.gains.overGreen();
	if (distance(gains, origin.possible.gains.overGreen()) > kSameGains)
		return;

	std::vector<Sample> samples;
	Chroma mean;
	double pixels = 0.0;

	for (const abi::AwbZone &zone : zones) {
		if (zone.pixels < kLeastZonePixels || !zone.redRatio.bits() || !zone.blueRatio.bits())
			continue;

		const Chroma colour{ zone.redRatio.value() / gains.red, zone.blueRatio.value() / gains.blue };
		samples.push_back({ colour, static_cast<double>(zone.pixels) });
		pixels += zone.pixels;
		mean = blend(mean, colour, zone.pixels / pixels);
	}

	if (samples.size() < kLeastZones)
		return;

	sceneColour_ = mean;
	goal_ = estimate(samples);
	confident_ = true;
	if (coldStart)
		white_ = goal_;
}

WhiteBalance Awb::plan(const ColourSettings &settings)
{
	if (!settings.automatic) {
		if (settings.gains)
			white_ = settings.gains->inverse();
		else if (settings.kelvin)
			white_ = locus_.white({ *settings.kelvin, 0 });

		return { white_.inverse(), settings.kelvin.value_or(locus_.locate(white_).kelvin), AwbState::Inactive };
	}

	resting_ = distance(white_, goal_) < tuning_.tolerance * (resting_ ? 1.0 : 0.25);
	if (!resting_)
		white_ = blend(white_, goal_, tuning_.speed);

	return { white_.inverse(), locus_.locate(white_).kelvin,
		 resting_ && confident_ ? AwbState::Converged : AwbState::Searching };
}

void Awb::fillParams(abi::IspSettings &isp) const
{
	isp.awb.enabled = true;
	isp.awb.ratios = abi::AwbRatios::OverGreen;
	isp.awb.blackLevel = kDarkestLevel;
	isp.awb.whiteLevel = kBrightestLevel;
}

} /* namespace libcamera::ipa::acamera */
