/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Split an exposure into time, gains and a frame rate
 */

#include "ipa/core/agc/exposure_route.h"

#include <algorithm>
#include <cmath>

namespace acamera::core {

namespace {

using config::Key;

constexpr config::Range kTimesUs{ 1, 1e9 };
constexpr config::Range kGains{ 1, 1e4 };
constexpr config::Range kRates{ 0.01, 1000 };

/* A faster rate needs gain to spare, or the frame rate would flutter at the threshold. */
constexpr double kSpeedUpMargin = 0.8;

/* About half a period of mains flicker, which shows it best, for little extra noise. */
constexpr Seconds kMaxShortening{ 0.004 };
constexpr double kMaxShorteningShare = 0.25;

Seconds wholePeriods(Seconds time, Seconds period)
{
	return period > Seconds::zero() && time >= period ? std::floor(time / period + 1e-9) * period : time;
}

} /* namespace */

void Route::Stage::defineSchema(config::Schema &schema)
{
	schema.microseconds({ "time_us", "In this stage, the exposure time first rises to this value.", Key::Required },
			    time, kTimesUs);
	schema.number({ "gain", "The gain then rises to this value.", Key::Required }, gain, kGains);
}

void Route::defineSchema(config::Schema &schema)
{
	schema.members(
		{ "stages",
		  "Stages that apply in order. After the last, the time and then the gain rise to their limits." },
		stages, { 0, 32 });
	schema.microseconds({ "max_time_us", "The longest automatic exposure time." }, maxTime, kTimesUs);
	schema.number({ "slow_above_gain",
			"The frame rate steps down before the gain exceeds this value or the sensor's maximum." },
		      slowAboveGain, kGains);

	const auto falls = [](const Stage &a, const Stage &b) { return b.time < a.time || b.gain < a.gain; };
	schema.require(std::adjacent_find(stages.begin(), stages.end(), falls) == stages.end(), "stages",
		       "neither time nor gain may fall from one stage to the next");
}

void RouteTuning::defineSchema(config::Schema &schema)
{
	schema.group({ "exposure_modes", "How each AeExposureMode divides the exposure between time and gain." },
		     [&](config::Schema &modes) {
			     modes.member({ "normal", "Balanced, and the default." }, balanced);
			     modes.member({ "short", "" }, shortTime);
			     modes.member({ "long", "Raises the time before the gain." }, timeFirst);
			     modes.member({ "custom", "Offered only if given." }, custom);
		     });

	schema.number({ "default_fps", "The highest frame rate until FrameDurationLimits is set." }, defaultFps,
		      kRates);
	schema.numbers({ "gears_fps",
			 "The frame rates through which AE steps down in dim light, within FrameDurationLimits." },
		       frameRateSteps, kRates);
	schema.microseconds({ "min_time_us", "The shortest automatic exposure time." }, minTime, { 0, 1e6 });
	schema.number({ "max_analogue_gain", "The highest analogue gain that AE uses." }, maxAnalogueGain, kGains);
	schema.number({ "max_sensor_digital_gain", "The highest digital gain in the sensor that AE uses." },
		      maxSensorDigitalGain, kGains);
	schema.number({ "max_isp_gain", "The highest digital gain in the ISP that AE uses." }, maxIspGain, { 1, 24 });
}

const Route &RouteTuning::route(ExposureMode mode) const
{
	if (mode == ExposureMode::Custom && custom)
		return *custom;
	if (mode == ExposureMode::Short)
		return shortTime;

	return mode == ExposureMode::Long ? timeFirst : balanced;
}

ExposureRouter::ExposureRouter(const RouteTuning &tuning, const Configuration &configuration)
	: tuning_(tuning), sensor_(configuration.sensor), ispGain_(configuration.isp.digitalGain)
{
}

FrameLimits ExposureRouter::defaultFrameLimits() const
{
	return { sensor_.nearestFrameDuration(Seconds(1.0 / tuning_.defaultFps)), sensor_.frameLimits().longest };
}

std::vector<Seconds> ExposureRouter::frameDurations(const ExposureLimits &limits) const
{
	std::vector<Seconds> durations{ limits.frame.shortest };
	for (double fps : tuning_.frameRateSteps)
		durations.push_back(std::clamp(Seconds(1.0 / fps), limits.frame.shortest, limits.frame.longest));

	std::sort(durations.begin(), durations.end());

	/* A step that gives no more time only costs frames. */
	const auto noGain = [&](Seconds a, Seconds b) { return maxTime(b, limits) <= maxTime(a, limits); };
	durations.erase(std::unique(durations.begin(), durations.end(), noGain), durations.end());

	return durations;
}

Seconds ExposureRouter::minTime() const
{
	return sensor_.nearestTime(tuning_.minTime);
}

Seconds ExposureRouter::maxTime(Seconds frameDuration, const ExposureLimits &limits) const
{
	const Seconds routeLimit = std::max(tuning_.route(limits.mode).maxTime, minTime());

	return wholePeriods(std::min(sensor_.maxTime(frameDuration), routeLimit), limits.flickerPeriod);
}

Seconds ExposureRouter::manualTime(const ExposureLimits &limits) const
{
	return sensor_.nearestTime(std::min(*limits.time, sensor_.maxTime(limits.frame.longest)));
}

double ExposureRouter::maxAnalogueGain() const
{
	return sensor_.floorGain(tuning_.maxAnalogueGain);
}

double ExposureRouter::maxSensorDigitalGain() const
{
	return sensor_.floorDigitalGain(tuning_.maxSensorDigitalGain);
}

std::optional<double> ExposureRouter::manualGain(const ExposureLimits &limits) const
{
	if (!limits.analogueGain)
		return std::nullopt;

	return sensor_.nearestGain(*limits.analogueGain) * limits.digitalGain.value_or(1.0);
}

Seconds ExposureRouter::minTotal(const ExposureLimits &limits) const
{
	const Seconds time =
		limits.time ? manualTime(limits) : std::min(minTime(), maxTime(limits.frame.shortest, limits));

	return time * manualGain(limits).value_or(sensor_.minGain());
}

Seconds ExposureRouter::maxTotal(const ExposureLimits &limits) const
{
	const Seconds time = limits.time ? manualTime(limits) : maxTime(frameDurations(limits).back(), limits);

	return time * manualGain(limits).value_or(maxAnalogueGain() * maxSensorDigitalGain() * tuning_.maxIspGain);
}

Seconds ExposureRouter::chooseFrameDuration(Seconds total, const ExposureLimits &limits)
{
	const double sensorGain = maxAnalogueGain() * maxSensorDigitalGain();
	const double threshold =
		manualGain(limits).value_or(std::min(tuning_.route(limits.mode).slowAboveGain, sensorGain));

	const Seconds previous = frameStep_;
	for (const Seconds duration : frameDurations(limits)) {
		frameStep_ = duration;
		if (total <= maxTime(duration, limits) * threshold * (duration < previous ? kSpeedUpMargin : 1.0))
			break;
	}

	return sensor_.nearestFrameDuration(frameStep_);
}

Seconds ExposureRouter::routeTime(Seconds total, Seconds longest, const ExposureLimits &limits) const
{
	const double minGain = manualGain(limits).value_or(sensor_.minGain());
	Seconds time = total / minGain;

	if (!limits.analogueGain) {
		double gain = minGain;
		for (const Route::Stage &stage : tuning_.route(limits.mode).stages) {
			time = std::min(total / gain, stage.time);
			gain = std::clamp(stage.gain, gain, maxAnalogueGain());
			if (total <= stage.time * gain)
				break;

			time = total / gain;
		}
	}

	/* Freedom from bands comes before the route's preference. */
	if (total >= limits.flickerPeriod * minGain)
		time = std::max(time, limits.flickerPeriod);

	return wholePeriods(std::min(std::max(time, minTime()), longest), limits.flickerPeriod);
}

Exposure ExposureRouter::split(Seconds total, const ExposureLimits &limits, bool shorten)
{
	Exposure exposure;

	if (limits.time) {
		exposure.time = manualTime(limits);
		exposure.frameDuration = std::max(sensor_.nearestFrameDuration(limits.frame.shortest),
						  sensor_.shortestFrameFor(exposure.time));
	} else {
		exposure.frameDuration = chooseFrameDuration(total, limits);

		Seconds time = routeTime(total, maxTime(exposure.frameDuration, limits), limits);
		if (shorten)
			time = std::max(time - std::min(time * kMaxShorteningShare, kMaxShortening), minTime());

		const bool inPeriods = limits.flickerPeriod > Seconds::zero() && time >= limits.flickerPeriod;
		exposure.time = inPeriods ? sensor_.nearestTime(time) : sensor_.floorTime(time);
	}

	const double wanted = limits.analogueGain.value_or(std::min(total / exposure.time, maxAnalogueGain()));
	exposure.highConversion = highConversion_ =
		sensor_.convertsHigh(wanted, highConversion_ && !limits.analogueGain);

	/* Each gain rounds down and leaves the rest to the next, which hides its steps. */
	exposure.analogueGain =
		limits.analogueGain ? sensor_.nearestGain(wanted) : sensor_.floorGain(wanted, highConversion_);
	exposure.sensorDigitalGain =
		sensor_.floorDigitalGain(std::min(total / exposure.total(), maxSensorDigitalGain()));
	exposure.ispGain = ispGain_.round(std::max(total / exposure.total(), 1.0));

	return exposure;
}

void ExposureRouter::serialize(Archive &archive)
{
	archive.number(frameStep_, { 0, 1e9 });
	archive.flag(highConversion_);
}

} /* namespace acamera::core */
