/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What the ISP has been given for each of its frames
 */

#pragma once

#include <cstdint>
#include <deque>
#include <map>

#include <libcamera/geometry.h>

#include "pipeline/common.h"

namespace libcamera::acamera {

/**
 * \brief What the ISP really applied to each of its recent frames
 *
 * ISP frames are numbered apart from the sensor's, which also count those lost on the way.
 */
class FrameLog
{
public:
	struct Settings {
		uint32_t contextId = 0;
		Rectangle scalerCrop;
	};

	struct Frame {
		FrameNumber sensorFrame = 0;
		Timestamp ispStart{};
		Settings settings;
	};

	/** \brief The frames that something may have reached, if it was queued in a race with frame starts */
	struct Range {
		FrameNumber earliest;
		FrameNumber latest;
	};

	/** \brief The last frame to have started, or -1 */
	FrameNumber current() const { return current_; }

	/** \brief Note settings, which count from the latest frame of \a from, and leave the others uncertain */
	void settingsQueued(const Range &from, const Settings &settings);
	void frameStarted(FrameNumber sensorFrame, Timestamp ispStart);

	/** \brief Null if the frame has not started, or is forgotten */
	const Frame *find(FrameNumber frame) const;
	bool isCertain(FrameNumber frame) const;
	/** \brief The frame whose start is nearest to a time */
	FrameNumber startedNear(Timestamp time) const;
	void forgetBefore(FrameNumber frame);

private:
	FrameNumber current_ = -1;
	std::map<FrameNumber, Frame> frames_;
	std::map<FrameNumber, Settings> queued_;
	std::deque<Range> races_;
	Settings active_;
};

} /* namespace libcamera::acamera */
