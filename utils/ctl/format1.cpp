/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What recordings in format 1 do not say of themselves
 */

#include "ctl/format1.h"

#include <sstream>

namespace acamera::ctl {

namespace {

/* The names of controls whose ids follow each other. */
struct ControlRun {
	uint32_t firstId;
	const char *names;
};

/* The ids of libcamera 0.7.2. This table must never change. */
constexpr ControlRun kControls[] = {
	{ 1, "AeEnable AeState AeMeteringMode AeConstraintMode AeExposureMode ExposureValue ExposureTime "
	     "ExposureTimeMode AnalogueGain AnalogueGainMode AeFlickerMode AeFlickerPeriod AeFlickerDetected "
	     "Brightness Contrast Lux AwbEnable AwbMode AwbLocked ColourGains ColourTemperature Saturation "
	     "SensorBlackLevels Sharpness FocusFoM ColourCorrectionMatrix ScalerCrop DigitalGain FrameDuration "
	     "FrameDurationLimits SensorTemperature SensorTimestamp AfMode AfRange AfSpeed AfMetering AfWindows "
	     "AfTrigger AfPause LensPosition AfState AfPauseState HdrMode HdrChannel Gamma DebugMetadataEnable "
	     "FrameWallClock WdrMode WdrStrength WdrMaxBrightPixels LensDewarpEnable LensShadingCorrectionEnable "
	     "Hue" },
	{ 10001, "AePrecaptureTrigger NoiseReductionMode ColorCorrectionAberrationMode AwbState "
		 "SensorRollingShutterSkew LensShadingMapMode PipelineDepth MaxLatency TestPatternMode FaceDetectMode "
		 "FaceDetectFaceRectangles FaceDetectFaceScores FaceDetectFaceLandmarks FaceDetectFaceIds" },
	{ 20001, "StatsOutputEnable Bcm2835StatsOutput ScalerCrops PispStatsOutput SyncMode SyncReady SyncTimer "
		 "SyncFrames ControlListSequence" },
};

} /* namespace */

libcamera::ipa::acamera::RecordingInfo format1Info()
{
	libcamera::ipa::acamera::RecordingInfo info{ "0.1.0", "v0.7.2", {} };

	for (const ControlRun &run : kControls) {
		std::istringstream names(run.names);
		uint32_t id = run.firstId;

		for (std::string name; names >> name;)
			info.controls.push_back({ id++, name });
	}

	return info;
}

} /* namespace acamera::ctl */
