/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Tests that run as an application of the virtual camera
 */

#pragma once

#include <algorithm>
#include <cmath>
#include <span>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "support/client.h"
#include "support/simulation.h"

/* Outside a simulation, this runs the test again inside the given one and takes its result. */
#define SIMULATE(...)                                                                                                  \
	do {                                                                                                           \
		if (!acamera::rig::insideSimulation()) {                                                               \
			acamera::test::repeatInside(acamera::rig::Simulation{ __VA_ARGS__ });                          \
			return;                                                                                        \
		}                                                                                                      \
	} while (false)

namespace acamera::test {

using namespace libcamera;
using namespace rig;

inline constexpr Size kSmall{ 854, 480 };

void repeatInside(const Simulation &simulation);

/* One small RGB stream from the first camera. */
std::vector<Shot> stream(const Script &script);

/* The `ideal` sensor with other delays, and a sensor file that says so. */
Simulation withDelays(const std::string &topology, unsigned int exposure, unsigned int gain);

/* The path of the library that test_plugin.c makes. */
std::string testPlugin();

inline constexpr unsigned int kChartPatches = 24;
inline constexpr unsigned int kMidGreyPatch = 21;

/* Each shot's timestamps, exposure, gains, matrix, lens and frame duration against the simulator's record. */
void expectTrueMetadata(const std::vector<Shot> &shots);

/* The lens stays at 1 m, where a scene is by default. */
Script::Setter fixedFocus(const Script::Setter &more = {});
void setManualExposure(ControlList &controls, int32_t timeUs, float gain);

} /* namespace acamera::test */
