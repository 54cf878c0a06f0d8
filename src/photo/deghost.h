/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Making every exposure show the same moment
 */

#pragma once

#include "photo/planar.h"

namespace acamera::photo {

/*
 * Where a frame disagrees with the reference it is painted over with the reference, brought
 * to its exposure. Merely lowering its weight would let the object through at the pyramid's
 * coarse levels, and leave a patch of another brightness.
 */
class Deghoster
{
public:
	Deghoster(Workers &workers, const Planar &reference, float tolerance);

	/*
	 * `frame` is aligned, and `unseen` marks the cells that it lacks. Returns the share
	 * that had moved.
	 */
	double repair(Planar &frame, const FloatPlane &unseen) const;

	/* A frame with one value for each cell. */
	struct Cells {
		FloatPlanar rgb;
		FloatPlane peak; /* The brightest sample of any colour in or next to the cell. */
	};

private:
	Workers &workers_;
	const Planar &reference_;
	float tolerance_;
	Cells cells_;
	FloatPlane contrast_;
};

} /* namespace acamera::photo */
