/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Halving and doubling planes, and small filters
 */

#pragma once

#include <span>
#include <vector>

#include "photo/workers.h"

namespace acamera::photo {

/* Each level is half the size of the one before, rounded up. */
using Pyramid = std::vector<FloatPlane>;

/* By [1 3 3 1] / 8 both ways, so that a sample lies in the middle of the four that it stands for. */
FloatPlane reduce(Workers &workers, const BytePlane &plane);
FloatPlane reduce(Workers &workers, const FloatPlane &plane);
/* Goes on until the longer side is at most `topSide`. */
Pyramid pyramidOn(Workers &workers, FloatPlane base, int topSide);

/* Row `y` of the plane at twice its size. `out` is a row of a Plane of that size. */
void expandRow(const FloatPlane &coarse, int y, float *out);
FloatPlane expand(Workers &workers, const FloatPlane &coarse, int width, int height);

/*
 * Carries values smoothly into where there are none. `known` starts with the share of each
 * sample that is known, by which `values` are already multiplied, and goes up to one sample.
 */
FloatPlane inpaint(Workers &workers, const FloatPlane &values, std::span<const FloatPlane> known);

/* The mean and the largest of each 3x3 samples. */
FloatPlane localMean(Workers &workers, const FloatPlane &plane);
FloatPlane localMax(Workers &workers, const FloatPlane &plane);

} /* namespace acamera::photo */
