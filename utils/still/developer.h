/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * From a raw frame to a picture, on the CPU
 */

#pragma once

#include <optional>

#include "c55/settings.h"
#include "imageio/mosaic.h"
#include "imageio/photograph.h"
#include "still/calibration.h"

namespace acamera::still {

struct Recipe {
	/** Each is otherwise as the frame was shot. A frame with no white balance gets one anyway. */
	bool findExposure = false;
	bool findWhiteBalance = false;

	core::WdrMode tone = core::WdrMode::Off;
	core::NoiseReduction noiseReduction = core::NoiseReduction::HighQuality;
	double sharpness = 1.0;
	/** The part of white balance that is in the samples already. */
	core::Chroma sensorBalance;
};

/** The first pass: gathers the frame's statistics, and decides from them as the IPA would. */
c55::IspSettings measure(const imageio::Mosaic &raw, const core::Tuning &tuning, const Recipe &recipe);

/** The second pass. The picture is upright. A `size` that is not empty crops to its shape and scales down. */
imageio::Photograph render(const imageio::Mosaic &raw, const c55::IspSettings &settings, softisp::Size size = {});

/** Above black, as a share of the range. */
double meanLevel(const imageio::Mosaic &raw);

} /* namespace acamera::still */
