/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * One output pipe: crop, scaler, gamma, YUV conversion and packing
 */

#pragma once

#include "softisp/colour.h"
#include "softisp/packer.h"
#include "softisp/scaler.h"
#include "softisp/sharpen.h"

namespace acamera::softisp {

/* What all threads share of a pipe. Output rows go in pairs, for the sake of 4:2:0 chroma. */
struct PipeSetup {
	/* False if nothing of the crop lies in the frame, or the output is empty. */
	bool update(const Output &request, Size frame, const c55::IspSettings &settings, c55::Pipe pipe);

	int pairs() const { return (output.size.height + 1) / 2; }
	int firstInputRow(int pair) const;
	int lastInputRow(int pair) const;
	/* The most input rows that one pair reads. */
	unsigned int inputDepth() const;

	Output output;
	ScalerSetup scaler;
	bool gammaEnabled = false;
	GammaTable gamma;
	c55::Sharpen sharpen;
	c55::YuvConversion yuv;
};

/* A pair of rows is written by the thread whose strip holds the last input row that it reads. */
class OutputPipe
{
public:
	OutputPipe(LinePool &pool, RgbStage &input, const PipeSetup &setup);

	/* Input rows must come in rising order, and may have gaps. */
	void inputReached(int y);

private:
	RgbRow encode(int y, const RgbRow &scratch);
	RgbRow writeRow(int y);

	RgbStage &input_;
	const PipeSetup &setup_;
	Scaler scaler_;
	Packer packer_;
	Step<3> encoded_;
	Sharpen sharpen_;
	std::array<RgbRow, 2> scratch_;
	int nextPair_ = 0;
};

} /* namespace acamera::softisp */
