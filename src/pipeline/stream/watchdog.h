/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Notice a stream that has stalled
 */

#pragma once

#include <libcamera/base/timer.h>

#include "pipeline/common.h"

namespace libcamera::acamera {

class SensorTimeline;

/** \brief Notices both kinds of stall: no frame starts, or frames start and yield no buffer */
class Watchdog : private Timer
{
public:
	/* Beyond the frames' own durations. */
	static std::chrono::milliseconds longestSilence();

	/* Requests are waiting, and `frame` is the newest that the ISP has started. */
	void watch(FrameNumber frame, const SensorTimeline &timeline);
	/* None is waiting. A stream that is given no request may rest for ever. */
	void rest();

	void bufferReturned() { framesWithoutBuffer_ = 0; }
	bool buffersStalled() const;

	using Timer::timeout;

private:
	FrameNumber lastWatched_ = -1;
	unsigned int framesWithoutBuffer_ = 0;
};

} /* namespace libcamera::acamera */
