/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * When a subdevice's controls were written
 */

#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>

#include "libcamera/internal/v4l2_device.h"

#include "pipeline/common.h"

namespace libcamera::acamera {

/**
 * \brief Tells when each write to a control reached the device
 *
 * The kernel raises an event once the driver has written a new value, and stamps it by the clock that stamps frames.
 * So the time is right however long this thread was kept from running before or after its ioctl.
 */
class ControlEvents : private V4L2Device
{
public:
	explicit ControlEvents(const std::string &deviceNode);
	~ControlEvents() override;

	/** \brief Follow those of \a ids that the device has */
	void subscribe(std::span<const uint32_t> ids);

	/**
	 * \brief When the control last changed, or none if it has not since the last call
	 *
	 * Call it straight after the write. For a driver that has no events it gives the present time.
	 */
	std::optional<Timestamp> takeChange(uint32_t id);

private:
	void readEvents();
	std::string logPrefix() const override;

	bool subscribed_ = false;
	std::map<uint32_t, Timestamp> changes_;
};

} /* namespace libcamera::acamera */
