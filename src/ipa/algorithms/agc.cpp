/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Automatic exposure and gain
 */

#include "ipa/algorithms/agc.h"

#include <algorithm>
#include <cmath>

namespace libcamera::ipa::acamera {

namespace {

constexpr double kGreyCard = 0.18;

/* Between these a frame says well enough what exposure the scene needs. Both are mean levels. */
constexpr double kMinReliableLevel = 3.0 / c55::kHistogramBins;
constexpr double kMaxHiddenByClipping = 0.025;

/* A frame this white cannot show that more exposure is needed. */
constexpr double kBlindClipping = 0.9;

/* At a cold start a clipped frame is left far behind, since only a darker one can be metered. */
constexpr double kColdStartUndershootStops = 1.0;
constexpr double kColdStartUndershootStopsWhenWhite = 5.0;

constexpr double kConvergedStops = 0.07;
constexpr double kExtremeShare = 0.01;
constexpr ExposureFilter::Bounds kUnbounded{ -HUGE_VAL, HUGE_VAL };

/* Two stops apart, of 12 bits. */
constexpr std::array kFiveBinThresholds{ 12, 48, 192, 768 };

double toStops(Seconds exposure)
{
	return std::log2(exposure.count());
}

double meanLevel(const c55::Histogram &histogram)
{
	double pixels = 0.0;
	double sum = 0.0;
	for (unsigned int bin = 0; bin < c55::kHistogramBins; bin++) {
		pixels += histogram[bin];
		sum += histogram[bin] * (bin + 0.5);
	}

	return sum / pixels / c55::kHistogramBins;
}

} /* namespace */

void AgcTuning::defineSchema(config::Schema &schema)
{
	metering.defineSchema(schema);
	routes.defineSchema(schema);
	response.defineSchema(schema);
	schema.member({ "hdr", "For HdrModeMultiExposureUnmerged." }, hdr);

	schema.microseconds({ "initial_exposure_us", "Time times gain for the first frames of a cold start." },
			    initialExposure, { 1, 1e8 });
	schema.enumeration({ "flicker_mode", "The default AeFlickerMode." }, flickerMode, { "off", "manual", "auto" });
	schema.microseconds({ "flicker_period_us", "The default AeFlickerPeriod: 10000 for 50 Hz mains." },
			    flickerPeriod, { 0, 1e6 });
	schema.number({ "iso_at_unity_gain", "The sensor's measured speed, for the calibrated ISO." }, isoAtUnityGain,
		      { 1, 1e5 });
}

void LuxTuning::defineSchema(config::Schema &schema)
{
	schema.curve({ "grey_lux_seconds",
		       "Lux times seconds times gain when a grey card's green reads 18 %, against kelvin." },
		     greyLuxSeconds, kKelvinRange, { 1e-3, 1e4 });
}

HdrChannel ExposurePlan::channelOf(const Exposure &actual) const
{
	constexpr double kMinTellingStops = 0.3;

	if (channel == HdrChannel::None || ratioStops < kMinTellingStops)
		return channel;

	return std::log2(main.total() / actual.total()) > ratioStops / 2 ? HdrChannel::Short : HdrChannel::Long;
}

Agc::Agc(const AgcTuning &tuning, const LuxTuning &lux, bool settableBins)
	: tuning_(tuning), luxTuning_(lux), filter_(tuning.response, toStops(tuning.initialExposure)),
	  unguardedFilter_(filter_), hdr_(tuning.hdr)
{
	if (settableBins)
		std::ranges::copy(kFiveBinThresholds, fiveBin_.thresholds);
}

void Agc::configure(const Sensor &sensor, const std::function<double(const c55::ZoneWeights &)> &shadingGain)
{
	const Geometry &geometry = sensor.geometry();

	router_.emplace(tuning_.routes, sensor);

	for (std::size_t mode = 0; mode < patterns_.size(); mode++) {
		Pattern &pattern = patterns_[mode];
		pattern.weights = tuning_.metering.pattern(static_cast<MeteringMode>(mode))
					  .zoneWeights(c55::kZonesPerSide, c55::kZonesPerSide,
						       static_cast<double>(geometry.size.width) / geometry.ispWidth);
		pattern.shadingGain = shadingGain(pattern.weights);
	}

	/* A stream that is manual from its first frame, with no values, holds these. */
	ExposureLimits limits;
	limits.frame = defaultFrameLimits();

	const double initial = filter_.goal({ toStops(router_->least(limits)), toStops(router_->most(limits)) });
	last_ = router_->split(Seconds(std::exp2(initial)), limits);
}

/* The scene is probably as it was, so a restart begins where the last stream was heading. */
void Agc::start()
{
	jumpToScene();
	hdr_.restart();
	streamStart_.reset();
	firstConvergence_.reset();
}

void Agc::steer(Seconds exposure, double lift)
{
	filter_.jumpTo(toStops(exposure));
	unguardedFilter_.jumpTo(toStops(exposure * lift));
	lastLift_ = lift;
}

void Agc::resume(double hdrRatioStops, std::optional<Seconds> firstConvergence)
{
	if (hdrRatioStops > 0)
		hdr_.expect(last_.total() / std::exp2(hdrRatioStops));
	firstConvergence_ = firstConvergence;
}

ExposureFilter::Bounds Agc::bounds(const ExposurePlan &plan)
{
	return { toStops(plan.least) - plan.compensationStops, toStops(plan.most) - plan.compensationStops };
}

/* The histogram counts all four Bayer planes, after white balance. */
double Agc::brightnessUnder(const ChannelGains &gains) const
{
	return (gains.red * sceneColour_.red + 2 * gains.green + gains.blue * sceneColour_.blue) / 4;
}

Metered Agc::meterScene()
{
	Metered metered = meter(tuning_.metering, constraint_, *scene_, shadowRadiance_, guard_);
	if (hdrMode_ != HdrMode::Off)
		metered.exposure = metered.unguarded =
			hdr_.meterLong(*scene_, metered.unguarded, Seconds(kGreyCard / 2 / shadowRadiance_));

	targetScale_ = metered.targetScale;
	return metered;
}

void Agc::jumpToScene()
{
	if (!scene_)
		return;

	const Metered metered = meterScene();
	filter_.jumpTo(toStops(metered.exposure));
	unguardedFilter_.jumpTo(toStops(metered.unguarded));
}

void Agc::process(const c55::Statistics &statistics, const Frame &frame, const ExposurePlan &plan, bool coldStart,
		  bool defocused)
{
	const Pattern &pattern = patterns_[static_cast<std::size_t>(plan.metering)];
	const Seconds exposure = frame.exposure.total() * brightnessUnder(frame.gains) / brightnessUnder(gains_);
	const double shadingGain = plan.shadingCorrected ? pattern.shadingGain : 1.0;
	const Seconds unshaded = exposure / shadingGain;

	std::optional<SceneHistogram> scene = SceneHistogram::measure(statistics.aeHistogram, unshaded);
	if (!scene)
		return;

	if (plan.channelOf(frame.exposure) == HdrChannel::Short)
		return hdr_.meterShort(*scene);

	if (scene_)
		scene->completeFrom(*scene_);
	if (!plan.ratioStops && !hdr_.ratioStops())
		hdr_.meterShort(*scene);

	scene_ = scene;
	shadowRadiance_ = shadowRadiance(statistics.fiveBin, pattern.weights, fiveBin_, *scene_, unshaded);
	meanLevel_ = meanLevel(statistics.aeHistogram) * shadingGain;

	const double used = toStops(exposure) - plan.compensationStops;
	const double clipped = scene_->clippedShare();

	/* Blur spreads the highlights out. Following that would pump, and spoil the scan. */
	Metered metered = meterScene();
	if (defocused)
		metered.exposure =
			metered.unguarded * std::exp2(filter_.goal(kUnbounded) - unguardedFilter_.goal(kUnbounded));

	const double wanted = std::min(toStops(metered.exposure), clipped > kBlindClipping ? used : HUGE_VAL);
	const double givenUp = std::log2(metered.unguarded / metered.exposure);

	const ExposureFilter::Bounds range = bounds(plan);
	const double change = std::clamp(wanted, range.least, range.most) - used;
	const bool tooWhite = clipped * (1 - std::exp2(change)) > kMaxHiddenByClipping;
	const bool tooBlack = meanLevel_ < kMinReliableLevel && change > kConvergedStops;
	confident_ = !tooWhite && !tooBlack;

	if (coldStart) {
		const double undershoot =
			tooWhite * std::lerp(kColdStartUndershootStops, kColdStartUndershootStopsWhenWhite, clipped);

		filter_.jumpTo(wanted - undershoot);
		unguardedFilter_.jumpTo(wanted + givenUp - undershoot);
	} else {
		const bool beating = frame.exposure.time * 1.01 < plan.limits.flickerPeriod;

		filter_.measured(wanted, used, range, beating);
		unguardedFilter_.measured(wanted + givenUp, used + std::log2(plan.lift), range, beating);
	}

	streamStart_ = streamStart_.value_or(frame.start - frame.sequence * frame.exposure.frameDuration);
	if (!firstConvergence_ && std::abs(change) < kConvergedStops)
		firstConvergence_ = frame.start - *streamStart_;
}

/* New gains change the picture's brightness, which need not be waited for to be made up. */
void Agc::followWhiteBalance(const AgcInputs &inputs)
{
	sceneColour_ = inputs.sceneColour;
	kelvin_ = inputs.kelvin;

	const double factor = brightnessUnder(inputs.gains) / brightnessUnder(gains_);
	gains_ = inputs.gains;

	if (scene_ && factor != 1.0) {
		scene_->scale(factor);
		shadowRadiance_ *= factor;
		filter_.shift(-std::log2(factor));
		unguardedFilter_.shift(-std::log2(factor));
	}
}

ExposureLimits Agc::limitsFor(const ExposureSettings &settings, Seconds flickerPeriod)
{
	ExposureLimits limits;
	limits.mode = settings.route;
	limits.frame = settings.frameLimits;

	if (settings.manualTime)
		limits.time = settings.time.value_or(last_.time);
	else
		limits.flickerPeriod = flickerPeriod;

	if (settings.manualGain) {
		limits.analogueGain = settings.analogueGain.value_or(last_.analogueGain);
		limits.digitalGain = settings.digitalGain;
	}

	/* Stopping AE must not change the picture, but values that are given mean what they say. */
	if (settings.manual() && !settings.time && !settings.analogueGain && !limits.digitalGain)
		limits.digitalGain = last_.digitalGain();

	return limits;
}

ExposurePlan Agc::plan(const ExposureSettings &settings, const AgcInputs &inputs)
{
	followWhiteBalance(inputs);

	if (settings.hdr != hdrMode_)
		hdr_.restart();

	const bool newRules = settings.hdr != hdrMode_ || settings.constraint != constraint_ ||
			      inputs.guard.strength != guard_.strength ||
			      inputs.guard.allowedShare != guard_.allowedShare;
	constraint_ = settings.constraint;
	hdrMode_ = settings.hdr;
	guard_ = inputs.guard;
	if (newRules)
		jumpToScene();

	ExposurePlan plan;
	plan.limits = limitsFor(settings, inputs.flickerPeriod);
	plan.least = router_->least(plan.limits);
	plan.most = std::max(router_->most(plan.limits), plan.least);
	plan.compensationStops = settings.compensationStops;
	plan.metering = settings.metering;
	plan.shadingCorrected = inputs.shadingCorrected;

	/* An exposure that is held keeps the tone curve that went with it. */
	const bool held = settings.manual() && !settings.time && !settings.analogueGain && guard_.strength > 0;
	const double heldStops = held ? std::log2(lastLift_) : 0.0;
	const double unguarded = unguardedFilter_.advance(
		{ bounds(plan).least + heldStops, bounds(plan).most + heldStops }, last_.frameDuration);
	const double stops = std::min(filter_.advance(bounds(plan), last_.frameDuration), unguarded);
	plan.lift = lastLift_ = std::exp2(unguarded - stops);

	/* Compensation goes round the filters, so that it acts on its own request's frame. */
	plan.exposure = plan.main = last_ =
		router_->split(Seconds(std::exp2(stops + plan.compensationStops)), plan.limits, inputs.shortenTime);
	if (hdrMode_ != HdrMode::Off)
		planChannel(plan);

	return plan;
}

/* A short frame lasts as long as a long one, and is not bound by manual values. */
void Agc::planChannel(ExposurePlan &plan)
{
	plan.channel = hdr_.advance(plan.main.total());
	plan.ratioStops = hdr_.ratioStops();
	if (plan.channel != HdrChannel::Short || !plan.ratioStops)
		return;

	ExposureLimits limits;
	limits.mode = plan.limits.mode;
	limits.frame = { plan.main.frameDuration, plan.main.frameDuration };
	limits.flickerPeriod = plan.limits.flickerPeriod;

	plan.exposure = router_->split(plan.main.total() / std::exp2(plan.ratioStops), limits);
}

void Agc::fillParams(const ExposurePlan &plan, c55::IspSettings &isp) const
{
	isp.digitalGain = c55::Q5_8(plan.exposure.ispGain);
	isp.aeWeights = patterns_[static_cast<std::size_t>(plan.metering)].weights;
	isp.extension.fiveBin = fiveBin_;

	/* Every third column of every row, since an even step would miss two of the planes. */
	isp.aeHistogram.enabled = true;
	isp.aeHistogram.skipX = 1;
	isp.aeHistogram.tap = c55::HistogramTap::WhiteBalance;
}

std::optional<double> Agc::lux() const
{
	if (!scene_)
		return std::nullopt;

	return luxTuning_.greyLuxSeconds(kelvin_) * scene_->meanRadiance() / brightnessUnder(gains_) / kGreyCard;
}

double Agc::stopsUsed(const Frame &frame, const ExposurePlan &plan) const
{
	const double shortBy = plan.channelOf(frame.exposure) == HdrChannel::Short ? plan.ratioStops : 0.0;

	return toStops(frame.exposure.total() * brightnessUnder(frame.gains) / brightnessUnder(gains_)) + shortBy -
	       plan.compensationStops;
}

double Agc::stopsFromRest(const Frame &frame, const ExposurePlan &plan) const
{
	if (plan.limits.time && plan.limits.analogueGain)
		return 0.0;

	return scene_ && confident_ ? std::abs(stopsUsed(frame, plan) - filter_.goal(bounds(plan))) : HUGE_VAL;
}

ExposureStatus Agc::status(const Frame &frame, const ExposurePlan &plan) const
{
	ExposureStatus status;

	if (plan.limits.time && plan.limits.analogueGain)
		status.state = AeState::Idle;
	else if (stopsFromRest(frame, plan) < kConvergedStops + filter_.tolerance())
		status.state = AeState::Converged;

	status.iso = 100 * frame.exposure.gain();
	status.calibratedIso = tuning_.isoAtUnityGain * frame.exposure.gain();
	status.atMaximum = status.state != AeState::Idle && frame.exposure.total() > 0.99 * plan.most;
	status.errorStops = stopsUsed(frame, plan) - filter_.goal(kUnbounded);
	status.targetScale = targetScale_;
	status.route = plan.limits.mode;
	status.channel = plan.channelOf(frame.exposure);
	status.firstConvergence = firstConvergence_;
	status.lux = lux();
	status.meanLuma = 255 * std::min(meanLevel_, 1.0);
	if (scene_)
		status.dynamicRangeStops =
			std::log2(scene_->highlight(kExtremeShare) / scene_->highlight(1 - kExtremeShare));

	return status;
}

} /* namespace libcamera::ipa::acamera */
