/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What the ISP has been given for each of its frames
 */

#pragma once

#include <cstdint>
#include <map>
#include <optional>

#include <libcamera/geometry.h>

#include "pipeline/common.h"

namespace libcamera::acamera {

/* ISP frames are numbered apart from the sensor's, which also count those lost on the way. */
class FrameLog
{
public:
	struct Settings {
		uint32_t contextId = 0;
		Rectangle scalerCrop;
	};

	struct Frame {
		FrameNumber sensorFrame = 0;
		Timestamp sensorStart{};
		Timestamp ispStart{};
		Settings settings;
	};

	/* The last frame to have started, or -1. */
	FrameNumber current() const { return current_; }

	void settingsQueued(FrameNumber from, const Settings &settings);
	void frameStarted(FrameNumber sensorFrame, Timestamp sensorStart, Timestamp ispStart);

	const Frame *find(FrameNumber frame) const;
	/* The frame whose start is nearest to a time. */
	FrameNumber startedNear(Timestamp time) const;
	void forgetBefore(FrameNumber frame);

private:
	FrameNumber current_ = -1;
	std::map<FrameNumber, Frame> frames_;
	std::map<FrameNumber, Settings> queued_;
	Settings active_;
};

} /* namespace libcamera::acamera */
