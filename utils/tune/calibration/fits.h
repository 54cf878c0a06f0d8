/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Fit noise, shading and colour to raw shots
 */

#pragma once

#include "ipa/core/detail/noise.h"
#include "tune/calibration/shot.h"

namespace acamera::tune::calibration {

struct ShotAndBlack {
	const Shot *shot;
	Levels black;
};

using Shots = std::vector<ShotAndBlack>;

struct NoiseFit {
	/** `binning` is how many pixels were averaged into one. */
	NoiseFit(const Shots &shots, double binning);

	core::NoiseTuning noise;
	bool readToldFromConverter = false; /* It takes two gains. */
	double error = 0.0; /* The mean, as a share of the deviation. */
};

struct ShadingFit {
	static constexpr int kSide = 16;

	/** From flat fields under one light. */
	explicit ShadingFit(const Shots &flats);

	/** At shares of the frame. */
	Rgb gainAt(double x, double y) const;

	std::array<std::vector<double>, 3> gains; /* The least of each colour is 1. */
	core::Chroma white;
	double worstError = 0.0; /* A share of the level. */
};

struct ColourFit {
	ColourFit(const ShotAndBlack &chart, const ShadingFit *shading);

	core::Chroma white;
	core::ColourMatrix matrix{};
	double greyCardLevel = 0.0; /* Its green, as a share of the range from black to white. */
	unsigned int patches = 0; /* That were not clipped. */
	double meanError = 0.0; /* Delta E 2000. */
	double worstError = 0.0;
};

/** Where the grey patches' line meets a reflectance of 0. It includes flare. */
Levels blackFromChart(const Shot &shot);

} /* namespace acamera::tune::calibration */
