/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Save the highlights by exposure, and give the shadows back by a curve
 */

#pragma once

#include <optional>
#include <vector>

#include "ipa/core/agc/metering.h"
#include "ipa/core/common/configuration.h"
#include "ipa/core/tone/tone_curve.h"

namespace acamera::core {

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
	double maxGlobalGain = 15.9;
	double speed = 0.08;
	std::vector<double> shape;
};

/** \brief The tone curve of one frame */
struct ToneResult {
	ToneCurve curve;
	double drcGain = 1.0; /* What the exposure gave up. */
};

/** \brief What the tone curve needs to know of AE to prepare a frame */
struct ToneInputs {
	const SceneHistogram *scene; /**< Null until a frame has been metered */
	Seconds exposure;
	double drcGain; /**< By which the exposure falls short of a flat scene's */
	bool coldStart = false;
};

/** \brief Dynamic range compression */
class Tone
{
public:
	Tone(const ToneTuning &tuning, const MeteringTuning &metering);

	void configure(const Configuration &configuration) { local_ = configuration.isp.hasToneMapping; }
	ToneResult prepare(const ToneSettings &settings, const ToneInputs &inputs);
	void serialize(Archive &archive);

	/** \brief How far AE may lower the exposure, because the curve will make up for it */
	HighlightConstraint highlightConstraint(const ToneSettings &settings) const;

private:
	double fade(Seconds flatExposure) const;
	void follow(const SceneHistogram &scene, Seconds exposure, bool equalise, double speed);
	ToneCurve shapeFor(WdrMode mode) const;

	const ToneTuning &tuning_;
	const MeteringTuning &metering_;
	/* With no block to apply it, the curve goes into the gamma table, which holds less. */
	bool local_ = false;

	/* Smoothed. */
	std::optional<double> contrastStops_;
	double headroomStops_ = 0.0;
	std::optional<decltype(ToneCurve::nodes)> equalised_;
};

} /* namespace acamera::core */
