/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What the ISP has been given for each of its frames
 */

#include "pipeline/isp/frame_log.h"

#include <algorithm>

namespace libcamera::acamera {

void FrameLog::settingsQueued(const Range &from, const Settings &settings)
{
	queued_[from.latest] = settings;
	if (from.earliest != from.latest)
		races_.push_back(from);
}

void FrameLog::frameStarted(FrameNumber sensorFrame, Timestamp ispStart)
{
	current_++;

	/* With nothing queued for it, a frame keeps the settings of the one before. */
	if (const auto node = queued_.extract(current_))
		active_ = node.mapped();

	frames_[current_] = { sensorFrame, ispStart, active_ };
}

const FrameLog::Frame *FrameLog::find(FrameNumber frame) const
{
	const auto found = frames_.find(frame);

	return found == frames_.end() ? nullptr : &found->second;
}

bool FrameLog::isCertain(FrameNumber frame) const
{
	return std::ranges::none_of(races_,
				    [=](const Range &race) { return race.earliest <= frame && frame < race.latest; });
}

FrameNumber FrameLog::startedNear(Timestamp time) const
{
	const auto nearest = std::min_element(frames_.begin(), frames_.end(), [&](auto &a, auto &b) {
		return std::chrono::abs(a.second.ispStart - time) < std::chrono::abs(b.second.ispStart - time);
	});

	return nearest == frames_.end() ? -1 : nearest->first;
}

void FrameLog::forgetBefore(FrameNumber frame)
{
	frames_.erase(frames_.begin(), frames_.lower_bound(frame));
	std::erase_if(races_, [=](const Range &race) { return race.latest <= frame; });
}

} /* namespace libcamera::acamera */
