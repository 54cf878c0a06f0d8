/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * From a raw frame to a picture, on the CPU
 */

#pragma once

#include <optional>

#include "abi/settings.h"
#include "picture/mosaic.h"
#include "picture/photograph.h"
#include "still/calibration.h"

namespace acamera::still {

struct Recipe {
	/* Each is otherwise as the frame was shot. A frame with no white balance gets one anyway. */
	bool findExposure = false;
	bool findWhiteBalance = false;

	ipa::WdrMode tone = ipa::WdrMode::Off;
	ipa::NoiseReduction noiseReduction = ipa::NoiseReduction::HighQuality;
	double sharpness = 1.0;
	/* The part of white balance that is in the samples already. */
	ipa::Chroma sensorBalance;
};

/* The first pass: gathers the frame's statistics, and decides from them as the IPA would. */
abi::IspSettings measure(const picture::Mosaic &raw, const ipa::Tuning &tuning, const Recipe &recipe);

/* The second pass. The picture is upright. A `size` that is not empty crops to its shape and scales down. */
picture::Photograph render(const picture::Mosaic &raw, const abi::IspSettings &settings, isp::Size size = {});

/* Above black, as a share of the range. */
double meanLevel(const picture::Mosaic &raw);

} /* namespace acamera::still */
