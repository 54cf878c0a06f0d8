/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Automatic exposure and gain
 */

#pragma once

#include <array>
#include <optional>

#include "ipa/core/agc/exposure_filter.h"
#include "ipa/core/agc/exposure_route.h"
#include "ipa/core/agc/hdr.h"
#include "ipa/core/agc/metering.h"
#include "ipa/core/common/statistics.h"

namespace acamera::core {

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

/** \brief The exposure of one frame, and what bounded it */
struct AgcResult {
	/* By the exposure that a frame really got, which after a lost frame may be the other channel's. */
	HdrChannel channelOf(const Exposure &actual) const;

	Exposure exposure;
	Exposure main; /* The same, but on a short frame the long frames'. */
	HdrChannel channel = HdrChannel::None;
	double ratioStops = 0.0;
	ExposureLimits limits;
	Seconds minTotal{};
	Seconds maxTotal{};
	double compensationStops = 0.0;
	double drcGain = 1.0; /* What was given up to save the highlights. */
	MeteringMode metering = MeteringMode::CentreWeighted;
	/** How much brighter shading correction, which the histogram misses, makes the picture */
	double shadingGain = 1.0;
};

/** \brief How AE stands with a frame that has been taken */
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

/** \brief What AE needs to know of the other algorithms to prepare a frame. The defaults suit AE alone. */
struct AgcInputs {
	ChannelGains gains{};
	Chroma sceneColour{};
	double kelvin = 0.0;
	Seconds flickerPeriod{};
	bool shortenTime = false; /**< Trade some time for gain, so that the flicker detector can see */
	double shadingGain = 1.0;
	HighlightConstraint highlights{};
};

/** \brief What AE needs to know beside the statistics */
struct AgcFrame {
	const Frame &frame;
	const AgcResult &result; /**< What prepare() gave for it */
	bool coldStart = false; /**< Jump to the answer instead of moving towards it */
	bool defocused = false; /**< It is of a focus scan */
};

/** \brief Automatic exposure and gain */
class Agc
{
public:
	Agc(const AgcTuning &tuning, const LuxTuning &lux);

	void configure(const Configuration &configuration);
	void retune();
	void start();
	AgcResult prepare(const ExposureSettings &settings, const AgcInputs &inputs = {});
	void process(const Statistics &statistics, const AgcFrame &measured);
	void serialize(Archive &archive);

	/** \brief Go on from this exposure, which is \a drcGain short of the picture's brightness */
	void setExposure(Seconds exposure, double drcGain);
	/** \brief Take new white balance gains into account, as prepare() does */
	void followWhiteBalance(const AgcInputs &inputs);
	/** \brief Go on from where another IPA had got to, of which only this much is known */
	void resume(const Exposure &held, double hdrRatioStops, std::optional<Seconds> firstConvergence);

	/** \brief The weights with which the ISP is to gather the histogram */
	const ZoneWeights &weights(MeteringMode mode) const { return weights_[static_cast<std::size_t>(mode)]; }
	FrameLimits defaultFrameLimits() const { return router_->defaultFrameLimits(); }

	ExposureStatus status(const Frame &frame, const AgcResult &result) const;
	/** \brief How far a frame is from where the exposure will come to rest; infinite while that is unknown */
	double stopsFromRest(const Frame &frame, const AgcResult &result) const;
	/** \brief Whether the latest frame was exposed well enough to predict the right exposure from */
	bool confident() const { return confident_; }
	/** \brief The latest frame's mean level, before any tone curve */
	double level() const { return meanLevel_; }
	bool resting() const { return filter_.resting(); }
	std::optional<double> lux() const;
	const SceneHistogram *scene() const { return scene_ ? &*scene_ : nullptr; }

private:
	static ExposureFilter::Bounds bounds(const AgcResult &result);

	double brightnessUnder(const ChannelGains &gains) const;
	double stopsUsed(const Frame &frame, const AgcResult &result) const;
	void prepareChannel(AgcResult &result);
	Metered meterScene();
	void jumpToScene();
	ExposureLimits limitsFor(const ExposureSettings &settings, Seconds flickerPeriod);

	const AgcTuning &tuning_;
	const LuxTuning &luxTuning_;
	const Configuration *configuration_ = nullptr;
	std::optional<ExposureRouter> router_;
	ExposureFilter filter_;
	/* What the exposure would be with no tone curve, and so how bright the picture is to be. */
	ExposureFilter unconstrainedFilter_;
	Hdr hdr_;
	HdrMode hdrMode_ = HdrMode::Off;

	std::array<ZoneWeights, 4> weights_; /* By MeteringMode. */

	/* Radiances are as they would be under `gains_`. */
	ChannelGains gains_;
	Chroma sceneColour_;
	double kelvin_ = 0.0;
	std::optional<SceneHistogram> scene_;
	double shadowRadiance_ = 0.0;
	ConstraintMode constraint_ = ConstraintMode::Normal;
	HighlightConstraint highlights_;
	bool jumpPending_ = false;
	double targetScale_ = 1.0;
	double meanLevel_ = 0.0;
	bool confident_ = false;

	Exposure last_;
	double lastDrcGain_ = 1.0;
	std::optional<Seconds> streamStart_;
	std::optional<Seconds> firstConvergence_;
};

} /* namespace acamera::core */
