/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What a frame buffer shows, in a form that can be measured
 */

#pragma once

#include <array>
#include <vector>

#include <libcamera/framebuffer.h>
#include <libcamera/stream.h>

#include "base/geometry.h"

namespace acamera::rig {

/* Linear, from 0 to 1. */
struct Colour {
	double luminance() const { return 0.2126 * r + 0.7152 * g + 0.0722 * b; }
	double degreesFrom(const Colour &other) const;
	double degreesFromGrey() const { return degreesFrom({ 1, 1, 1 }); }
	/* CIE 1976, between sRGB colours. */
	double deltaE(const Colour &other) const;

	double r = 0.0;
	double g = 0.0;
	double b = 0.0;
};

/* In shares of the picture. */
using Area = base::BasicRectangle<double>;

inline constexpr Area kWholePicture{ 0, 0, 1, 1 };

/* The middle of a patch of the `colorchecker` scene, numbered from 0. */
Area chartPatch(unsigned int index);

/* A coarse grid of colours, decoded as the stream's format, stride and colour space say. */
class View
{
public:
	static constexpr unsigned int kColumns = 96;
	static constexpr unsigned int kRows = 54;

	View() = default;
	/* Raw frames give their samples as they are, black level included. */
	View(const libcamera::FrameBuffer &buffer, const libcamera::StreamConfiguration &stream);

	Colour mean(const Area &area = kWholePicture) const;

private:
	std::vector<std::array<float, 3>> cells_;
};

} /* namespace acamera::rig */
