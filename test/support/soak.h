/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Long runs with random controls and faults
 */

#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <sys/types.h>
#include <vector>

#include "support/simulation.h"

namespace acamera::rig {

/* The IPA's process, if this application has one. */
std::optional<pid_t> findWorker();

struct Usage {
	/* Of this process, and of its worker. */
	static Usage now();

	double heapKilobytes = 0.0;
	double residentKilobytes = 0.0;
	double workerKilobytes = 0.0;
	double descriptors = 0.0;
};

struct SoakResult {
	/* Once all has been tried a few times, and at the end. */
	Usage early;
	Usage late;

	unsigned int good = 0;
	unsigned int failed = 0;
	unsigned int cancelled = 0;
	double longestStopMs = 0.0;
};

/* A small sensor mode, changing light, and a seeded fault every `spacing` frames or so. */
Simulation soakSimulation(unsigned int frames, unsigned int spacing, uint32_t seed);

/* To be called inside it. Each throws if a request comes back other than once and in order, or the stream stalls. */
SoakResult soakFrames(unsigned int frames, uint32_t seed);
SoakResult soakCycles(unsigned int cycles, uint32_t seed);

} /* namespace acamera::rig */
