/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The memory layouts of the output formats
 */

#pragma once

#include <vector>

#include "softisp/stage.h"

namespace acamera::softisp {

class Packer
{
public:
	explicit Packer(const Output &output);

	void writeRow(int y, const RgbRow &row);

	/* For formats with a chroma plane, the row that picture rows 2y and 2y + 1 share. */
	void writeChromaRow(int y, const RgbRow &upper, const RgbRow &lower);

private:
	void copyOut(const base::PlaneView &plane, int y, std::size_t bytes) const;

	const Output &output_;
	std::size_t rowBytes_;
	/* For rows that are not a whole number of vectors. */
	std::vector<int32_t> packed_;
};

} /* namespace acamera::softisp */
