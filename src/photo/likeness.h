/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Where two aligned frames differ by no more than their noise
 */

#pragma once

#include "photo/spatial.h"

namespace acamera::photo {

using FrameNoise = std::array<NoiseByScale, 3>;

/*
 * For each cell, from 1 where `frame` shows what `reference` does to 0 where it does not.
 * `tolerances` scales the noise variance of each cell.
 */
FloatPlane likeness(Workers &workers, const Planar &reference, const Planar &frame, const FrameNoise &noise,
		    const FloatPlane &lumaCells, const FloatPlane &tolerances);

} /* namespace acamera::photo */
