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

	/** \brief Take the events of the writes that were just made, and forget earlier ones */
	void read();
	/** \brief When a control changed, or none if read() found no change. With no events it is the present time. */
	std::optional<Timestamp> changedAt(uint32_t id) const;

private:
	std::string logPrefix() const override;

	bool subscribed_ = false;
	std::map<uint32_t, Timestamp> changes_;
};

} /* namespace libcamera::acamera */
