/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A frame split into zones of almost equal size
 */

#pragma once

#include <algorithm>

#include "c55/hardware.h"
#include "softisp/image.h"

namespace acamera::softisp {

/* With no columns or no rows there are no zones. */
class ZoneGrid
{
public:
	ZoneGrid(Size size, unsigned int columns, unsigned int rows)
		: size_(size), columns_(rows ? std::min(columns, c55::kZonesPerSide) : 0),
		  rows_(std::min(rows, c55::kZonesPerSide))
	{
	}

	int columns() const { return columns_; }

	/* Pixel x is in column x * columns / width, and likewise for rows. */
	int left(int column) const { return (column * size_.width + columns_ - 1) / columns_; }
	int firstZoneOfRow(int y) const { return y * rows_ / size_.height * columns_; }

private:
	Size size_;
	unsigned int columns_;
	unsigned int rows_;
};

} /* namespace acamera::softisp */
