/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The boot clock, by which the kernel stamps buffers
 */

#pragma once

#include <chrono>

namespace libcamera::acamera {

std::chrono::nanoseconds readBootClock();

/* Events are stamped by the monotonic clock, which falls behind in suspend. */
std::chrono::nanoseconds measureBootClockAhead();

} /* namespace libcamera::acamera */
