/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Automatic exposure and gain
 */

#include "ipa/core/agc/agc.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "ipa/core/common/log.h"

/*
 * Each histogram is divided by the exposure that made it. That gives the scene's radiances,
 * which do not depend on what AE did (scene_histogram.cpp). Metering finds the exposure at
 * which they would have the target's mean, and lets constraints move it to save highlights
 * or to open shadows (metering.cpp). A filter decides how quickly to get there
 * (exposure_filter.cpp), and the route splits the result into a time, gains and a frame
 * rate, in whole periods of any flicker (exposure_route.cpp).
 *
 * With a tone curve there are two filters. One follows the exposure that saves the
 * highlights, and the other the brightness that the picture is to have. Their ratio is the
 * DRC gain, which the curve gives back on the same frame.
 *
 * At a cold start the filters are bypassed, and a frame that is too white to meter is
 * followed by a much darker one.
 */

namespace acamera::core {

namespace {

LogCategory logAgc("AcameraAgc");

constexpr double kGreyCard = 0.18;

/* Between these mean levels, the first in bins, a frame says well enough what exposure the scene needs. */
constexpr double kMinReliableBins = 3.0;
constexpr double kMaxHiddenByClipping = 0.025;

/* A frame this white cannot show that more exposure is needed. */
constexpr double kBlindClipping = 0.9;

/* At a cold start a clipped frame is left far behind, since only a darker one can be metered. */
constexpr double kColdStartUndershootStops = 1.0;
constexpr double kColdStartUndershootStopsWhenWhite = 5.0;

constexpr double kConvergedStops = 0.07;
constexpr double kExtremeShare = 0.01;
constexpr ExposureFilter::Bounds kUnbounded{ -HUGE_VAL, HUGE_VAL };

double toStops(Seconds exposure)
{
	return std::log2(exposure.count());
}

double meanLevel(const Histogram &histogram)
{
	double pixels = 0.0;
	double sum = 0.0;
	for (unsigned int bin = 0; bin < histogram.size(); bin++) {
		pixels += histogram[bin];
		sum += histogram[bin] * (bin + 0.5);
	}

	return sum / pixels / histogram.size();
}

} /* namespace */

void AgcTuning::defineSchema(config::Schema &schema)
{
	metering.defineSchema(schema);
	routes.defineSchema(schema);
	response.defineSchema(schema);
	schema.member({ "hdr", "The long and short exposures of HdrModeMultiExposureUnmerged." }, hdr);

	schema.microseconds(
		{ "initial_exposure_us", "The exposure (microseconds x gain) of the first frames of a cold start." },
		initialExposure, { 1, 1e8 });
	schema.enumeration({ "flicker_mode", "The default AeFlickerMode." }, flickerMode, { "off", "manual", "auto" });
	schema.microseconds({ "flicker_period_us", "The default AeFlickerPeriod: 10000 for 50 Hz mains." },
			    flickerPeriod, { 0, 1e6 });
	schema.number({ "iso_at_unity_gain",
			"The sensor's measured ISO speed at a gain of 1, from which the calibrated ISO is reported." },
		      isoAtUnityGain, { 1, 1e5 });
}

void LuxTuning::defineSchema(config::Schema &schema)
{
	schema.curve(
		{ "grey_lux_seconds",
		  "The lux x seconds x gain at which a grey card's green reads 18 %, against colour temperature." },
		greyLuxSeconds, kKelvinRange, { 1e-3, 1e4 });
}

HdrChannel AgcResult::channelOf(const Exposure &actual) const
{
	constexpr double kMinTellingStops = 0.3;

	if (channel == HdrChannel::None || ratioStops < kMinTellingStops)
		return channel;

	return std::log2(main.total() / actual.total()) > ratioStops / 2 ? HdrChannel::Short : HdrChannel::Long;
}

Agc::Agc(const AgcTuning &tuning, const LuxTuning &lux)
	: tuning_(tuning), luxTuning_(lux), filter_(tuning.response, toStops(tuning.initialExposure)),
	  unconstrainedFilter_(filter_), hdr_(tuning.hdr)
{
}

void Agc::configure(const Configuration &configuration)
{
	configuration_ = &configuration;
	router_.emplace(tuning_.routes, configuration);
	retune();

	/* A stream that is manual from its first frame, with no values, holds these. */
	ExposureLimits limits;
	limits.frame = defaultFrameLimits();

	const double initial = filter_.goal({ toStops(router_->minTotal(limits)), toStops(router_->maxTotal(limits)) });
	last_ = router_->split(Seconds(std::exp2(initial)), limits);
}

void Agc::retune()
{
	const Geometry &geometry = configuration_->sensor.geometry();

	for (std::size_t mode = 0; mode < weights_.size(); mode++)
		weights_[mode] = tuning_.metering.pattern(static_cast<MeteringMode>(mode))
					 .zoneWeights(configuration_->isp.statistics.exposureGrid,
						      static_cast<double>(geometry.size.width) / geometry.ispWidth);
}

/* The scene is probably as it was, so a restart begins where the last stream was heading. */
void Agc::start()
{
	/* A snapshot holds only part of the highlight constraint, and the next prepare() brings the rest. */
	jumpPending_ = highlights_.strength > 0 && !highlights_.maxStops;
	if (!jumpPending_)
		jumpToScene();

	hdr_.restart();
	streamStart_.reset();
	firstConvergence_.reset();
}

void Agc::setExposure(Seconds exposure, double drcGain)
{
	filter_.jumpTo(toStops(exposure));
	unconstrainedFilter_.jumpTo(toStops(exposure * drcGain));
	lastDrcGain_ = drcGain;
}

void Agc::resume(const Exposure &held, double hdrRatioStops, std::optional<Seconds> firstConvergence)
{
	last_ = held;
	if (hdrRatioStops > 0)
		hdr_.expect(last_.total() / std::exp2(hdrRatioStops));
	firstConvergence_ = firstConvergence;
}

ExposureFilter::Bounds Agc::bounds(const AgcResult &result)
{
	return { toStops(result.minTotal) - result.compensationStops,
		 toStops(result.maxTotal) - result.compensationStops };
}

/* The histogram counts all four Bayer planes, after white balance. */
double Agc::brightnessUnder(const ChannelGains &gains) const
{
	return (gains.red * sceneColour_.red + 2 * gains.green + gains.blue * sceneColour_.blue) / 4;
}

Metered Agc::meterScene()
{
	Metered metered = meter(tuning_.metering, constraint_, *scene_, shadowRadiance_, highlights_);
	if (hdrMode_ != HdrMode::Off)
		metered.exposure = metered.unconstrained =
			hdr_.meterLong(*scene_, metered.unconstrained, Seconds(kGreyCard / 2 / shadowRadiance_));

	targetScale_ = metered.targetScale;
	return metered;
}

void Agc::jumpToScene()
{
	if (!scene_)
		return;

	const Metered metered = meterScene();
	filter_.jumpTo(toStops(metered.exposure));
	unconstrainedFilter_.jumpTo(toStops(metered.unconstrained));
}

void Agc::process(const Statistics &statistics, const AgcFrame &measured)
{
	const auto &[frame, result, coldStart, defocused] = measured;
	const Seconds exposure = frame.exposure.total() * brightnessUnder(frame.gains) / brightnessUnder(gains_);

	const Seconds unshaded = exposure / result.shadingGain;

	std::optional<SceneHistogram> scene = SceneHistogram::measure(statistics.histogram, unshaded);
	if (!scene)
		return;

	if (result.channelOf(frame.exposure) == HdrChannel::Short)
		return hdr_.meterShort(*scene);

	if (scene_)
		scene->completeFrom(*scene_);
	if (!result.ratioStops && !hdr_.ratioStops())
		hdr_.meterShort(*scene);

	scene_ = scene;
	shadowRadiance_ = shadowRadiance(statistics.zoneBins, configuration_->isp.statistics.zoneBinEdges,
					 weights(result.metering), *scene_, unshaded);
	meanLevel_ = meanLevel(statistics.histogram) * result.shadingGain;

	const double used = toStops(exposure) - result.compensationStops;
	const double clipped = scene_->clippedShare();

	/* Blur spreads the highlights out. Following that would pump, and spoil the scan. */
	Metered metered = meterScene();
	if (defocused)
		metered.exposure = metered.unconstrained *
				   std::exp2(filter_.goal(kUnbounded) - unconstrainedFilter_.goal(kUnbounded));

	const double wanted = std::min(toStops(metered.exposure), clipped > kBlindClipping ? used : HUGE_VAL);
	const double givenUp = std::log2(metered.unconstrained / metered.exposure);

	const ExposureFilter::Bounds range = bounds(result);
	const double change = std::clamp(wanted, range.min, range.max) - used;
	const bool tooWhite = clipped * (1 - std::exp2(change)) > kMaxHiddenByClipping;
	const bool tooBlack = meanLevel_ < kMinReliableBins / statistics.histogram.size() && change > kConvergedStops;
	confident_ = !tooWhite && !tooBlack;

	CORE_LOG(logAgc) << "Frame " << frame.sequence << ": mean level " << meanLevel_ << ", " << 100 * clipped
			 << " % clipped; the target, scaled by " << targetScale_ << ", needs " << change << " stops"
			 << (wanted > range.max ? "; at the upper limit" : "")
			 << (wanted < range.min ? "; at the lower limit" : "")
			 << (tooWhite ? "; too white to be sure" : "") << (tooBlack ? "; too dark to be sure" : "")
			 << (defocused ? "; highlights held for a focus scan" : "")
			 << (coldStart ? "; cold start, so at once" : "");

	if (coldStart) {
		const double undershoot =
			tooWhite * std::lerp(kColdStartUndershootStops, kColdStartUndershootStopsWhenWhite, clipped);

		filter_.jumpTo(wanted - undershoot);
		unconstrainedFilter_.jumpTo(wanted + givenUp - undershoot);
	} else {
		const bool beating = frame.exposure.time * 1.01 < result.limits.flickerPeriod;

		filter_.measured(wanted, used, range, beating);
		unconstrainedFilter_.measured(wanted + givenUp, used + std::log2(result.drcGain), range, beating);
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
		unconstrainedFilter_.shift(-std::log2(factor));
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

AgcResult Agc::prepare(const ExposureSettings &settings, const AgcInputs &inputs)
{
	followWhiteBalance(inputs);

	if (settings.hdr != hdrMode_)
		hdr_.restart();

	const bool newRules = std::exchange(jumpPending_, false) || settings.hdr != hdrMode_ ||
			      settings.constraint != constraint_ ||
			      inputs.highlights.strength != highlights_.strength ||
			      inputs.highlights.allowedShare != highlights_.allowedShare;
	constraint_ = settings.constraint;
	hdrMode_ = settings.hdr;
	highlights_ = inputs.highlights;
	if (newRules && scene_) {
		CORE_LOG(logAgc) << "The constraints or the HDR mode have changed, so the scene is metered anew";
		jumpToScene();
	}

	AgcResult result;
	result.limits = limitsFor(settings, inputs.flickerPeriod);
	result.minTotal = router_->minTotal(result.limits);
	result.maxTotal = std::max(router_->maxTotal(result.limits), result.minTotal);
	result.compensationStops = settings.compensationStops;
	result.metering = settings.metering;
	result.shadingGain = inputs.shadingGain;

	/* An exposure that is held keeps the tone curve that went with it. */
	const bool held = settings.manual() && !settings.time && !settings.analogueGain && highlights_.strength > 0;
	const double heldStops = held ? std::log2(lastDrcGain_) : 0.0;
	const double unconstrained = unconstrainedFilter_.advance(
		{ bounds(result).min + heldStops, bounds(result).max + heldStops }, last_.frameDuration);
	const double stops = std::min(filter_.advance(bounds(result), last_.frameDuration), unconstrained);
	result.drcGain = lastDrcGain_ = std::exp2(unconstrained - stops);

	/* Compensation goes round the filters, so that it acts on its own request's frame. */
	result.exposure = result.main = last_ =
		router_->split(Seconds(std::exp2(stops + result.compensationStops)), result.limits, inputs.shortenTime);
	if (hdrMode_ != HdrMode::Off)
		prepareChannel(result);

	return result;
}

/* A short frame lasts as long as a long one, and is not bound by manual values. */
void Agc::prepareChannel(AgcResult &result)
{
	result.channel = hdr_.advance(result.main.total());
	result.ratioStops = hdr_.ratioStops();
	if (result.channel != HdrChannel::Short || !result.ratioStops)
		return;

	ExposureLimits limits;
	limits.mode = result.limits.mode;
	limits.frame = { result.main.frameDuration, result.main.frameDuration };
	limits.flickerPeriod = result.limits.flickerPeriod;

	result.exposure = router_->split(result.main.total() / std::exp2(result.ratioStops), limits);
}

void Agc::serialize(Archive &archive)
{
	constexpr config::Range kFactors{ 1e-4, 1e4 };

	filter_.serialize(archive);
	unconstrainedFilter_.serialize(archive);
	router_->serialize(archive);
	hdr_.serialize(archive);
	archive.choice(hdrMode_, HdrMode::Unmerged);
	archive.choice(constraint_, ConstraintMode::Custom);
	archive.number(highlights_.allowedShare, { 0, 1 });
	archive.number(highlights_.strength, { 0, 1 });

	for (double *gain : { &gains_.red, &gains_.green, &gains_.blue })
		archive.number(*gain, kFactors);
	archive.number(sceneColour_, kFactors);
	archive.number(kelvin_, { 0, kKelvinRange.max });
	archive.optional(scene_, [&](SceneHistogram &scene) { scene.serialize(archive); });
	archive.number(shadowRadiance_, { 1e-20, 1e20 });
	archive.number(targetScale_, { 0, 1e6 });
	archive.number(meanLevel_, { 0, 1e3 });
	archive.flag(confident_);

	archive.number(last_.time, { 1e-9, 1e9 });
	archive.number(last_.analogueGain, kGainRange);
	archive.number(last_.sensorDigitalGain, { 1, 1e4 });
	archive.number(last_.ispGain, { 1, 1e4 });
	archive.number(last_.frameDuration, { 1e-9, 1e9 });
	archive.number(lastDrcGain_, { 1, 1e4 });
	archive.number(streamStart_, { -1e12, 1e12 });
	archive.number(firstConvergence_, { 0, 1e12 });
}

std::optional<double> Agc::lux() const
{
	if (!scene_)
		return std::nullopt;

	return luxTuning_.greyLuxSeconds(kelvin_) * scene_->meanRadiance() / brightnessUnder(gains_) / kGreyCard;
}

double Agc::stopsUsed(const Frame &frame, const AgcResult &result) const
{
	const double shortBy = result.channelOf(frame.exposure) == HdrChannel::Short ? result.ratioStops : 0.0;

	return toStops(frame.exposure.total() * brightnessUnder(frame.gains) / brightnessUnder(gains_)) + shortBy -
	       result.compensationStops;
}

double Agc::stopsFromRest(const Frame &frame, const AgcResult &result) const
{
	if (result.limits.time && result.limits.analogueGain)
		return 0.0;

	return scene_ && confident_ ? std::abs(stopsUsed(frame, result) - filter_.goal(bounds(result))) : HUGE_VAL;
}

ExposureStatus Agc::status(const Frame &frame, const AgcResult &result) const
{
	ExposureStatus status;

	if (result.limits.time && result.limits.analogueGain)
		status.state = AeState::Idle;
	else if (stopsFromRest(frame, result) < kConvergedStops + filter_.tolerance())
		status.state = AeState::Converged;

	status.iso = 100 * frame.exposure.gain();
	status.calibratedIso = tuning_.isoAtUnityGain * frame.exposure.gain();
	status.atMaximum = status.state != AeState::Idle && frame.exposure.total() > 0.99 * result.maxTotal;
	status.errorStops = stopsUsed(frame, result) - filter_.goal(kUnbounded);
	status.targetScale = targetScale_;
	status.route = result.limits.mode;
	status.channel = result.channelOf(frame.exposure);
	status.firstConvergence = firstConvergence_;
	status.lux = lux();
	status.meanLuma = 255 * std::min(meanLevel_, 1.0);
	if (scene_)
		status.dynamicRangeStops =
			std::log2(scene_->highlight(kExtremeShare) / scene_->highlight(1 - kExtremeShare));

	return status;
}

} /* namespace acamera::core */
