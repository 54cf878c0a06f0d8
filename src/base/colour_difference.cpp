/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * How different two colours look
 */

#include "base/colour_difference.h"

#include <cmath>
#include <numbers>

#include "base/srgb.h"

namespace acamera::base {

namespace {

constexpr double kDegree = std::numbers::pi / 180;

/* Rises from 0 for greys to 1 for strong colours. */
double vividness(double chroma)
{
	return std::sqrt(std::pow(chroma, 7) / (std::pow(chroma, 7) + std::pow(25, 7)));
}

} /* namespace */

Lab toLab(const LinearSrgb &colour)
{
	const auto [r, g, b] = colour;
	const auto compress = [](double value) {
		return value > 216.0 / 24389 ? std::cbrt(value) : value * 841 / 108 + 4.0 / 29;
	};

	const double x = compress((0.4124 * r + 0.3576 * g + 0.1805 * b) / 0.9505);
	const double y = compress(luminance(r, g, b));
	const double z = compress((0.0193 * r + 0.1192 * g + 0.9505 * b) / 1.089);

	return { 116 * y - 16, 500 * (x - y), 200 * (y - z) };
}

double deltaE2000(const Lab &a, const Lab &b)
{
	const double stretch = 1.5 - vividness((std::hypot(a[1], a[2]) + std::hypot(b[1], b[2])) / 2) / 2;
	const double chromaA = std::hypot(stretch * a[1], a[2]);
	const double chromaB = std::hypot(stretch * b[1], b[2]);
	const double hueA = std::atan2(a[2], stretch * a[1]) / kDegree;
	const double hueB = std::atan2(b[2], stretch * b[1]) / kDegree;

	const double turn = chromaA * chromaB > 0 ? std::remainder(hueB - hueA, 360) : 0;
	const double hue = std::fmod((chromaA > 0 ? hueA + turn / 2 : hueB) + 360, 360);
	const double chroma = (chromaA + chromaB) / 2;
	const double fromMiddle = std::pow((a[0] + b[0]) / 2 - 50, 2);

	const double hueWeight = 1 - 0.17 * std::cos((hue - 30) * kDegree) + 0.24 * std::cos(2 * hue * kDegree) +
				 0.32 * std::cos((3 * hue + 6) * kDegree) - 0.2 * std::cos((4 * hue - 63) * kDegree);
	const double inLightness = (b[0] - a[0]) / (1 + 0.015 * fromMiddle / std::sqrt(20 + fromMiddle));
	const double inChroma = (chromaB - chromaA) / (1 + 0.045 * chroma);
	const double inHue =
		2 * std::sqrt(chromaA * chromaB) * std::sin(turn / 2 * kDegree) / (1 + 0.015 * chroma * hueWeight);
	const double blues = -2 * vividness(chroma) * std::sin(60 * kDegree * std::exp(-std::pow((hue - 275) / 25, 2)));

	return std::sqrt(inLightness * inLightness + inChroma * inChroma + inHue * inHue + blues * inChroma * inHue);
}

} /* namespace acamera::base */
