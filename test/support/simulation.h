/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Run a program under acamera-sim
 */

#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "common/temporary_folder.h"
#include "config/document.h"

namespace acamera::rig {

/* Empty if it cannot be read. */
std::string readAll(const std::filesystem::path &file);

using tools::TemporaryFolder;

struct Outcome {
	int status = -1; /* As a shell gives it. */
	std::string output;
	std::string errors;
};

using Environment = std::map<std::string, std::string>;

Outcome runProgram(const std::vector<std::string> &command, const Environment &extra = {});

/* In acamera-sim, or under test/kernel/run on the real driver. */
struct Simulation {
	/* COMMAND finds the truth through Truth::load(). */
	Outcome run(const std::vector<std::string> &command) const;

	std::string sensor = "ideal";
	std::string scene = "chart: colorchecker"; /* The text of a scene file; empty for the demo. */
	std::vector<std::string> options{}; /* The clock is fast unless these say otherwise. */
	std::string tuning{}; /* The text of a tuning file, in place of the sensor's. */
	std::string sensorFile{}; /* The same for the sensor file. */
	std::map<std::string, std::string> files{}; /* By name, to be put beside the scene file. */
	Environment environment{};
	bool peer = false; /* libcamera's own handler and IPA instead of ours. */
	bool alwaysSimulated = false;
};

/* What really acted on each frame of the simulation that this process runs in. */
class Truth
{
public:
	struct Frame {
		double operator[](std::string_view key) const;
		std::vector<double> list(std::string_view key) const;
		/* Time times all gains. */
		double exposureUs() const;

		config::Node node;
	};

	static Truth load();

	const std::vector<Frame> &frames() const { return frames_; }
	/* The frame that started within a millisecond of a SensorTimestamp. */
	const Frame *at(int64_t timestampNs) const;

private:
	std::vector<Frame> frames_;
};

bool insideSimulation();

} /* namespace acamera::rig */
