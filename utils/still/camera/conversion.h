/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * From a camera's frame to a picture
 */

#pragma once

#include "imageio/mosaic.h"
#include "imageio/photograph.h"
#include "still/calibration.h"
#include "still/camera/frame_source.h"
#include "still/developer.h"

namespace acamera::still {

bool isRaw(const Pixels &pixels);

/** Of a sample of the pixels. */
double clippedShare(const Pixels &pixels);

/** Upright, and in sRGB whatever the colour space was. It has no Exif. */
imageio::Photograph toPhotograph(const Pixels &pixels);

/** Of the frame as the ISP would have finished it. */
imageio::Exif exifOf(const Frame &frame, const std::string &model, const Calibration &calibration);

/** A raw frame with all that acted on it, or would have in the ISP. */
struct Negative {
	Negative(const Frame &frame, const imageio::Exif &exif, const Calibration &calibration);

	imageio::Mosaic mosaic;
	Recipe recipe;
};

} /* namespace acamera::still */
