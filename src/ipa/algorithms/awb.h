/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Automatic white balance
 */

#pragma once

#include <optional>
#include <span>
#include <vector>

#include "abi/settings.h"
#include "abi/statistics.h"
#include "ipa/algorithms/locus.h"
#include "ipa/algorithms/settings.h"

namespace libcamera::ipa::acamera {

struct AwbTuning {
	void describe(config::Schema &schema);

	/* The default is typical of small CMOS sensors behind an infrared filter. */
	std::vector<LocusPoint> locus{ { 2850, { 0.95, 0.33 } }, { 4000, { 0.68, 0.47 } }, { 5000, { 0.57, 0.57 } }, { 6500, { 0.49, 0.68 } } };
	double locusWidth = 0.12;
	double initialKelvin = 5000;
	double speed = 0.15;
	double tolerance = 0.015;
};

enum class AwbState : uint8_t {
	Inactive,
	Searching,
	Converged,
};

struct WhiteBalance {
	Chroma gains;
	double kelvin = 0.0;
	AwbState state = AwbState::Inactive;
};

class Awb
{
public:
	explicit Awb(const AwbTuning &tuning);

	void process(std::span<const abi::AwbZone> zones, const ZoneOrigin &origin, bool coldStart);
	WhiteBalance plan(const ColourSettings &settings);
	void fillParams(abi::IspSettings &isp) const;

	/* Zones have been seen that were exposed well enough to judge the light by. */
	bool confident() const { return confident_; }
	/* The mean colour of what is in view, before white balance. */
	Chroma sceneColour() const { return sceneColour_; }

private:
	struct Sample {
		Chroma colour;
		double weight;
	};

	Chroma estimate(std::span<const Sample> samples) const;

	const AwbTuning &tuning_;
	Locus locus_;

	Chroma goal_;
	Chroma white_;
	Chroma sceneColour_;
	bool confident_ = false;
	bool resting_ = false;
};

} /* namespace libcamera::ipa::acamera */
