/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The control bus of the sensor and its lens
 */

#pragma once

#include <functional>
#include <map>

#include "hardware/sensor.h"

#include "soc.h"

namespace acamera::kernel {

class SensorPort : public Device
{
public:
	SensorPort(sim::Sensor &sensor, sim::FrameSink &sink);

	std::size_t read(uint32_t offset, std::span<uint8_t> bytes) override;
	void write(uint32_t offset, std::span<const uint8_t> bytes) override;

private:
	using Setter = std::function<void(sim::Sensor &sensor, int32_t value)>;

	void describeModes();
	void describeControls();
	void add(const board_control &control, Setter setter = {});

	sim::Sensor &sensor_;
	sim::FrameSink &sink_;
	board_sensor description_{};
	std::map<uint32_t, Setter> setters_;
};

} /* namespace acamera::kernel */
