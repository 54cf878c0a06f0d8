/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * How the codes of one exposure map to those of another
 */

#pragma once

#include <array>
#include <span>

#include "photo/plane.h"

namespace acamera::photo {

/* With this added to sRGB codes, a change of exposure scales them. */
inline constexpr float kToe = 14.0f;

/* Learnt from the two frames, so neither the exposures nor the camera's curve need be known. */
class ToneMatch
{
public:
	/* One of red, green and blue, at one place. */
	struct Pair {
		float reference;
		float frame;
	};

	explicit ToneMatch(std::span<const Pair> pairs);

	float operator()(float reference) const { return codes_[toCode(reference)]; }
	/* The deviation around that, of the pairs that did not move. */
	float scatter(float reference) const { return scatter_[toCode(reference)]; }

private:
	std::array<float, 256> codes_;
	std::array<float, 256> scatter_;
};

} /* namespace acamera::photo */
