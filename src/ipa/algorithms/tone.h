/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Save the highlights by exposure, and give the shadows back by a curve
 */

#pragma once

#include <optional>
#include <vector>

#include "ipa/algorithms/metering.h"
#include "ipa/algorithms/tone_curve.h"

namespace libcamera::ipa::acamera {

struct ToneTuning {
	void defineSchema(config::Schema &schema);

	WdrMode mode = WdrMode::Power;
	double maxBrightShare = ToneSettings{}.maxBrightShare;
	config::StopsCurve hdrTarget{ { 1, 0.016 }, { 4, 0.022 }, { 12, 0.05 }, { 32, 0.18 } };
	Seconds fullStrengthBelow{ 0.2 };
	Seconds noStrengthAbove{ 0.8 };

	double darkPercent = 10;
	double brightPercent = 99;
	config::Curve darkEnhancement{ { 7.5, 1.0 }, { 10, 2.5 } };
	double minStrength = 0.0;
	double maxStrength = 0.9;
	double manualStrength = -1;
	double mostGlobalGain = 15.9;
	double speed = 0.08;
	std::vector<double> shape;
};

struct TonePlan {
	ToneCurve curve;
	double lift = 1.0; /* What the exposure gave up. */
};

class Tone
{
public:
	/* With no `local` block to apply it, the curve goes into the gamma table, which holds less. */
	Tone(const ToneTuning &tuning, double ldrTarget, bool local);

	HighlightGuard guard(const ToneSettings &settings) const;
	/* `exposure` is that of the frame being planned, which is `lift` short of a flat scene's. */
	TonePlan plan(const ToneSettings &settings, const SceneHistogram *scene, Seconds exposure, double lift,
		      bool coldStart);

private:
	double fade(Seconds flatExposure) const;
	void follow(const SceneHistogram &scene, Seconds exposure, bool equalise, double speed);
	ToneCurve shapeFor(WdrMode mode) const;

	const ToneTuning &tuning_;
	double ldrTarget_;
	bool local_;

	/* Smoothed. */
	std::optional<double> contrastStops_;
	double headroomStops_ = 0.0;
	std::optional<decltype(ToneCurve::nodes)> equalised_;
};

} /* namespace libcamera::ipa::acamera */
