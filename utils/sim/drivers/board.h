/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The whole simulated machine: sensors, drivers and their wiring
 */

#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <ostream>
#include <string>
#include <vector>

#include "drivers/cru.h"
#include "drivers/ivc.h"
#include "drivers/mali_c55.h"
#include "drivers/sensor_subdev.h"

namespace acamera::sim {

/* The RZ/V2H has four capture units. */
inline constexpr std::size_t kMaxSensors = 4;

enum class Topology : uint8_t {
	Inline,
	Memory,
};

struct BoardSetup {
	std::vector<SensorSetup> sensors;
	Topology topology = Topology::Inline;
	IspOptions isp;
	bool streamsApi = true;
	uint64_t seed = 0;
};

class Board
{
public:
	/* `truth` may be null. It throws a base::Error that names the scene's file and the cause. */
	static std::unique_ptr<Board> create(const BoardSetup &setup, std::ostream *truth);
	/* Every file must have been closed. */
	~Board();

	Timeline &timeline() { return timeline_; }
	TruthLog &truth() { return truth_; }
	Faults &faults() { return kernel_.faults; }
	const NodeTable &nodes() const { return kernel_.nodes; }

	/* Frames are running, and the client has left them nowhere to go, or is waiting for ones that will not come. */
	bool starved() const;

private:
	struct Camera {
		Camera(Kernel &kernel, std::unique_ptr<Sensor> hardware, unsigned int i2cBus);

		std::unique_ptr<Sensor> sensor;
		SensorSubdev subdev;
		std::unique_ptr<LensSubdev> lens;
	};

	Board(const BoardSetup &setup, std::ostream *truth);

	void wireInline();
	void wireThroughMemory();

	Timeline timeline_;
	TruthLog truth_;
	Kernel kernel_;
	MaliC55 isp_;
	std::deque<Camera> cameras_;

	std::unique_ptr<Bridge> receiver_;

	std::deque<Cru> crus_;
	std::unique_ptr<IvcBlock> ivcBlock_;
	std::unique_ptr<IvcNode> ivcNode_;
};

} /* namespace acamera::sim */
