/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What the application has asked for
 */

#include "ipa/core/common/settings.h"

#include "ipa/core/common/archive.h"

namespace acamera::core {

namespace {

constexpr config::Range kDurations{ 1e-9, 1e9 };

void serializeExposure(Archive &archive, ExposureSettings &settings)
{
	archive.flag(settings.manualTime);
	archive.flag(settings.manualGain);
	archive.number(settings.time, { 0, kDurations.max });
	archive.number(settings.analogueGain, kGainRange);
	archive.number(settings.digitalGain, { 1, 1e3 });
	archive.number(settings.compensationStops, { -16, 16 });
	archive.choice(settings.metering, MeteringMode::Custom);
	archive.choice(settings.constraint, ConstraintMode::Custom);
	archive.choice(settings.route, ExposureMode::Custom);
	archive.choice(settings.flicker, FlickerMode::Auto);
	archive.number(settings.flickerPeriod, { 0, 1 });
	archive.number(settings.frameLimits.shortest, kDurations);
	archive.number(settings.frameLimits.longest, kDurations);
	archive.choice(settings.hdr, HdrMode::Unmerged);

	archive.require(settings.frameLimits.shortest <= settings.frameLimits.longest);
	archive.require(settings.flickerPeriod == Seconds::zero() ||
			settings.flickerPeriod.count() > kDurations.min / 2);
}

void serializeColour(Archive &archive, ColourSettings &settings)
{
	archive.flag(settings.automatic);
	archive.choice(settings.mode, AwbMode::Custom);
	archive.number(settings.gains, { 0.01, 100 });
	archive.number(settings.kelvin, kKelvinRange);
	archive.optional(settings.matrix, [&](ColourMatrix &matrix) {
		for (double &coefficient : matrix)
			archive.number(coefficient, { -256, 256 });
	});
	archive.number(settings.saturation, { 0, 2 });
	archive.number(settings.hueDegrees, { -180, 180 });
}

void serializeTone(Archive &archive, ToneSettings &settings)
{
	archive.number(settings.brightness, { -1, 1 });
	archive.number(settings.contrast, { 0, 2 });
	archive.number(settings.gamma, { 0.1, 10 });
	archive.choice(settings.wdr, WdrMode::Equalisation);
	archive.number(settings.wdrStrength, { 0, 2 });
	archive.number(settings.maxBrightShare, { 0, 1 });
}

} /* namespace */

void FocusSettings::serialize(Archive &archive)
{
	archive.choice(mode, AfMode::Continuous);
	archive.choice(range, AfRange::Full);
	archive.choice(speed, AfSpeed::Fast);
	archive.choice(metering, AfMetering::Windows);
	archive.list(windows, kMaxWindows, [&](Rectangle &window) {
		archive.integer(window.x, { INT32_MIN, INT32_MAX });
		archive.integer(window.y, { INT32_MIN, INT32_MAX });
		archive.integer(window.width, { 0, UINT32_MAX });
		archive.integer(window.height, { 0, UINT32_MAX });
	});
	archive.number(dioptres, { -1000, 1000 });
	archive.optional(trigger, [&](AfTrigger &value) { archive.choice(value, AfTrigger::Cancel); });
	archive.optional(pause, [&](AfPause &value) { archive.choice(value, AfPause::Resume); });
}

void Settings::serialize(Archive &archive)
{
	serializeExposure(archive, exposure);
	serializeColour(archive, colour);
	focus.serialize(archive);
	serializeTone(archive, tone);

	archive.number(picture.sharpness, { 0, 8 });
	archive.choice(picture.noiseReduction, NoiseReduction::Minimal);
	archive.flag(picture.shading);
	archive.integer(picture.testPattern, { 0, INT32_MAX });

	for (bool *flag :
	     { &given.flicker, &given.flickerPeriod, &given.shortestFrame, &given.wdr, &given.maxBrightShare })
		archive.flag(*flag);
}

} /* namespace acamera::core */
