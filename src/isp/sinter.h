/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Spatial denoising of raw samples
 */

#pragma once

#include "isp/smoothing.h"
#include "isp/temper.h"

namespace acamera::isp {

class Sinter
{
public:
	static SmoothingChain::Passes passes(const abi::Sinter &settings);

	/* `temper`, if given, is the input. Where it has already removed the noise, this does little. */
	Sinter(LinePool &pool, BayerStage &input, Temper *temper, const abi::ExtensionSettings &settings, unsigned int depth);

	BayerStage &output() { return chain_.output(); }

private:
	void weigh(int y, const BayerRow &out);

	BayerStage &input_;
	Temper *temper_;
	const abi::Sinter &settings_;
	NoiseProfile profile_;
	Step<2> weights_;
	SmoothingChain chain_;
};

} /* namespace acamera::isp */
