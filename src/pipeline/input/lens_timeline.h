/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * When the lens is moved, and when it was
 */

#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <vector>

#include "pipeline/input/sensor_timeline.h"

namespace libcamera::acamera {

/**
 * \brief When the lens should move, and when it did
 *
 * A lens has no shadow registers: it moves at once, and smears any row that is being
 * exposed. So it is moved just after a frame has been read out.
 */
class LensTimeline
{
public:
	void want(FrameNumber from, int32_t code);
	/* What to write now that a frame has ended. Each frame gives one answer. */
	std::optional<int32_t> due(FrameNumber ended, const SensorTimeline &sensor);
	void moved(Timestamp time, int32_t code);

	/* The last few moves before a time, oldest first. */
	std::vector<ipc::LensMove> movesBefore(Timestamp readout, Timestamp exposure) const;

private:
	std::map<FrameNumber, int32_t> wanted_;
	std::deque<ipc::LensMove> moves_;
	FrameNumber lastEnded_ = -1;
};

} /* namespace libcamera::acamera */
