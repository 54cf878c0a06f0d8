/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Redrawing a frame from the reference's point of view
 */

#pragma once

#include "photo/motion.h"
#include "photo/planar.h"

namespace acamera::photo {

Planar warp(Workers &workers, const Planar &frame, const Motion &motion);

/* For each cell, 1 if the frame did not see all of it and its rim, and else 0. */
FloatPlane unseenCells(Workers &workers, const Motion &motion, int width, int height);

} /* namespace acamera::photo */
