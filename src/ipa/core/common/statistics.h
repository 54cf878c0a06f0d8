/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What an ISP has measured of one frame
 */

#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "ipa/core/common/frame.h"

namespace acamera::core {

/** \brief Pixel counts, in any number of even bins from black to white */
using Histogram = std::vector<uint32_t>;

/** \brief The number of zones in a grid */
inline std::size_t zoneCount(Size grid)
{
	return std::size_t{ grid.width } * grid.height;
}

/** \brief A zone's mean colour, after white balance */
struct ColourZone {
	Chroma colour;
	double share = 0.0; /**< Of its pixels that were counted */
};

/** \brief A zone's sums of squares, of linear levels from 0 to 1 */
struct FocusZone {
	double intensity = 0.0;
	double edges = 0.0; /**< Of a high-pass filter's output */
};

/** \brief Where an ISP takes its statistics. Each grid is so many columns by so many rows. */
struct StatisticsLayout {
	Size exposureGrid;
	/** The rising levels, from 0 to 1, between the bins of an exposure zone's small histogram */
	std::vector<double> zoneBinEdges;
	Size colourGrid;
	Size focusGrid;
	/** The pixels, from the top left corner, that the focus grid spans, if not the whole frame */
	std::optional<Size> focusWindow{};
};

/**
 * \brief One frame's statistics, with zones in raster order
 *
 * An algorithm ignores a part that is not of the size that the layout gives, so an ISP may leave
 * empty what it does not measure.
 */
struct Statistics {
	/** Of all four Bayer planes, after white balance and before shading, weighted by Agc::weights() */
	Histogram histogram;
	/** After the local tone curve. Only the automatic levels of Gamma need it. */
	Histogram outputHistogram;
	/** For each exposure zone, the share of its pixels in each of its bins, darkest first */
	std::vector<double> zoneBins;
	std::vector<ColourZone> colour;
	std::vector<FocusZone> focus;
};

} /* namespace acamera::core */
