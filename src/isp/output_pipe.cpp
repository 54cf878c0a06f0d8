/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * One output pipe: crop, scaler, gamma, YUV conversion and packing
 */

#include "isp/output_pipe.h"

namespace acamera::isp {

bool PipePlan::update(const Output &request, Size frame, const abi::Gamma &curve)
{
	Rectangle crop = request.crop;
	crop.width = std::min(crop.width, frame.width - std::min(crop.x, frame.width));
	crop.height = std::min(crop.height, frame.height - std::min(crop.y, frame.height));

	if (!crop.width || !crop.height || !request.size.width || !request.size.height)
		return false;

	output = request;
	scaler.update(crop, request.size);
	gammaEnabled = curve.enabled;
	gamma.update(curve);
	return true;
}

int PipePlan::lastInputRow(int pair) const
{
	return scaler.lastInputRow(std::min<int>(2 * pair + 1, output.size.height - 1));
}

unsigned int PipePlan::inputDepth() const
{
	return scaler.vertical.taps + (scaler.crop.height + output.size.height - 1) / output.size.height;
}

OutputPipe::OutputPipe(LinePool &pool, RgbStage &input, const PipePlan &plan)
	: input_(input), plan_(plan), scaler_(pool, input, plan.scaler), packer_(plan.output),
	  scratch_{ pool.takeRow<3>(plan.output.size.width), pool.takeRow<3>(plan.output.size.width) }
{
}

void OutputPipe::inputReached(int y)
{
	for (; nextPair_ < plan_.pairs() && plan_.lastInputRow(nextPair_) <= y; nextPair_++) {
		if (plan_.lastInputRow(nextPair_) < y)
			continue;

		const RgbRow upper = writeRow(2 * nextPair_);
		if (2U * nextPair_ + 1 < plan_.output.size.height)
			packer_.writeChromaRow(nextPair_, upper, writeRow(2 * nextPair_ + 1));
	}

	/* Take each row now, while the stages before the input still have it. */
	if (nextPair_ < plan_.pairs() && y >= plan_.scaler.firstInputRow(2 * nextPair_))
		input_.row(y);
}

RgbRow OutputPipe::writeRow(int y)
{
	const int width = plan_.output.size.width;
	const RgbRow &scratch = scratch_[y % 2];
	RgbRow row = scaler_.row(y, scratch);

	if (plan_.gammaEnabled) {
		plan_.gamma.apply(row, width, scratch);
		row = scratch;
	}

	if (plan_.output.convertToYuv) {
		convertToYuv(row, width, scratch);
		row = scratch;

		/* An odd row's last pixel has no partner to share its chroma with. */
		for (float *line : row)
			line[width] = line[width - 1];
	}

	packer_.writeRow(y, row);
	return row;
}

} /* namespace acamera::isp */
