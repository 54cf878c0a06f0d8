/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The patterns that a sensor makes by itself
 */

#pragma once

#include <cstdint>
#include <span>

#include "world/sensor_model.h"

namespace acamera::sim {

/* One row of codes, from `black` to `white`. */
void drawTestPattern(const TestPattern &pattern, base::Size size, softisp::BayerOrder order, unsigned int y,
		     double black, double white, uint16_t *codes);

} /* namespace acamera::sim */
