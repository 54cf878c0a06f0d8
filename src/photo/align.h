/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Finding the camera's movement between hand-held frames
 */

#pragma once

#include "photo/motion.h"
#include "photo/pyramid.h"

namespace acamera::photo {

/*
 * Patches on a grid are matched by normalised correlation, which is blind to exposure,
 * from the top of a pyramid down. At each level one motion is fitted to the patches that
 * agree, so that things which move by themselves are outvoted.
 */
class Aligner
{
public:
	Aligner(Workers &workers, const BytePlane &reference);

	/* No motion, if the frames have nothing in common to go by. */
	Motion find(const BytePlane &luma) const;

private:
	Workers &workers_;
	Pyramid reference_;
};

} /* namespace acamera::photo */
