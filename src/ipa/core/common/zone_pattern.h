/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * How much each part of the picture counts
 */

#pragma once

#include <cstdint>
#include <vector>

#include "ipa/core/common/frame.h"

namespace acamera::core {

/** \brief The full weight, in tuning files and in ZoneWeights */
inline constexpr unsigned int kMaxZoneWeight = 15;

/** \brief A weight for each zone of a grid, in raster order */
struct ZoneWeights {
	Size grid;
	std::vector<uint8_t> weights;
};

/** \brief Weights as a tuning file gives them: a table, two profiles or a region. With none, all count alike. */
struct ZonePattern {
	void defineSchema(config::Schema &schema);

	/** \brief The weight at a position given in shares of the picture */
	double weightAt(double x, double y) const;
	/** \param pictureShare The part of the grid's width that is not padding */
	ZoneWeights zoneWeights(Size grid, double pictureShare = 1.0) const;

	int tableColumns = 15;
	std::vector<double> table{};
	std::vector<double> horizontal{};
	std::vector<double> vertical{};
	std::vector<double> region{};
};

} /* namespace acamera::core */
