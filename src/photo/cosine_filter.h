/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Denoising by shrinking the cosine transforms of overlapping blocks
 */

#pragma once

#include "photo/noise.h"
#include "photo/workers.h"

namespace acamera::photo {

/*
 * A coefficient's noise variance is `byBand` times `levels`, a map of a quarter of the
 * plane's size. A first pass drops the coefficients that noise explains. Its result
 * tells the second how much signal each one holds, for a Wiener filter.
 */
FloatPlane cosineFilter(Workers &workers, const FloatPlane &noisy, const std::array<float, kBands> &byBand,
			const FloatPlane &levels);

} /* namespace acamera::photo */
