/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * How noisy the sensor is
 */

#pragma once

#include <vector>

#include "ipa/core/common/frame.h"

namespace acamera::core {

struct NoiseTuning {
	void defineSchema(config::Schema &schema);

	double fullScaleElectrons = 5000;
	double readElectrons = 2.5;
	double converterNoise = 0.0005;
	std::vector<double> profileStops;
};

/**
 * \brief The noise of one frame, after the ISP's digital gain
 *
 * Levels are codes out of kFullScale. Denoisers work on their square roots, where photon noise is
 * the same at every level.
 */
class NoiseModel
{
public:
	static constexpr double kFullScale = 4096;

	NoiseModel() = default;
	/**
	 * \param binning How many pixels are averaged into one
	 * \param black The black level, of 16 bits
	 */
	NoiseModel(const NoiseTuning &tuning, const Exposure &exposure, double binning, double black);

	/** \brief The deviation of photon noise, in roots of codes */
	double rootDeviation() const;
	/** \brief The code that is subtracted before the root is taken */
	double rootBlack() const { return rootBlack_; }
	/** \brief The deviation, times \a factor, of a root that runs from 0 to 1; in codes of that root */
	double deviationAt(double root, double factor) const;

private:
	const NoiseTuning *tuning_ = nullptr;
	double black_ = 0.0;
	double variancePerCode_ = 0.0;
	double darkVariance_ = 0.0;
	double rootBlack_ = 0.0;
};

} /* namespace acamera::core */
