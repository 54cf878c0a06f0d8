/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Find the small even areas of a picture
 */

#pragma once

#include <complex>
#include <vector>

#include "tune/calibration/bayer_levels.h"

namespace acamera::tune::calibration {

using Point = std::complex<double>; /* In quads. */

struct Blob {
	Point centre;
	double area;
};

/** A smaller copy, in which noise is about the same at all levels and an exposure does not show. */
class Thumbnail
{
public:
	Thumbnail(const Quads &quads, unsigned int shrink);

	/** Areas about as full as a parallelogram, within which no step exceeds `threshold`. */
	std::vector<Blob> blobs(float threshold) const;

private:
	unsigned int shrink_;
	unsigned int width_;
	unsigned int height_;
	std::vector<float> steps_; /* The greatest in any colour, across each pixel. */
};

} /* namespace acamera::tune::calibration */
