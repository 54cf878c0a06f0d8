/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The standard conversions from RGB to YUV
 */

#include "c55/yuv.h"

#include <algorithm>
#include <cmath>

namespace acamera::c55 {

YuvConversion yuvConversion(YuvStandard standard)
{
	YuvConversion block;
	block.enabled = true;

	if (standard == YuvStandard::None) {
		for (unsigned int i = 0; i < 9; i++)
			block.coefficients[i] = toYuvCoefficient(i % 4 ? 0 : 1);
		std::fill_n(block.offsets, 3, 0);
		return block;
	}

	const bool bt601 = standard == YuvStandard::Bt601Full || standard == YuvStandard::Bt601Limited;
	const double red = bt601 ? 0.299 : 0.2126;
	const double blue = bt601 ? 0.114 : 0.0722;
	const double luma = isLimited(standard) ? 219.0 / 256 : 1.0;
	const double chroma = isLimited(standard) ? 224.0 / 256 : 1.0;

	/* Green takes up the others' rounding, so that white reaches the top and grey has no chroma. */
	const auto setRow = [&](unsigned int row, double redWeight, double blueWeight, double sum) {
		uint16_t *weights = &block.coefficients[3 * row];

		weights[0] = toYuvCoefficient(redWeight);
		weights[2] = toYuvCoefficient(blueWeight);
		weights[1] = toYuvCoefficient(sum - fromYuvCoefficient(weights[0]) - fromYuvCoefficient(weights[2]));
	};

	setRow(0, luma * red, luma * blue, luma);
	setRow(1, -chroma * red / (2 - 2 * blue), chroma / 2, 0);
	setRow(2, chroma / 2, -chroma * blue / (2 - 2 * red), 0);

	if (isLimited(standard)) {
		block.offsets[0] = block.luma_clips[0] = block.chroma_clips[0] = 64;
		block.luma_clips[1] = 940;
		block.chroma_clips[1] = 960;
	}

	return block;
}

} /* namespace acamera::c55 */
