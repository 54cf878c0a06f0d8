/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Edge-directed demosaicing
 */

#pragma once

#include <memory>

#include "softisp/stage.h"

namespace acamera::softisp {

/* How far above and below itself a demosaiced row reads the mosaic. */
inline constexpr int kDemosaicReach = 6;

std::unique_ptr<RgbStage> makeDemosaic(LinePool &pool, BayerStage &mosaic, BayerOrder order, unsigned int depth);

} /* namespace acamera::softisp */
