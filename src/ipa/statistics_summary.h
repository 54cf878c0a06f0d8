/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Statistics in the form that plug-ins and acamera-ctl get
 */

#pragma once

#include <vector>

#include "ipa/core/controller.h"

namespace libcamera::ipa::acamera {

namespace core = ::acamera::core;

/** \brief The statistics that the algorithms last went by */
struct Measurement {
	core::Statistics statistics;
	core::StatisticsOrigin origin;
};

/** \brief The members are those of acamera_statistics, whose zones are all of one grid. */
struct StatisticsSummary {
	StatisticsSummary(const Measurement &measurement, const core::StatisticsLayout &layout);

	std::vector<double> histogram;
	std::vector<double> iridixHistogram; /**< All 0 unless auto-level is on */
	std::vector<double> lumaMean;
	std::vector<double> lumaVariance;
	std::vector<double> countedShare;
	std::vector<double> red;
	std::vector<double> blue;
	std::vector<double> contrast;
};

} /* namespace libcamera::ipa::acamera */
