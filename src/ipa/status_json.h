/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The algorithms' status and statistics, as lines of JSON
 */

#pragma once

#include <string>

#include "ipa/controller.h"

namespace libcamera::ipa::acamera {

std::string statusJson(const FrameReport &report, const Overrides &overrides);
std::string statisticsJson(const Sighting &sighting);

} /* namespace libcamera::ipa::acamera */
