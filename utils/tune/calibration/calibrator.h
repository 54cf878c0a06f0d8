/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Make a tuning from the shots of one sensor
 */

#pragma once

#include <ostream>

#include "ipa/core/tuning.h"
#include "tune/calibration/fits.h"
#include "tune/calibration/options.h"

namespace acamera::tune::calibration {

/** Replaces in `tuning` what the shots can tell, and reports each result with its residual. */
void calibrate(const std::vector<Shot> &shots, const CalibrationOptions &options, core::Tuning &tuning,
	       std::ostream &report);

} /* namespace acamera::tune::calibration */
