/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The noise to expect at each level
 */

#include "softisp/noise_profile.h"

#include "softisp/stage.h"

namespace acamera::softisp {

NoiseProfile::NoiseProfile(std::span<const uint8_t, kEntries> entries, int offset, const c55::SquareRoot &root)
	: scale(kEntries / kFullScale), rooted(root.enabled)
{
	const float norm = std::max(root.root_norm, 1U) / 65536.0f;

	if (rooted) {
		black = root.root_black_in * kRawStep;
		scale *= kEntries * norm;
	}

	for (int i = 0; i < kEntries; i++) {
		const float codesPerRootCode = rooted ? 2 * (i + 0.5f) / kEntries / norm : 1.0f;
		inverseDeviation[i] = 1 / (c55::fromNoiseEntry(entries[i] + offset) * codesPerRootCode);
	}
}

} /* namespace acamera::softisp */
