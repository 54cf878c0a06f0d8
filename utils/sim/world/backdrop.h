/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The picture or chart that fills the sensor's view
 */

#pragma once

#include <array>
#include <vector>

#include "imageio/picture.h"
#include "world/view.h"

namespace acamera::sim {

using RgbPlanes = std::array<Plane, 3>;

class Backdrop
{
public:
	static Backdrop colorChecker(bool sensorColours);
	static Backdrop grey(bool sensorColours);
	/* Cropped about its centre to the shape of the sensor. */
	static Backdrop photograph(imageio::Picture picture, bool sensorColours, base::Size activeArea);

	/* Its colours are the sensor's own, rather than sRGB reflectances. */
	bool sensorColours() const { return sensorColours_; }

	/* The mean reflectance over each pixel of the view. */
	void render(const View &view, RgbPlanes &planes) const;

private:
	/* Where the picture's columns, or its rows, begin and end on the active area. */
	struct Grid {
		std::vector<double> edges;
		/* Averaging over no less than a picture's pixel interpolates when enlarging. */
		double leastFootprint = 0;
	};

	struct Taps;

	static Taps tapsFor(const Grid &grid, const Axis &axis);
	void resample(const View &view, float scale, RgbPlanes &planes) const;
	float scaleToGreyCard() const;

	imageio::Picture picture_;
	Grid columns_;
	Grid rows_;
	bool sensorColours_ = false;
	bool relative_ = false; /* Its samples have no unit. */
};

} /* namespace acamera::sim */
