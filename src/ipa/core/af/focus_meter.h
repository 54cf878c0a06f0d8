/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Sharpness from the focus zones
 */

#pragma once

#include <span>
#include <vector>

#include "ipa/core/common/focus_window.h"

namespace acamera::core {

struct Sharpness {
	/* Edge energy over signal energy, so that it does not depend on the exposure. */
	double contrast = 0.0;
	/* Proportional to the part of it that photon noise makes up. */
	double noisiness = 0.0;
	/* How many pixels it rests on, in effect. */
	double pixels = 0.0;
	/* Each zone's level over its row's, times its weight. Bands of flicker leave it alone. */
	std::vector<float> pattern{};
};

/** \brief Weighs the focus zones into one measure of sharpness */
class FocusMeter
{
public:
	/** \brief The side of a tuning file's table of weights, whatever the ISP's grid */
	static constexpr std::size_t kTableSide = 15;

	/** \param table Weights that span the picture. If it is empty, the middle counts most. */
	void configure(const Configuration &configuration, const std::vector<double> &table = {});
	/* In the sensor's pixels, from the corner of its crop. Those that no zone sees are ignored. */
	void aim(std::span<const Rectangle> windows);

	Sharpness measure(std::span<const FocusZone> zones, double gain) const;
	/* The row that the measure centres on, as a share of the frame's height. */
	double row() const { return row_; }

private:
	using Weights = std::vector<double>;

	void use(const Weights &weights);

	Geometry geometry_;
	FocusWindow window_;
	Weights automatic_{};
	Weights weights_{};
	double row_ = 0.5;
};

} /* namespace acamera::core */
