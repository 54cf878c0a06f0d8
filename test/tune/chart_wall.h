/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A synthetic shot of a ColorChecker
 */

#pragma once

#include <string>

#include "tune/calibration/blobs.h"

namespace acamera::test {

/* A small chart on a tiled wall, as a sensor with strong crosstalk sees it. */
struct Wall {
	using Point = tune::calibration::Point;
	using Rgb = tune::calibration::Rgb;

	static constexpr base::Size kSize{ 800, 600 };

	/* In the chart's patches, from its middle. */
	Point onChart(Point pixel) const;
	Rgb colourAt(Point pixel) const;
	imageio::Mosaic shoot() const;
	std::string bytes() const;

	double degrees = 0.0;
	bool mirrored = false;
	bool hasChart = true;
};

} /* namespace acamera::test */
