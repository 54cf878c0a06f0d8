/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The exposure controls
 */

#include <algorithm>
#include <cmath>

#include <libcamera/control_ids.h>

#include "ipa/controls/control_table.h"

namespace libcamera::ipa::acamera {

namespace {

using Microseconds = std::chrono::duration<double, std::micro>;

constexpr float kMaxCompensationStops = 8.0F;
constexpr int32_t kLongestFlickerPeriodUs = 1000000;

int64_t toUs(Seconds time)
{
	return std::llround(Microseconds(time).count());
}

int32_t toUs32(Seconds time)
{
	return std::min<int64_t>(toUs(time), INT32_MAX);
}

ControlValue limitsValue(const FrameLimits &limits)
{
	const std::array values{ toUs(limits.shortest), toUs(limits.longest) };
	return Span<const int64_t, 2>(values);
}

void setTimeMode(ExposureSettings &settings, bool manual)
{
	settings.manualTime = manual;
	if (!manual)
		settings.time.reset();
}

void setGainMode(ExposureSettings &settings, bool manual)
{
	settings.manualGain = manual;
	if (!manual)
		settings.analogueGain = settings.digitalGain = std::nullopt;
}

void addModes(ControlEntries &entries)
{
	entries.push_back({ &controls::AeEnable, ControlInfo(false, true, true),
			    [](Settings &settings, const ControlValue &value, const ControlList &request) {
				    if (!request.contains(controls::EXPOSURE_TIME_MODE))
					    setTimeMode(settings.exposure, !value.get<bool>());
				    if (!request.contains(controls::ANALOGUE_GAIN_MODE))
					    setGainMode(settings.exposure, !value.get<bool>());
			    } });
	entries.push_back(
		{ &controls::ExposureTimeMode, enumRange(2, controls::ExposureTimeModeAuto),
		  [](Settings &settings, const ControlValue &value, const ControlList &) {
			  setTimeMode(settings.exposure, value.get<int32_t>() == controls::ExposureTimeModeManual);
		  },
		  [](const FrameReport &report) { return int32_t{ report.context.settings.exposure.manualTime }; } });
	entries.push_back(
		{ &controls::AnalogueGainMode, enumRange(2, controls::AnalogueGainModeAuto),
		  [](Settings &settings, const ControlValue &value, const ControlList &) {
			  setGainMode(settings.exposure, value.get<int32_t>() == controls::AnalogueGainModeManual);
		  },
		  [](const FrameReport &report) { return int32_t{ report.context.settings.exposure.manualGain }; } });
}

void addManualValues(const Controller &controller, ControlEntries &entries)
{
	const Sensor &sensor = controller.sensor();
	const Seconds longest = sensor.maxTime(sensor.frameLimits().longest);
	const Seconds initial = std::clamp(controller.tuning().agc.initialExposure, sensor.minTime(), longest);
	const auto minGain = static_cast<float>(sensor.minGain());

	entries.push_back({ &controls::ExposureTime,
			    ControlInfo(toUs32(sensor.minTime()), toUs32(longest), toUs32(initial)),
			    [](Settings &settings, const ControlValue &value, const ControlList &) {
				    if (settings.exposure.manualTime)
					    settings.exposure.time = Microseconds(value.get<int32_t>());
			    },
			    [](const FrameReport &report) { return toUs32(report.frame.exposure.time); } });
	entries.push_back(
		{ &controls::AnalogueGain, ControlInfo(minGain, static_cast<float>(sensor.maxGain()), minGain),
		  [](Settings &settings, const ControlValue &value, const ControlList &) {
			  if (settings.exposure.manualGain)
				  settings.exposure.analogueGain = value.get<float>();
		  },
		  [](const FrameReport &report) { return static_cast<float>(report.frame.exposure.analogueGain); } });
	entries.push_back(
		{ &controls::DigitalGain,
		  ControlInfo(1.0F, static_cast<float>(controller.platform().isp.digitalGain.max), 1.0F),
		  [](Settings &settings, const ControlValue &value, const ControlList &) {
			  if (settings.exposure.manualGain)
				  settings.exposure.digitalGain = value.get<float>();
		  },
		  [](const FrameReport &report) { return static_cast<float>(report.frame.exposure.digitalGain()); } });
}

void addFrameDuration(const Controller &controller, ControlEntries &entries)
{
	const FrameLimits possible = controller.sensor().frameLimits();
	const FrameLimits defaults = controller.defaultSettings().exposure.frameLimits;

	entries.push_back(
		{ &controls::FrameDurationLimits,
		  ControlInfo(toUs(possible.shortest), toUs(possible.longest), limitsValue(defaults)),
		  [=](Settings &settings, const ControlValue &value, const ControlList &request) {
			  /* Zeroes have a meaning of their own, which clamping has hidden. */
			  const auto given = request.get(controls::FRAME_DURATION_LIMITS).get<Span<const int64_t>>();
			  const auto limits = value.get<Span<const int64_t>>();
			  const Seconds shortest = given[0] ? Seconds(Microseconds(limits[0])) : defaults.shortest;
			  const Seconds longest = given[1] ? Seconds(Microseconds(limits[1])) : defaults.longest;

			  settings.exposure.frameLimits = { std::min(shortest, longest), longest };
			  settings.given.shortestFrame = given[0];
		  },
		  [](const FrameReport &report) {
			  return limitsValue(report.context.settings.exposure.frameLimits);
		  } });
	entries.push_back({ .id = &controls::FrameDuration, .report = [](const FrameReport &report) {
				   return toUs(report.frame.exposure.frameDuration);
			   } });
}

void addAutomatic(const Controller &controller, ControlEntries &entries)
{
	const AgcTuning &tuning = controller.tuning().agc;
	const Settings defaults = controller.defaultSettings();
	const auto group = &Settings::exposure;

	entries.push_back(numberControl(controls::ExposureValue, -kMaxCompensationStops, kMaxCompensationStops, group,
					&ExposureSettings::compensationStops));
	entries.push_back(enumControl(controls::AeMeteringMode,
				      tuning.metering.customPattern ? MeteringMode::Custom : MeteringMode::Matrix,
				      group, &ExposureSettings::metering, defaults));
	entries.push_back(
		enumControl(controls::AeConstraintMode,
			    tuning.metering.customConstraint ? ConstraintMode::Custom : ConstraintMode::Shadows, group,
			    &ExposureSettings::constraint, defaults));
	entries.push_back(enumControl(controls::AeExposureMode,
				      tuning.routes.custom ? ExposureMode::Custom : ExposureMode::Long, group,
				      &ExposureSettings::route, defaults));
	entries.push_back(
		enumControl(controls::AeFlickerMode, FlickerMode::Auto, group, &ExposureSettings::flicker, defaults));
	entries.back().given = &GivenSettings::flicker;

	entries.push_back(
		{ &controls::AeFlickerPeriod, ControlInfo(0, kLongestFlickerPeriodUs, toUs32(tuning.flickerPeriod)),
		  [](Settings &settings, const ControlValue &value, const ControlList &) {
			  settings.exposure.flickerPeriod = Microseconds(value.get<int32_t>());
		  },
		  [](const FrameReport &report) { return toUs32(report.context.settings.exposure.flickerPeriod); } });
	entries.back().given = &GivenSettings::flickerPeriod;
	entries.push_back({ .id = &controls::AeFlickerDetected, .report = [](const FrameReport &report) {
				   const bool detecting = report.context.settings.exposure.flicker == FlickerMode::Auto;
				   return detecting ? toUs32(report.flickerDetected) : 0;
			   } });
	entries.push_back(enumControl(controls::HdrMode, HdrMode::Unmerged, group, &ExposureSettings::hdr, defaults));
	entries.push_back({ .id = &controls::HdrChannel, .report = [](const FrameReport &report) {
				   return report.exposure.channel == HdrChannel::None
						  ? ControlValue()
						  : static_cast<int32_t>(report.exposure.channel);
			   } });
	entries.push_back({ .id = &controls::AeState, .report = [](const FrameReport &report) {
				   return static_cast<int32_t>(report.exposure.state);
			   } });
	entries.push_back({ .id = &controls::Lux, .report = [](const FrameReport &report) {
				   return report.exposure.lux ? static_cast<float>(*report.exposure.lux)
							      : ControlValue();
			   } });
	entries.push_back({ .id = &controls::SensorTemperature, .report = [](const FrameReport &report) {
				   return report.celsius ? static_cast<float>(*report.celsius) : ControlValue();
			   } });
}

} /* namespace */

void addExposureControls(const Controller &controller, ControlEntries &entries)
{
	addModes(entries);
	addManualValues(controller, entries);
	addFrameDuration(controller, entries);
	addAutomatic(controller, entries);
}

} /* namespace libcamera::ipa::acamera */
