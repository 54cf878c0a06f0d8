/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The peak finder on real focus sweeps
 */

#pragma once

#include "benchmark.h"

namespace acamera::bench {

/** \brief The af benchmark with --data */
Result measureAfOnSweeps(const Options &options);

} /* namespace acamera::bench */
