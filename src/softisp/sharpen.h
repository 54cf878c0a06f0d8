/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Sharpening, after the demosaic and at the output
 */

#pragma once

#include "softisp/stage.h"

namespace acamera::softisp {

/* Both read one row above and below, and a sample beyond each end of their input's lines is taken to repeat it. */

/* At its reset strengths of 1 the demosaic is taken to be as it is without this. */
class DemosaicSharpen : public RgbStage
{
public:
	static bool acts(const c55::DemosaicSharpen &settings);

	DemosaicSharpen(LinePool &pool, RgbStage &input, const c55::DemosaicSharpen &settings, unsigned int depth);

private:
	void compute(int y, const Row &out) override;

	RgbStage &input_;
	const c55::DemosaicSharpen &settings_;
};

/* Unsharp masking of luma. */
class Sharpen
{
public:
	Sharpen(LinePool &pool, RgbStage &input, const c55::Sharpen &settings);

	void apply(int y, const RgbRow &out);

private:
	RgbStage &input_;
	const c55::Sharpen &settings_;
	Step<1> luma_;
};

} /* namespace acamera::softisp */
