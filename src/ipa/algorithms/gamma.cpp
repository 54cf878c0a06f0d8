/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The output curve
 */

#include "ipa/algorithms/gamma.h"

#include <algorithm>
#include <cmath>

namespace libcamera::ipa::acamera {

namespace {

constexpr double kTableMax = (1 << abi::kRgbBits) - 1;

double encode(const GammaTuning &tuning, double linear)
{
	if (!tuning.curve.empty()) {
		const double position = linear * (tuning.curve.size() - 1);
		const auto below = std::min<std::size_t>(position, tuning.curve.size() - 2);

		return std::lerp(tuning.curve[below], tuning.curve[below + 1], position - below);
	}

	if (tuning.standard == GammaTuning::Standard::Bt709)
		return linear < 0.018 ? 4.5 * linear : 1.099 * std::pow(linear, 0.45) - 0.099;

	return linear < 0.0031308 ? 12.92 * linear : 1.055 * std::pow(linear, 1 / 2.4) - 0.055;
}

double adjust(const ToneSettings &settings, double value)
{
	value = std::pow(value, ToneSettings::kNominalGamma / settings.gamma);

	return std::clamp((value - 0.5) * settings.contrast + 0.5 + settings.brightness, 0.0, 1.0);
}

/*
 * The fixed matrix scales luma to limited range but leaves out the 16 for black. Adding
 * it to all three colours here has the same effect, except that the top has no room
 * for it. A shoulder takes that loss out of the highlights alone.
 */
double addPedestal(double value)
{
	constexpr double kPedestal = 16.0 / 219;
	constexpr double kShoulderStart = 1.0 - 2 * kPedestal;

	const double intoShoulder = std::max(value - kShoulderStart, 0.0) / (1.0 - kShoulderStart);

	return value + kPedestal * (1.0 - intoShoulder * intoShoulder);
}

} /* namespace */

void GammaTuning::describe(config::Schema &schema)
{
	schema.enumeration({ "standard", "The curve, if none is given." }, standard, { "srgb", "bt709" });
	schema.numbers({ "curve", "Output from 0 to 1 at evenly spaced inputs; the ISP has 129." }, curve, { 0, 1 });
	schema.flag({ "yuv_pedestal", "Lift black to 16 in YUV, which the ISP's fixed matrix does not." }, yuvPedestal);

	schema.require(curve.size() != 1 && std::is_sorted(curve.begin(), curve.end()), "curve",
		       "expected at least two values, and none less than the one before");
}

abi::Gamma gammaTable(const GammaTuning &tuning, const ToneSettings &settings, bool limitedRange)
{
	abi::Gamma gamma;
	gamma.enabled = true;

	for (unsigned int node = 0; node < abi::kGammaNodes; node++) {
		double value = adjust(settings, encode(tuning, node / (abi::kGammaNodes - 1.0)));
		if (limitedRange && tuning.yuvPedestal)
			value = addPedestal(value);

		gamma.curve[node] = std::lround(value * kTableMax);
	}

	/* The hardware's documentation fixes both ends. */
	gamma.curve.front() = 0;
	gamma.curve.back() = kTableMax;

	return gamma;
}

} /* namespace libcamera::ipa::acamera */
