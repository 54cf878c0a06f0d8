/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What the processes below this one are doing
 */

#pragma once

#include <chrono>
#include <sys/types.h>
#include <vector>

namespace acamera::sim {

std::vector<pid_t> descendants();

/* True if there was a moment during the call when every thread of every descendant slept. */
bool descendantsAsleep();

/* Of the descendants that are still alive. */
std::chrono::nanoseconds descendantsCpuTime();

} /* namespace acamera::sim */
