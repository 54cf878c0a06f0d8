/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A mosaic's samples by channel
 */

#pragma once

#include <array>
#include <bit>

#include "imageio/mosaic.h"

namespace acamera::tune::calibration {

/** R, Gr, Gb and B, as shares of the range of the file's bits. Black is not subtracted. */
using Levels = std::array<double, 4>;
using Rgb = std::array<double, 3>;

inline Rgb aboveBlack(const Levels &levels, const Levels &black)
{
	return { levels[0] - black[0], (levels[1] - black[1] + levels[2] - black[2]) / 2, levels[3] - black[3] };
}

/** A mosaic as 2x2 groups of samples. */
class Quads
{
public:
	/** Sensors that send fewer bits than the file has stop a little short of its white. */
	static constexpr double kClippedShare = 0.98;

	explicit Quads(const imageio::Mosaic &mosaic)
		: width(mosaic.size.width / 2), height(mosaic.size.height / 2),
		  codes(std::bit_ceil(static_cast<unsigned int>(mosaic.whiteLevel) + 1)),
		  clipped(kClippedShare * mosaic.whiteLevel / codes), mosaic_(mosaic)
	{
	}

	Levels at(unsigned int x, unsigned int y) const
	{
		Levels levels;
		for (unsigned int channel = 0; channel < levels.size(); channel++) {
			const unsigned int site = channel ^ static_cast<unsigned int>(mosaic_.order);
			levels[channel] = mosaic_.samples[(2 * y + site / 2) * std::size_t{ mosaic_.size.width } +
							  2 * x + site % 2] /
					  codes;
		}

		return levels;
	}

	const unsigned int width;
	const unsigned int height;
	const double codes;
	const double clipped;

private:
	const imageio::Mosaic &mosaic_;
};

} /* namespace acamera::tune::calibration */
