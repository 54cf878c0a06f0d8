/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * One buffer of statistics, in physical units
 */

#pragma once

#include <vector>

#include "c55/extension.h"
#include "c55/statistics.h"
#include "ipa/algorithms/frame.h"

namespace libcamera::ipa::acamera {

/* What the algorithms last went by. */
struct Sighting {
	c55::Statistics statistics;
	Frame histogramFrame;
	Frame zoneFrame;
	double histogramDioptres = 0.0;
	double zoneDioptres = 0.0;
	double zonePixels = 1.0;
	c55::FiveBinConfig fiveBin{};
};

/* The members are those of acamera_statistics. */
struct Observation {
	explicit Observation(const Sighting &sighting);

	std::vector<double> histogram;
	std::vector<double> iridixHistogram; /* All 0 unless auto-level is on. */
	std::vector<double> lumaMean;
	std::vector<double> lumaVariance;
	std::vector<double> countedShare;
	std::vector<double> red;
	std::vector<double> blue;
	std::vector<double> contrast;
};

/* False for a buffer that is empty, or counts far more pixels than the frame has. */
bool plausible(const c55::Statistics &statistics, double framePixels, bool withZones);

} /* namespace libcamera::ipa::acamera */
