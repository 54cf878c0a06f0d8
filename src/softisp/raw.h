/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The stages that work on Bayer samples
 */

#pragma once

#include "softisp/shading.h"
#include "softisp/stage.h"

namespace acamera::softisp {

/* Reads the frame and applies a gain that pivots on a 20-bit offset. */
class DigitalGain : public BayerStage
{
public:
	DigitalGain(LinePool &pool, const RawView &raw, c55::Q5_8 gain, uint32_t offset, unsigned int depth);

private:
	void compute(int y, const Row &out) override;

	RawView raw_;
	float slope_;
	float intercept_;
	std::vector<int32_t> pairs_;
};

/* Black level, mesh shading if there is a map, and a gain for each channel. Lines are not extended. */
class Balance : public BayerStage
{
public:
	Balance(LinePool &pool, BayerStage &input, BayerOrder order, const c55::BlackLevel &black,
		const ShadingMap *shading, const c55::BayerGains &gains, unsigned int depth);

private:
	void compute(int y, const Row &out) override;

	BayerStage &input_;
	BayerOrder order_;
	c55::BlackLevel black_;
	const ShadingMap *shading_;
	c55::BayerGains gains_;
};

/* One row of the bypass route: the input's samples at the top of 16 bits. */
void writeBayer16(const RawView &raw, const Output &output, unsigned int y);

} /* namespace acamera::softisp */
