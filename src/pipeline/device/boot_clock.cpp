/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The boot clock, by which the kernel stamps buffers
 */

#include "pipeline/device/boot_clock.h"

#include <algorithm>
#include <ctime>

namespace libcamera::acamera {

namespace {

std::chrono::nanoseconds readClock(clockid_t clock)
{
	timespec time;
	clock_gettime(clock, &time);

	return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
}

} /* namespace */

std::chrono::nanoseconds readBootClock()
{
	return readClock(CLOCK_BOOTTIME);
}

std::chrono::nanoseconds measureBootClockAhead()
{
	/* Time that passes between the two readings only makes the result too small. */
	std::chrono::nanoseconds ahead{};
	for (unsigned int attempt = 0; attempt < 3; attempt++) {
		const std::chrono::nanoseconds boot = readBootClock();
		ahead = std::max(ahead, boot - readClock(CLOCK_MONOTONIC));
	}

	return ahead;
}

} /* namespace libcamera::acamera */
