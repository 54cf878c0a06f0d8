/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The ISP's frame-start events
 */

#pragma once

#include <memory>
#include <optional>
#include <string>

#include <libcamera/base/event_notifier.h>
#include <libcamera/base/signal.h>

#include "libcamera/internal/v4l2_device.h"

#include "pipeline/common.h"

namespace libcamera::acamera {

/**
 * \brief The ISP's frame-start events
 *
 * V4L2Device::frameStart carries only the driver's frame number, which counts
 * finished buffers. The event's own serial number counts frames, even those
 * whose events were overwritten before we looked.
 */
class FrameStarts : private V4L2Device
{
public:
	struct Event {
		FrameNumber frame;
		Timestamp time;
	};

	explicit FrameStarts(const std::string &deviceNode);
	~FrameStarts() override;

	/* Serial numbers belong to the open file, so each stream needs a new object. */
	int subscribe();
	void unsubscribe();
	std::optional<Event> take();

	bool gone() const { return gone_; }

	Signal<> pending;

private:
	std::string logPrefix() const override;

	std::unique_ptr<EventNotifier> notifier_;
	bool gone_ = false;
};

} /* namespace libcamera::acamera */
