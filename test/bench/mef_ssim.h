/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The quality of an exposure fusion, by Ma, Zeng and Wang (2015)
 */

#pragma once

#include <span>

#include "support/handheld.h"

namespace acamera::bench {

/* MEF-SSIM on luma at three scales; 1 is best. The frames are aligned. */
double mefSsim(std::span<const handheld::Codes> frames, const handheld::Codes &fused);

} /* namespace acamera::bench */
