/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Automatic exposure and gain
 */

#pragma once

#include <array>
#include <optional>

#include "c55/settings.h"
#include "c55/statistics.h"
#include "ipa/algorithms/exposure_filter.h"
#include "ipa/algorithms/exposure_route.h"
#include "ipa/algorithms/hdr.h"
#include "ipa/algorithms/metering.h"

namespace libcamera::ipa::acamera {

struct AgcTuning {
	void defineSchema(config::Schema &schema);

	MeteringTuning metering;
	RouteTuning routes;
	ResponseTuning response;
	HdrTuning hdr;
	Seconds initialExposure{ 0.02 };
	FlickerMode flickerMode = FlickerMode::Auto;
	Seconds flickerPeriod{};
	double isoAtUnityGain = 100.0;
};

struct LuxTuning {
	void defineSchema(config::Schema &schema);

	config::Curve greyLuxSeconds{ { 2856, 10.0 }, { 6500, 8.0 } };
};

enum class AeState : uint8_t {
	Idle,
	Searching,
	Converged,
};

struct ExposurePlan {
	/* By the exposure that a frame really got, which after a lost frame may be the other channel's. */
	HdrChannel channelOf(const Exposure &actual) const;

	Exposure exposure;
	Exposure main; /* The same, but on a short frame the long frames'. */
	HdrChannel channel = HdrChannel::None;
	double ratioStops = 0.0;
	ExposureLimits limits;
	Seconds least{};
	Seconds most{};
	double compensationStops = 0.0;
	double lift = 1.0; /* What was given up to save the highlights. */
	MeteringMode metering = MeteringMode::CentreWeighted;
	bool shadingCorrected = true;
};

struct ExposureStatus {
	AeState state = AeState::Searching;
	double iso = 0.0; /* 100 times all gains. */
	double calibratedIso = 0.0;
	bool atMaximum = false;
	double errorStops = 0.0; /* Positive for a frame that is too bright. */
	double targetScale = 1.0;
	ExposureMode route = ExposureMode::Normal;
	HdrChannel channel = HdrChannel::None;
	std::optional<Seconds> firstConvergence; /* Since the stream's first frame. */

	/* These are of the latest frame to have been metered. */
	std::optional<double> lux;
	double meanLuma = 0.0; /* Linear, from 0 to 255. */
	double dynamicRangeStops = 0.0;
};

/* What AE needs to know of the other algorithms when it plans a frame. */
struct AgcInputs {
	ChannelGains gains;
	Chroma sceneColour;
	double kelvin = 0.0;
	Seconds flickerPeriod{};
	bool shortenTime = false;
	bool shadingCorrected = true;
	HighlightGuard guard;
};

class Agc
{
public:
	/* With `settableBins` the 5-bin thresholds can be moved to where they tell the most. */
	Agc(const AgcTuning &tuning, const LuxTuning &lux, bool settableBins = false);

	/* `shadingGain` is how much shading correction, which the histogram misses, brightens. */
	void configure(const Sensor &sensor, const std::function<double(const c55::ZoneWeights &)> &shadingGain);
	void start();
	void followWhiteBalance(const AgcInputs &inputs);
	/* From now on, with `lift` given up for the highlights. */
	void steer(Seconds exposure, double lift);
	/* What another IPA had found. */
	void resume(double hdrRatioStops, std::optional<Seconds> firstConvergence);
	std::optional<Seconds> firstConvergence() const { return firstConvergence_; }
	/* What a manual mode with no value is to keep. */
	void hold(const Exposure &held) { last_ = held; }

	/* A frame is `defocused` during a focus scan. */
	void process(const c55::Statistics &statistics, const Frame &frame, const ExposurePlan &plan, bool coldStart,
		     bool defocused = false);
	ExposurePlan plan(const ExposureSettings &settings, const AgcInputs &inputs);
	void fillParams(const ExposurePlan &plan, c55::IspSettings &isp) const;
	ExposureStatus status(const Frame &frame, const ExposurePlan &plan) const;

	/* How far a frame is from where the exposure will come to rest; infinite while that is unknown. */
	double stopsFromRest(const Frame &frame, const ExposurePlan &plan) const;

	FrameLimits defaultFrameLimits() const { return router_->defaultFrameLimits(); }
	/* The latest frame was exposed well enough to predict the right exposure from. */
	bool confident() const { return confident_; }
	const c55::FiveBinConfig &fiveBin() const { return fiveBin_; }
	/* The latest frame's, before any tone curve. */
	double level() const { return meanLevel_; }
	bool resting() const { return filter_.resting(); }
	std::optional<double> lux() const;
	const SceneHistogram *scene() const { return scene_ ? &*scene_ : nullptr; }

private:
	struct Pattern {
		c55::ZoneWeights weights;
		double shadingGain = 1.0;
	};

	static ExposureFilter::Bounds bounds(const ExposurePlan &plan);

	double brightnessUnder(const ChannelGains &gains) const;
	double stopsUsed(const Frame &frame, const ExposurePlan &plan) const;
	void planChannel(ExposurePlan &plan);
	Metered meterScene();
	void jumpToScene();
	ExposureLimits limitsFor(const ExposureSettings &settings, Seconds flickerPeriod);

	const AgcTuning &tuning_;
	const LuxTuning &luxTuning_;
	std::optional<ExposureRouter> router_;
	ExposureFilter filter_;
	/* What the exposure would be with no tone curve, and so how bright the picture is to be. */
	ExposureFilter unguardedFilter_;
	Hdr hdr_;
	HdrMode hdrMode_ = HdrMode::Off;
	c55::FiveBinConfig fiveBin_;
	std::array<Pattern, 4> patterns_; /* By MeteringMode. */

	/* Radiances are as they would be under `gains_`. */
	ChannelGains gains_;
	Chroma sceneColour_;
	double kelvin_ = 0.0;
	std::optional<SceneHistogram> scene_;
	double shadowRadiance_ = 0.0;
	ConstraintMode constraint_ = ConstraintMode::Normal;
	HighlightGuard guard_;
	double targetScale_ = 1.0;
	double meanLevel_ = 0.0;
	bool confident_ = false;

	Exposure last_;
	double lastLift_ = 1.0;
	std::optional<Seconds> streamStart_;
	std::optional<Seconds> firstConvergence_;
};

} /* namespace libcamera::ipa::acamera */
