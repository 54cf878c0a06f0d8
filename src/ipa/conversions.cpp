/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The handler's messages in the core's form, and back
 */

#include "ipa/conversions.h"

#include "c55/hardware.h"

namespace libcamera::ipa::acamera {

namespace {

/* Either type into the other. A member that only one of them has fails to compile. */
template<typename To, typename From> To convertCodes(const From &from)
{
	const auto &[lines, gain, digitalGain, vblank, testPattern, conversionGain, red, blue] = from;

	return { .exposureLines = lines,
		 .gainCode = gain,
		 .digitalGainCode = digitalGain,
		 .vblankLines = vblank,
		 .testPatternCode = testPattern,
		 .conversionGainCode = conversionGain,
		 .redCode = red,
		 .blueCode = blue };
}

} /* namespace */

core::SensorMode toCore(const SensorMode &mode)
{
	const Rectangle &crop = mode.analogCrop;

	return {
		.size = { mode.size.width, mode.size.height },
		.activeArea = { mode.activeArea.width, mode.activeArea.height },
		.analogCrop = { crop.x, crop.y, crop.width, crop.height },
		.ispWidth = mode.ispWidth,
		.hflip = mode.hflip,
		.vflip = mode.vflip,
		.pixelRate = mode.pixelRate,
		.lineLength = mode.lineLength,
		.minVblank = mode.minVblank,
		.maxVblank = mode.maxVblank,
		.minExposureLines = mode.minExposureLines,
		.exposureMarginLines = mode.exposureMarginLines,
		.minGainCode = mode.minGainCode,
		.maxGainCode = mode.maxGainCode,
		.unityDigitalGainCode = mode.unityDigitalGainCode,
		.maxDigitalGainCode = mode.maxDigitalGainCode,
	};
}

core::FrameRecord toCore(const FrameRecord &record)
{
	using std::chrono::nanoseconds;

	core::FrameRecord converted{ record.sequence, nanoseconds(record.timestampNs),
				     convertCodes<core::SensorCodes>(record.sensor), record.contextId };

	converted.lensMoves.reserve(record.lensMoves.size());
	for (const LensMove &move : record.lensMoves)
		converted.lensMoves.push_back({ nanoseconds(move.timeNs), move.code });
	if (record.hasTemperature)
		converted.temperatureCode = record.temperatureCode;

	return converted;
}

core::TuningAids toCore(const Overrides &overrides)
{
	const core::Bypass bypass{
		.blackLevel = overrides.bypasses("black-level"),
		.digitalGain = overrides.bypasses("digital-gain"),
		.whiteBalance = overrides.bypasses("white-balance"),
		.shading = overrides.bypasses("shading"),
		.matrix = overrides.bypasses("matrix"),
		.toneCurve = overrides.bypasses("iridix"),
		.gamma = overrides.bypasses("gamma"),
		.defect = overrides.bypasses("defect"),
		.spatialDenoise = overrides.bypasses("sinter"),
		.temporalDenoise = overrides.bypasses("temper"),
		.chromaDenoise = overrides.bypasses("cnr"),
		.sharpen = overrides.bypasses("sharpen"),
	};

	return { overrides.frozen, bypass };
}

core::CoarseState toCore(const Format1State &state)
{
	using core::Seconds;

	/* It was reckoned in the C55's raw codes. */
	const double floorRate = state.focusFloor / (1 << ::acamera::c55::kRawBits);
	const double convergence = state.firstConvergenceSeconds;

	return {
		.exposure = { .time = Seconds(state.timeSeconds),
			      .analogueGain = state.analogueGain,
			      .ispGain = state.digitalGain },
		.drcGain = state.drcGain,
		.light = { state.red, state.blue },
		.focus = { state.dioptres, static_cast<core::AfState>(state.focusState & 3), state.focusPeak,
			   floorRate },
		.hdrRatioStops = state.hdrRatioStops,
		.firstConvergence = convergence >= 0 ? std::optional(Seconds(convergence)) : std::nullopt,
	};
}

SensorSettings toMessage(const core::SensorCodes &codes)
{
	return convertCodes<SensorSettings>(codes);
}

} /* namespace libcamera::ipa::acamera */
