/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Spatial denoising of raw samples
 */

#pragma once

#include "softisp/smoothing.h"
#include "softisp/temper.h"

namespace acamera::softisp {

class Sinter
{
public:
	static SmoothingChain::Passes passes(const c55::Sinter &settings);

	/* `temper`, if given, is the input. Where it has already removed the noise, this does little. */
	Sinter(LinePool &pool, BayerStage &input, Temper *temper, const c55::ExtensionSettings &settings,
	       unsigned int depth);

	BayerStage &output() { return chain_.output(); }

private:
	void weigh(int y, const BayerRow &out);

	BayerStage &input_;
	Temper *temper_;
	const c55::Sinter &settings_;
	NoiseProfile profile_;
	Step<2> weights_;
	SmoothingChain chain_;
};

} /* namespace acamera::softisp */
