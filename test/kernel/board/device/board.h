/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The devices on one bus
 */

#pragma once

#include <filesystem>
#include <map>

#include "drivers/board.h"

#include "console.h"
#include "cru.h"
#include "isp.h"
#include "ivc.h"
#include "sensor_port.h"

namespace acamera::kernel {

class Board
{
public:
	/* `truth` may be null, and `registersFolder` empty. Throws if the scene is bad. */
	Board(const sim::BoardSetup &setup, std::ostream *truth, const std::filesystem::path &registersFolder);
	~Board();

	void attach(std::shared_ptr<sim::Memory> memory) { soc_.memory = std::move(memory); }
	/* `bytes` is what a write brings, or room for what a read gives. */
	board_reply serve(const board_request &request, std::span<uint8_t> bytes);

	std::optional<int> exitStatus() const { return console_.exitStatus(); }

private:
	Soc soc_;
	sim::Faults faults_;
	std::unique_ptr<sim::Sensor> sensor_;

	Isp isp_;
	Ivc ivc_;
	Csi2Receiver receiver_;
	Cru cru_;
	SensorPort sensorPort_;
	Console console_;

	/* By their first address, the highest first. */
	std::map<uint32_t, Device *, std::greater<>> devices_;
};

} /* namespace acamera::kernel */
