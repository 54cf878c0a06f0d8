/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Tests that run as an application of the virtual camera
 */

#pragma once

#include <algorithm>
#include <cmath>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "rig/client.h"
#include "rig/simulation.h"

/* Outside a simulation, this runs the test again inside the given one and takes its result. */
#define SIMULATE(...)                                                                         \
	do {                                                                                  \
		if (!acamera::rig::insideSimulation()) {                                      \
			acamera::test::repeatInside(acamera::rig::Simulation{ __VA_ARGS__ }); \
			return;                                                               \
		}                                                                             \
	} while (false)

namespace acamera::test {

using namespace libcamera;
using namespace rig;

void repeatInside(const Simulation &simulation);

/* The `ideal` sensor with other delays, and a sensor file that says so. */
Simulation withDelays(const std::string &topology, unsigned int exposure, unsigned int gain);

/* The middle of a patch of the `colorchecker` scene, numbered from 0. */
Area chartPatch(unsigned int index);
inline constexpr unsigned int kChartPatches = 24;
inline constexpr unsigned int kMidGreyPatch = 21;

/* Each shot's timestamps, exposure, gains, matrix and frame duration against the simulator's record. */
void expectTrueMetadata(const std::vector<Shot> &shots);

void setManualExposure(ControlList &controls, int32_t timeUs, float gain);

} /* namespace acamera::test */
