/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * One output pipe: crop, scaler, gamma, YUV conversion and packing
 */

#include "softisp/output_pipe.h"

namespace acamera::softisp {

bool PipeSetup::update(const Output &request, Size frame, const c55::IspSettings &settings, c55::Pipe pipe)
{
	Rectangle crop = request.crop;
	if (crop.x < 0 || crop.y < 0)
		return false;

	crop.width = std::min(crop.width, frame.width - std::min<unsigned int>(crop.x, frame.width));
	crop.height = std::min(crop.height, frame.height - std::min<unsigned int>(crop.y, frame.height));

	if (!crop.width || !crop.height || !request.size.width || !request.size.height)
		return false;

	output = request;
	scaler.update(crop, request.size);
	gammaEnabled = settings.gamma[pipe].enabled;
	gamma.update(settings.gamma[pipe]);
	sharpen = settings.extension.sharpen[pipe];
	yuv = settings.extension.yuv[pipe].enabled ? settings.extension.yuv[pipe] : c55::YuvConversion();
	return true;
}

/* Sharpening has the rows up to the pair's first already, and reads one past its second. */
int PipeSetup::firstInputRow(int pair) const
{
	return scaler.firstInputRow(std::min<int>(2 * pair + sharpen.enabled, output.size.height - 1));
}

int PipeSetup::lastInputRow(int pair) const
{
	return scaler.lastInputRow(std::min<int>(2 * pair + 1 + sharpen.enabled, output.size.height - 1));
}

unsigned int PipeSetup::inputDepth() const
{
	return scaler.vertical.taps + (scaler.crop.height + output.size.height - 1) / output.size.height;
}

OutputPipe::OutputPipe(LinePool &pool, RgbStage &input, const PipeSetup &setup)
	: input_(input), setup_(setup), scaler_(pool, input, setup.scaler), packer_(setup.output),
	  encoded_(pool, setup.output.size, setup.output.size.width, 3,
		   [this](int y, const RgbRow &out) {
			   const RgbRow row = encode(y, out);
			   for (int c = 0; c < 3 && row != out; c++)
				   std::copy_n(row[c], setup_.output.size.width, out[c]);
		   }),
	  sharpen_(pool, encoded_, setup.sharpen), scratch_{ pool.takeRow<3>(setup.output.size.width),
							     pool.takeRow<3>(setup.output.size.width) }
{
}

void OutputPipe::inputReached(int y)
{
	for (; nextPair_ < setup_.pairs() && setup_.lastInputRow(nextPair_) <= y; nextPair_++) {
		if (setup_.lastInputRow(nextPair_) < y)
			continue;

		const RgbRow upper = writeRow(2 * nextPair_);
		if (2U * nextPair_ + 1 < setup_.output.size.height)
			packer_.writeChromaRow(nextPair_, upper, writeRow(2 * nextPair_ + 1));
	}

	/* Take each row now, while the stages before the input still have it. */
	if (nextPair_ < setup_.pairs() && y >= setup_.firstInputRow(nextPair_))
		input_.row(y);
}

/* Returns `scratch`, or the input's own row if there was nothing to do. */
RgbRow OutputPipe::encode(int y, const RgbRow &scratch)
{
	const RgbRow row = scaler_.row(y, scratch);
	if (!setup_.gammaEnabled)
		return row;

	setup_.gamma.apply(row, setup_.output.size.width, scratch);
	return scratch;
}

RgbRow OutputPipe::writeRow(int y)
{
	const int width = setup_.output.size.width;
	const RgbRow &scratch = scratch_[y % 2];
	RgbRow row = scratch;

	if (setup_.sharpen.enabled)
		sharpen_.apply(y, scratch);
	else
		row = encode(y, scratch);

	if (setup_.output.convertToYuv) {
		convertToYuv(row, width, setup_.yuv, scratch);
		row = scratch;

		/* An odd row's last pixel has no partner to share its chroma with. */
		for (float *line : row)
			line[width] = line[width - 1];
	}

	packer_.writeRow(y, row);
	return row;
}

} /* namespace acamera::softisp */
