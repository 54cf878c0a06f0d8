/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The ISP's frame-start events
 */

#include "pipeline/device/frame_starts.h"

#include <cstring>
#include <fcntl.h>

#include <linux/videodev2.h>

namespace libcamera::acamera {

FrameStarts::FrameStarts(const std::string &deviceNode) : V4L2Device(deviceNode)
{
}

FrameStarts::~FrameStarts() = default;

int FrameStarts::subscribe()
{
	int ret = open(O_RDWR | O_NONBLOCK);
	if (ret)
		return ret;

	v4l2_event_subscription subscription{};
	subscription.type = V4L2_EVENT_FRAME_SYNC;

	ret = ioctl(VIDIOC_SUBSCRIBE_EVENT, &subscription);
	if (ret) {
		LOG(Acamera, Error) << "Cannot subscribe to frame starts: " << strerror(-ret);
		return ret;
	}

	notifier_ = std::make_unique<EventNotifier>(fd(), EventNotifier::Exception);
	notifier_->activated.connect(this, [this] { pending.emit(); });

	return 0;
}

void FrameStarts::unsubscribe()
{
	/* Not destroyed, since this may be called from its own signal. */
	if (notifier_)
		notifier_->setEnabled(false);
}

std::optional<FrameStarts::Event> FrameStarts::take()
{
	v4l2_event event{};

	const int ret = ioctl(VIDIOC_DQEVENT, &event);
	if (ret) {
		gone_ |= ret == -ENODEV;
		return std::nullopt;
	}

	return Event{ event.sequence,
		      std::chrono::seconds(event.timestamp.tv_sec) + Timestamp(event.timestamp.tv_nsec) };
}

std::string FrameStarts::logPrefix() const
{
	return deviceNode();
}

} /* namespace libcamera::acamera */
