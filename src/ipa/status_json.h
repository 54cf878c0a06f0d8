/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The algorithms' status and statistics, as lines of JSON
 */

#pragma once

#include <string>

#include "ipa/statistics_summary.h"
#include "ipc/messages.h"

namespace libcamera::ipa::acamera {

std::string statusJson(const core::FrameReport &report, const Overrides &overrides);
std::string statisticsJson(const Measurement &measurement, const core::StatisticsLayout &layout);

} /* namespace libcamera::ipa::acamera */
