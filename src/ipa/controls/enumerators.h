/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Checks that the core's enumerators are numbered as libcamera's, since they are cast
 */

#pragma once

#include <libcamera/control_ids.h>

#include "ipa/core/frame_context.h"

namespace libcamera::ipa::acamera {

namespace core = ::acamera::core;

template<typename Ours> constexpr bool sameNumber(Ours ours, int32_t theirs)
{
	return static_cast<int32_t>(ours) == theirs;
}

static_assert(sameNumber(core::MeteringMode::CentreWeighted, controls::MeteringCentreWeighted));
static_assert(sameNumber(core::MeteringMode::Spot, controls::MeteringSpot));
static_assert(sameNumber(core::MeteringMode::Matrix, controls::MeteringMatrix));
static_assert(sameNumber(core::MeteringMode::Custom, controls::MeteringCustom));

static_assert(sameNumber(core::ConstraintMode::Normal, controls::ConstraintNormal));
static_assert(sameNumber(core::ConstraintMode::Highlight, controls::ConstraintHighlight));
static_assert(sameNumber(core::ConstraintMode::Shadows, controls::ConstraintShadows));
static_assert(sameNumber(core::ConstraintMode::Custom, controls::ConstraintCustom));

static_assert(sameNumber(core::ExposureMode::Normal, controls::ExposureNormal));
static_assert(sameNumber(core::ExposureMode::Short, controls::ExposureShort));
static_assert(sameNumber(core::ExposureMode::Long, controls::ExposureLong));
static_assert(sameNumber(core::ExposureMode::Custom, controls::ExposureCustom));

static_assert(sameNumber(core::FlickerMode::Off, controls::FlickerOff));
static_assert(sameNumber(core::FlickerMode::Manual, controls::FlickerManual));
static_assert(sameNumber(core::FlickerMode::Auto, controls::FlickerAuto));

static_assert(sameNumber(core::AeState::Idle, controls::AeStateIdle));
static_assert(sameNumber(core::AeState::Searching, controls::AeStateSearching));
static_assert(sameNumber(core::AeState::Converged, controls::AeStateConverged));

static_assert(sameNumber(core::HdrMode::Off, controls::HdrModeOff));
static_assert(sameNumber(core::HdrMode::Unmerged, controls::HdrModeMultiExposureUnmerged));

static_assert(sameNumber(core::HdrChannel::None, controls::HdrChannelNone));
static_assert(sameNumber(core::HdrChannel::Short, controls::HdrChannelShort));
static_assert(sameNumber(core::HdrChannel::Long, controls::HdrChannelLong));

static_assert(sameNumber(core::AwbMode::Auto, controls::AwbAuto));
static_assert(sameNumber(core::AwbMode::Incandescent, controls::AwbIncandescent));
static_assert(sameNumber(core::AwbMode::Tungsten, controls::AwbTungsten));
static_assert(sameNumber(core::AwbMode::Fluorescent, controls::AwbFluorescent));
static_assert(sameNumber(core::AwbMode::Indoor, controls::AwbIndoor));
static_assert(sameNumber(core::AwbMode::Daylight, controls::AwbDaylight));
static_assert(sameNumber(core::AwbMode::Cloudy, controls::AwbCloudy));
static_assert(sameNumber(core::AwbMode::Custom, controls::AwbCustom));

static_assert(sameNumber(core::AwbState::Inactive, controls::draft::AwbStateInactive));
static_assert(sameNumber(core::AwbState::Searching, controls::draft::AwbStateSearching));
static_assert(sameNumber(core::AwbState::Converged, controls::draft::AwbConverged));

static_assert(sameNumber(core::AfMode::Manual, controls::AfModeManual));
static_assert(sameNumber(core::AfMode::Auto, controls::AfModeAuto));
static_assert(sameNumber(core::AfMode::Continuous, controls::AfModeContinuous));

static_assert(sameNumber(core::AfRange::Normal, controls::AfRangeNormal));
static_assert(sameNumber(core::AfRange::Macro, controls::AfRangeMacro));
static_assert(sameNumber(core::AfRange::Full, controls::AfRangeFull));

static_assert(sameNumber(core::AfSpeed::Normal, controls::AfSpeedNormal));
static_assert(sameNumber(core::AfSpeed::Fast, controls::AfSpeedFast));

static_assert(sameNumber(core::AfMetering::Auto, controls::AfMeteringAuto));
static_assert(sameNumber(core::AfMetering::Windows, controls::AfMeteringWindows));

static_assert(sameNumber(core::AfTrigger::Start, controls::AfTriggerStart));
static_assert(sameNumber(core::AfTrigger::Cancel, controls::AfTriggerCancel));

static_assert(sameNumber(core::AfPause::Immediate, controls::AfPauseImmediate));
static_assert(sameNumber(core::AfPause::Deferred, controls::AfPauseDeferred));
static_assert(sameNumber(core::AfPause::Resume, controls::AfPauseResume));

static_assert(sameNumber(core::AfState::Idle, controls::AfStateIdle));
static_assert(sameNumber(core::AfState::Scanning, controls::AfStateScanning));
static_assert(sameNumber(core::AfState::Focused, controls::AfStateFocused));
static_assert(sameNumber(core::AfState::Failed, controls::AfStateFailed));

static_assert(sameNumber(core::AfPauseState::Running, controls::AfPauseStateRunning));
static_assert(sameNumber(core::AfPauseState::Pausing, controls::AfPauseStatePausing));
static_assert(sameNumber(core::AfPauseState::Paused, controls::AfPauseStatePaused));

static_assert(sameNumber(core::WdrMode::Off, controls::WdrOff));
static_assert(sameNumber(core::WdrMode::Linear, controls::WdrLinear));
static_assert(sameNumber(core::WdrMode::Power, controls::WdrPower));
static_assert(sameNumber(core::WdrMode::Exponential, controls::WdrExponential));
static_assert(sameNumber(core::WdrMode::Equalisation, controls::WdrHistogramEqualization));

static_assert(sameNumber(core::NoiseReduction::Off, controls::draft::NoiseReductionModeOff));
static_assert(sameNumber(core::NoiseReduction::Fast, controls::draft::NoiseReductionModeFast));
static_assert(sameNumber(core::NoiseReduction::HighQuality, controls::draft::NoiseReductionModeHighQuality));
static_assert(sameNumber(core::NoiseReduction::Minimal, controls::draft::NoiseReductionModeMinimal));

/* These are cast from a flag that says "manual". */
static_assert(sameNumber(false, controls::ExposureTimeModeAuto) && sameNumber(true, controls::ExposureTimeModeManual));
static_assert(sameNumber(false, controls::AnalogueGainModeAuto) && sameNumber(true, controls::AnalogueGainModeManual));

/* Sensor files list the test patterns in this order. */
static_assert(controls::draft::TestPatternModeOff == 0);
static_assert(controls::draft::TestPatternModeSolidColor == 1);
static_assert(controls::draft::TestPatternModeColorBars == 2);
static_assert(controls::draft::TestPatternModeColorBarsFadeToGray == 3);
static_assert(controls::draft::TestPatternModePn9 == 4);

} /* namespace libcamera::ipa::acamera */
