/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What calibration shots cannot tell
 */

#pragma once

#include <optional>

namespace acamera::tune::calibration {

struct CalibrationOptions {
	std::optional<double> blackLevel; /* In the files' codes. */
	unsigned int binning = 1;
};

} /* namespace acamera::tune::calibration */
