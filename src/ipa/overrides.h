/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Freezing the algorithms, and bypassing blocks
 */

#pragma once

#include "ipa/controller.h"

namespace libcamera::ipa::acamera {

/* Exposure and white balance become manual with no values, and so hold. */
Settings frozen(Settings settings);

/* The blocks that statistics are judged against, and metadata tells of. */
void bypass(const Overrides &overrides, Plan &plan);
/* The others. */
void bypass(const Overrides &overrides, c55::IspSettings &isp);

} /* namespace libcamera::ipa::acamera */
