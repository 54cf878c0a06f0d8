/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The patterns that a sensor makes by itself
 */

#include "world/test_pattern.h"

#include <array>
#include <cmath>

#include "imageio/mosaic.h"

namespace acamera::sim {

namespace {

/* White, yellow, cyan, green, magenta, red, blue and black, with red in bit 0. */
constexpr std::array kBars{ 7, 3, 6, 2, 5, 1, 4, 0 };

const std::array<float, 511> kPn9 = [] {
	std::array<float, 511> levels{};
	unsigned int state = 511;

	for (float &level : levels) {
		level = state / 511.0F;
		state = (state << 1 | ((state >> 8 ^ state >> 4) & 1)) & 511;
	}

	return levels;
}();

double levelAt(const TestPattern &pattern, base::Size size, unsigned int colour, unsigned int x, unsigned int y)
{
	using enum TestPattern::Kind;

	const double bar =
		kBars[pattern.kind == BarsDown ? y * kBars.size() / size.height : x * kBars.size() / size.width] >>
			colour &
		1;

	switch (pattern.kind) {
	case Stripes:
		return pattern.levels[x / 2 % 2];
	case FadingBars:
		return std::lerp(bar, 0.5, 1.0 * y / size.height);
	case Pn9:
		return kPn9[(y * size.width + x) % kPn9.size()];
	default:
		return bar;
	}
}

} /* namespace */

void drawTestPattern(const TestPattern &pattern, base::Size size, softisp::BayerOrder order, unsigned int y,
		     double black, double white, uint16_t *codes)
{
	for (unsigned int x = 0; x < size.width; x++)
		codes[x] = static_cast<uint16_t>(
			black + (white - black) * levelAt(pattern, size, imageio::colourAt(order, x, y), x, y));
}

} /* namespace acamera::sim */
