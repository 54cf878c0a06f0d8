/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * When a subdevice's controls were written
 */

#include "pipeline/device/control_events.h"

#include <algorithm>
#include <fcntl.h>

#include <linux/videodev2.h>

namespace libcamera::acamera {

namespace {

constexpr unsigned int kMaxFailedReads = 4;

} /* namespace */

ControlEvents::ControlEvents(const std::string &deviceNode) : V4L2Device(deviceNode)
{
}

ControlEvents::~ControlEvents() = default;

void ControlEvents::subscribe(std::span<const uint32_t> ids)
{
	const auto subscribeTo = [&](uint32_t id) {
		v4l2_event_subscription subscription{};
		subscription.type = V4L2_EVENT_CTRL;
		subscription.id = id;

		return !controls().count(id) || !ioctl(VIDIOC_SUBSCRIBE_EVENT, &subscription);
	};

	subscribed_ = (isOpen() || !open(O_RDWR | O_NONBLOCK)) && std::ranges::all_of(ids, subscribeTo);
	if (!subscribed_)
		LOG(Acamera, Info) << deviceNode() << " has no control events, so writes are timed as they return";
}

void ControlEvents::read()
{
	changes_.clear();

	for (unsigned int failures = 0; subscribed_ && failures < kMaxFailedReads;) {
		v4l2_event event{};

		const int ret = ioctl(VIDIOC_DQEVENT, &event);
		if (ret == -ENOENT)
			return;
		if (ret) {
			failures++;
			continue;
		}

		if (event.u.ctrl.changes & V4L2_EVENT_CTRL_CH_VALUE)
			changes_[event.id] =
				std::chrono::seconds(event.timestamp.tv_sec) + Timestamp(event.timestamp.tv_nsec);
		if (!event.pending)
			return;
	}
}

std::optional<Timestamp> ControlEvents::changedAt(uint32_t id) const
{
	if (!subscribed_)
		return std::chrono::steady_clock::now().time_since_epoch();

	const auto change = changes_.find(id);
	return change != changes_.end() ? std::optional(change->second) : std::nullopt;
}

std::string ControlEvents::logPrefix() const
{
	return deviceNode();
}

} /* namespace libcamera::acamera */
