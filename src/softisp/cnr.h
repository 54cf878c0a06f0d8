/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Chroma denoising
 */

#pragma once

#include "softisp/smoothing.h"

namespace acamera::softisp {

/* Colour differences of square roots are smoothed at half size, and replace those of each pixel that is close to them.
 */
class Cnr : public RgbStage
{
public:
	static constexpr int kReach = 17;

	Cnr(LinePool &pool, RgbStage &input, const c55::Cnr &settings, unsigned int depth);

	/* Reads a row of the input now, while the stages before it still have it. */
	void take(int y) { roots_.row(y); }

private:
	void compute(int y, const Row &out) override;

	RgbStage &input_;
	float limit_;
	Step<3> roots_;
	Step<2> halved_;
	SmoothingChain chain_;
	Stage<2>::Row between_;
};

} /* namespace acamera::softisp */
