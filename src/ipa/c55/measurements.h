/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The C55's statistics in the core's form
 */

#pragma once

#include "c55/settings.h"
#include "c55/statistics.h"
#include "ipa/core/common/configuration.h"

namespace acamera::c55 {

/** \brief What the core needs to know of a C55 under this driver */
core::IspInfo ispInfo(const Driver &driver);

/** \brief The set-up of the five-bin histograms, as ispInfo() gives it */
FiveBinConfig fiveBinConfig(const Driver &driver);

/**
 * \brief Convert one buffer. A histogram that counts far more pixels than there are comes out empty.
 * \param framePixels The pixels of the ISP's frame, with any padding
 * \param[out] converted Its memory is used again
 */
void convertStatistics(const Statistics &statistics, double framePixels, core::Statistics &converted);

} /* namespace acamera::c55 */
