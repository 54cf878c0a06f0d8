/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The camera's options, checked against each other
 */

#pragma once

#include <optional>
#include <vector>

#include "still/camera/config.h"

namespace acamera::still {

/** \brief The options as they were given. Each list has one value for all frames, or one for each. */
struct Options {
	/** Throws for options that do not fit the mode, or each other. */
	CaptureConfig resolve() const;

	CaptureConfig config;
	std::optional<unsigned int> count;
	std::optional<double> intervalMs;
	std::optional<unsigned int> ring;
	std::optional<double> rollbackMs;
	std::vector<double> factors;
	std::vector<double> timesUs;
	std::vector<double> gains;
	std::vector<double> sharpness;
	std::vector<NoiseReduction> noiseReduction;
	double timeoutMs = Milliseconds(config.settleTimeout).count();
	double delayMs = 0;
};

} /* namespace acamera::still */
