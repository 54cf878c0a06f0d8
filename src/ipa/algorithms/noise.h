/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * How noisy the sensor is
 */

#pragma once

#include <array>
#include <vector>

#include "c55/extension.h"
#include "ipa/algorithms/frame.h"

namespace libcamera::ipa::acamera {

struct NoiseTuning {
	void defineSchema(config::Schema &schema);

	double fullScaleElectrons = 5000;
	double readElectrons = 2.5;
	double converterNoise = 0.0005;
	std::vector<double> profileStops;
};

/* Of one frame, after the ISP's digital gain. Levels are codes of 12 bits. */
class NoiseModel
{
public:
	using Profile = std::array<uint8_t, MALI_C55_EXT_PROFILE_NODES>;

	/* `binning` is how many pixels are averaged into one. `black` is of 16 bits. */
	NoiseModel(const NoiseTuning &tuning, const Exposure &exposure, double binning, double black);

	/* Photon noise is the same at all levels after a square root. This is in roots of codes. */
	double rootDeviation() const;
	c55::SquareRoot squareRoot() const;
	/* For the denoisers behind squareRoot(), with every deviation times `factor`. */
	Profile profile(double factor) const;

private:
	const NoiseTuning &tuning_;
	double black_;
	double variancePerCode_;
	double darkVariance_;
	double rootBlack_;
};

} /* namespace libcamera::ipa::acamera */
