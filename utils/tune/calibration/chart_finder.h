/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Find a ColorChecker in a raw frame
 */

#pragma once

#include <optional>

#include "imageio/colorchecker.h"
#include "tune/calibration/blobs.h"

namespace acamera::tune::calibration {

struct Patch {
	Point centre;
	Levels levels;
	bool clipped;
};

/** From dark skin to black. */
using Chart = std::array<Patch, imageio::kChartPatches>;

/** It may be turned, mirrored or seen at an angle. Its patches must be some 16 pixels wide. */
std::optional<Chart> findChart(const Quads &quads);

} /* namespace acamera::tune::calibration */
