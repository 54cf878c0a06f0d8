/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * How quickly the simulated camera finds focus
 */

#pragma once

#include "benchmark.h"

namespace acamera::bench {

/** \brief The af benchmark without --data */
Result measureAfInClosedLoop(const Options &options);

} /* namespace acamera::bench */
