/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Save the highlights by exposure, and give the shadows back by a curve
 */

#include "ipa/core/tone/tone.h"

#include <algorithm>
#include <cmath>

#include "ipa/core/common/log.h"

/*
 * In a room with a window, the exposure that suits the room burns the window out. So
 * AE exposes for the window, and tells how much that took from the room. The curve
 * gives exactly that back to the room, on the same frame, and less and less to what
 * is brighter. AE meters ahead of the curve and the curve follows AE's result, not the
 * picture, so the two have no loop to oscillate in.
 */

namespace acamera::core {

namespace {

LogCategory logTone("AcameraTone");

/* The level, in a flat exposure, that the curve restores. Darker ones get more, up to a limit. */
constexpr double kRestoredLevel = 0.2;
constexpr double kMiddleShareOfEnhancement = 0.2;
constexpr double kDeepShadowMargin = 1.15;

/* The gamma table's first step is too coarse to bring shadows back from any further down. */
constexpr double kMaxStopsThroughGamma = 1.5;

/* Gain is not known before the exposure is, so it is reckoned at video rate. */
constexpr Seconds kNominalTime{ 1.0 / 30 };

/* The global gain leaves all but these below this level. */
constexpr double kBrightestShare = 0.0002;
constexpr double kBrightestLevel = 0.9;

/* Equalisation is mixed with this much of a straight line, so that it never runs level. */
constexpr double kStraightShare = 0.15;

} /* namespace */

void ToneTuning::defineSchema(config::Schema &schema)
{
	schema.enumeration({ "mode", "The default WdrMode." }, mode,
			   { "off", "linear", "power", "exponential", "equalisation" });
	schema.number({ "max_bright_pixels", "The default WdrMaxBrightPixels: the share that may clip." },
		      maxBrightShare, { 0, 1 });
	schema.curve({ "hdr_target",
		       "The lowest level to which `Agc.target` may fall to protect the highlights, against gain." },
		     hdrTarget, kGainRange, { 0.012, 0.9 });
	schema.microseconds({ "full_strength_below_us",
			      "The exposure (microseconds x gain) above which the effect starts to fade." },
			    fullStrengthBelow, { 1, 1e12 });
	schema.microseconds(
		{ "no_strength_above_us", "The exposure (microseconds x gain) at which the effect has faded out." },
		noStrengthAbove, { 1, 1e12 });

	schema.number(
		{ "dark_percentile", "The percentile at which the dark end of the scene's contrast is measured." },
		darkPercent, { 0.5, 50 });
	schema.number(
		{ "bright_percentile", "The percentile at which the bright end of the scene's contrast is measured." },
		brightPercent, { 50, 99.99 });
	schema.curve({ "dark_enhancement",
		       "Extra gain for the shadows, on top of the DRC gain, against the scene's contrast in stops." },
		     darkEnhancement, { 0, 24 }, { 1, ToneCurve::kFullGain });
	schema.number({ "min_strength", "The lowest automatic strength of the tone curve." }, minStrength, { 0, 1 });
	schema.number({ "max_strength", "The highest automatic strength of the tone curve." }, maxStrength, { 0, 1 });
	schema.number({ "manual_strength", "A fixed strength for the tone curve, or -1 for automatic." },
		      manualStrength, { -1, 1 });
	schema.number({ "max_global_gain",
			"The highest uniform gain that restores brightness where the highlights leave room for it." },
		      maxGlobalGain, { 1, 15.9 });
	schema.number({ "speed", "The share of a change in contrast that each frame follows." }, speed, { 0.002, 1 });
	schema.numbers(
		{ "shape", "Replaces the exponential shape: square roots of the output at even steps of the input's." },
		shape, { 0, 1 });

	schema.require(noStrengthAbove > fullStrengthBelow, "no_strength_above_us",
		       "must be more than full_strength_below_us");
	schema.require(maxStrength >= minStrength, "max_strength", "must not be less than min_strength");
	schema.require(shape.size() != 1 && std::is_sorted(shape.begin(), shape.end()), "shape",
		       "expected at least two values, and none less than the one before");
}

Tone::Tone(const ToneTuning &tuning, const MeteringTuning &metering) : tuning_(tuning), metering_(metering)
{
}

/* In the dark there is only noise in the shadows. */
double Tone::fade(Seconds flatExposure) const
{
	return std::clamp(std::log(tuning_.noStrengthAbove / flatExposure) /
				  std::log(tuning_.noStrengthAbove / tuning_.fullStrengthBelow),
			  0.0, 1.0);
}

HighlightConstraint Tone::highlightConstraint(const ToneSettings &settings) const
{
	if (settings.wdr == WdrMode::Off)
		return {};

	return { settings.maxBrightShare, std::min(settings.wdrStrength, 1.0), [this](Seconds flatExposure) {
			const double target = tuning_.hdrTarget(flatExposure / kNominalTime);
			const double stops = std::max(std::log2(metering_.target / target), 0.0);

			return fade(flatExposure) * (local_ ? stops : std::min(stops, kMaxStopsThroughGamma));
		} };
}

void Tone::follow(const SceneHistogram &scene, Seconds exposure, bool equalise, double speed)
{
	const double contrast = std::log2(scene.highlight(1 - tuning_.brightPercent / 100) /
					  scene.highlight(1 - tuning_.darkPercent / 100));
	const double headroom = std::log2(kBrightestLevel / (scene.highlight(kBrightestShare) * exposure.count()));

	contrastStops_ = std::lerp(contrastStops_.value_or(contrast), contrast, speed);
	headroomStops_ = std::lerp(headroomStops_, std::max(headroom, 0.0), speed);

	if (!equalise) {
		equalised_.reset();
		return;
	}

	/* Shadows that few pixels fall in must still get back what AE gave up. */
	const ToneCurve min{ WdrMode::Power };

	decltype(ToneCurve::nodes) nodes;
	for (unsigned int node = 0; node < nodes.size(); node++) {
		const double root = node / (nodes.size() - 1.0);
		const double rank = node + 1 < nodes.size() ? 1 - scene.shareAbove(root * root / exposure.count()) : 1;
		const double wanted =
			std::clamp(std::lerp(rank, root, kStraightShare), root * std::sqrt(min.fullGain(root * root)),
				   root * std::sqrt(ToneCurve::kFullGain));

		nodes[node] = equalised_ ? std::lerp((*equalised_)[node], wanted, speed) : wanted;
	}

	equalised_ = nodes;
}

ToneCurve Tone::shapeFor(WdrMode mode) const
{
	ToneCurve curve;
	curve.shape = mode;

	if (mode == WdrMode::Equalisation && equalised_) {
		curve.nodes = *equalised_;
		curve.useNodes = true;
	} else if (mode == WdrMode::Exponential && !tuning_.shape.empty()) {
		for (unsigned int node = 0; node < curve.nodes.size(); node++)
			curve.nodes[node] = config::sampleEvenly(tuning_.shape, node / (curve.nodes.size() - 1.0));
		curve.useNodes = true;
	}

	return curve;
}

ToneResult Tone::prepare(const ToneSettings &settings, const ToneInputs &inputs)
{
	const auto [scene, exposure, drcGain, coldStart] = inputs;

	if (scene)
		follow(*scene, exposure, settings.wdr == WdrMode::Equalisation, coldStart ? 1.0 : tuning_.speed);
	if (settings.wdr == WdrMode::Off)
		return {};

	ToneCurve curve = shapeFor(settings.wdr);
	curve.globalGain = std::min({ drcGain, std::exp2(headroomStops_), tuning_.maxGlobalGain });

	const double owed = drcGain / curve.globalGain;
	const double faded = fade(exposure * drcGain);
	const double enhancement = std::pow(tuning_.darkEnhancement(contrastStops_.value_or(0)), faded);

	/* The middle tones get little of the enhancement, and the deepest shadows all of it. */
	const double wanted = std::log(owed * std::pow(enhancement, kMiddleShareOfEnhancement));
	const double available = std::log(std::max(curve.fullGain(kRestoredLevel / owed), 1.01));

	curve.strength = std::clamp(wanted / available, tuning_.minStrength * faded, tuning_.maxStrength);
	curve.maxGain = std::max(owed * enhancement * kDeepShadowMargin,
				 std::pow(ToneCurve::kFullGain, tuning_.minStrength * faded));

	if (tuning_.manualStrength >= 0) {
		curve.strength = tuning_.manualStrength;
		curve.maxGain = ToneCurve::kFullGain;
	}

	/* Below 1 the control has already made AE give up less. */
	const double boost = tuning_.manualStrength >= 0 || settings.wdrStrength > 1 ? settings.wdrStrength : 1.0;
	curve.strength = settings.wdrStrength > 0 ? std::min(curve.strength * boost, 1.0) : 0.0;
	curve.maxGain = std::min(std::pow(curve.maxGain, std::max(boost, 1.0)), ToneCurve::kFullGain);

	CORE_LOG(logTone) << "AE gave up a factor of " << drcGain << " in a scene of " << contrastStops_.value_or(0)
			  << " stops: plain gain " << curve.globalGain << ", then the curve at strength "
			  << curve.strength << (faded < 1 ? ", faded in low light" : "");

	return { curve, drcGain };
}

void Tone::serialize(Archive &archive)
{
	archive.number(contrastStops_, { -64, 64 });
	archive.number(headroomStops_, { 0, 64 });
	archive.optional(equalised_, [&](auto &nodes) { archive.numbers(nodes, { 0, ToneCurve::kFullGain }); });
}

} /* namespace acamera::core */
