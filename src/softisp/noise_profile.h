/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The noise to expect at each level
 */

#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "c55/extension.h"

namespace acamera::softisp {

/*
 * The denoisers work on linear samples. Of the square root ahead of them in the
 * hardware, only its effect on the profile's axis and units is modelled.
 */
struct NoiseProfile {
	static constexpr int kEntries = MALI_C55_EXT_PROFILE_NODES;

	NoiseProfile(std::span<const uint8_t, kEntries> entries, int offset, const c55::SquareRoot &root);

	/* A level's entry is (level - black) * scale, or its square root. */
	float black = 0.0f;
	float scale;
	bool rooted;
	std::array<float, kEntries> inverseDeviation;
};

} /* namespace acamera::softisp */
