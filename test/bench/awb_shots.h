/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The error of the illuminant estimator on real shots
 */

#pragma once

#include "benchmark.h"

namespace acamera::bench {

/** \brief The awb benchmark with --data */
Result measureAwbOnShots(const Options &options);

} /* namespace acamera::bench */
