/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Notice a stream that has stalled
 */

#include "pipeline/stream/watchdog.h"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include <libcamera/base/utils.h>

#include "pipeline/input/sensor_timeline.h"

namespace libcamera::acamera {

namespace {

/* More than a cold start, a sensor's bad frames and a hung IPA take together. */
constexpr unsigned int kMaxFramesWithoutBuffer = 150;

} /* namespace */

/* A sensor that is triggered from outside may need more than the default. */
std::chrono::milliseconds Watchdog::longestSilence()
{
	static const char *const kSetting = utils::secure_getenv("ACAMERA_FRAME_TIMEOUT_MS");
	static const long kMilliseconds = kSetting ? std::strtol(kSetting, nullptr, 10) : 0;

	return std::chrono::milliseconds(kMilliseconds > 0 ? std::min(kMilliseconds, 1L << 30) : 2000);
}

void Watchdog::watch(FrameNumber frame, const SensorTimeline &timeline)
{
	const bool newFrame = std::exchange(lastWatched_, frame) != frame;

	framesWithoutBuffer_ += newFrame;
	if (!newFrame && isRunning())
		return;

	const FrameNumber now = timeline.current();
	const Timestamp nextFrames = timeline.duration(now) + timeline.duration(now + 1) + timeline.duration(now + 2);

	/* libcamera lists a running timer twice if it is restarted with an earlier deadline. */
	stop();
	start(std::chrono::ceil<std::chrono::milliseconds>(longestSilence() + nextFrames));
}

void Watchdog::rest()
{
	stop();
	framesWithoutBuffer_ = 0;
}

bool Watchdog::buffersStalled() const
{
	return framesWithoutBuffer_ > kMaxFramesWithoutBuffer;
}

} /* namespace libcamera::acamera */
