/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Measure a sensor, and compare it with its helper
 */

#pragma once

#include <ostream>

#include "tune/probe/raw_camera.h"

namespace acamera::tune::probe {

struct Findings {
	unsigned int disagreements = 0;
	sensors::SensorFile file; /* The helper, with what was measured in place of what it has wrong. */
};

/** The scene and its light must be steady. It throws an Error where a step leaves the rest no footing. */
Findings probeSensor(RawCamera &camera, std::ostream &report);

} /* namespace acamera::tune::probe */
