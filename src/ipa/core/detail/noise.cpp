/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * How noisy the sensor is
 */

#include "ipa/core/detail/noise.h"

#include <algorithm>
#include <cmath>

namespace acamera::core {

namespace {

/* The square root starts this far below black, or it would cut the noise there in half. */
constexpr double kDeviationsBelowBlack = 3;

} /* namespace */

void NoiseTuning::defineSchema(config::Schema &schema)
{
	schema.number({ "full_scale_electrons", "The electrons that take a pixel from black to white at a gain of 1." },
		      fullScaleElectrons, { 10, 1e9 });
	schema.number({ "read_electrons", "The read noise before the analogue gain, in electrons." }, readElectrons,
		      { 0, 1000 });
	schema.number(
		{ "converter_noise", "The noise that is added after the analogue gain, as a fraction of full scale." },
		converterNoise, { 0, 0.1 });
	schema.numbers(
		{ "profile_stops",
		  "Stops to add to the modelled noise, at even steps of the level's square root. The ISP has 128." },
		profileStops, { -8, 8 });

	schema.require(profileStops.size() != 1, "profile_stops", "expected at least two values");
}

NoiseModel::NoiseModel(const NoiseTuning &tuning, const Exposure &exposure, double binning, double black)
	: tuning_(&tuning), black_(black / 16)
{
	const double codesPerElectron = exposure.gain() * (kFullScale - black_) / tuning.fullScaleElectrons;

	variancePerCode_ = codesPerElectron / binning;
	darkVariance_ = std::pow(codesPerElectron * tuning.readElectrons, 2) / binning +
			std::pow(exposure.digitalGain() * tuning.converterNoise * kFullScale, 2);
	rootBlack_ = std::max(black_ - kDeviationsBelowBlack * std::sqrt(darkVariance_), 0.0);
}

double NoiseModel::rootDeviation() const
{
	return std::sqrt(variancePerCode_) / 2;
}

double NoiseModel::deviationAt(double root, double factor) const
{
	const double signal = std::max(root * root * kFullScale + rootBlack_ - black_, 0.0);
	const double tuned =
		tuning_->profileStops.empty() ? 1.0 : std::exp2(config::sampleEvenly(tuning_->profileStops, root));

	return factor * tuned * std::sqrt(variancePerCode_ * signal + darkVariance_) / (2 * root);
}

} /* namespace acamera::core */
