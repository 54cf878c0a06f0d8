/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A scene of high contrast that needs no picture file
 */

#pragma once

#include "support/simulation.h"
#include "support/view.h"

namespace acamera::rig {

/* A plain wall, a dark cupboard, and a window with a sky that is 8 to 40 times as bright as the wall. */
struct WindowScene {
	static constexpr Area kWindow{ 0.55, 0.2, 0.2, 0.3 };
	static constexpr Area kCupboard{ 0.0, 0.0, 0.25, 1.0 };
	static constexpr Area kWall{ 0.35, 0.7, 0.6, 0.25 };

	/* `keys` are more lines for the scene file. */
	static Simulation with(Simulation simulation, const std::string &keys = {});
};

} /* namespace acamera::rig */
