/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A coloured card held before the scene
 */

#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "world/blur.h"
#include "world/view.h"

namespace acamera::sim {

struct Card {
	/* In shares of the active area's width or height. */
	struct Extent {
		double from = 0;
		double to = 0;

		bool operator==(const Extent &) const = default;
	};

	bool operator==(const Card &) const = default;

	std::array<double, 3> reflectance{}; /* Linear sRGB. */
	Extent x;
	Extent y;
	std::optional<double> dioptres; /* With none it lies on the scene. */
	bool textured = false;
};

/*
 * The card's outline and its texture are each a profile across times a profile
 * down. Blurring those is all that it takes to give it a focus of its own.
 */
struct CardProfile {
	CardProfile(const Card::Extent &extent, bool textured, const Axis &axis, std::span<const BlurStep> blur);

	std::vector<float> cover;
	std::vector<float> texture;
};

} /* namespace acamera::sim */
