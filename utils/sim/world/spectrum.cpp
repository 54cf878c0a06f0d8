/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Spectra of lights, and the eye's response to them
 */

#include "world/spectrum.h"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <numeric>
#include <utility>

namespace acamera::sim {

namespace {

/* The tables are those of CIE 15, Colorimetry. Daylight's have a step of 10 nm. */
using DaylightComponent = std::array<double, 41>;

constexpr DaylightComponent kDaylightMean{ 63.4,  65.8,	 94.8,	104.8, 105.9, 96.8,  113.9, 125.6, 125.5, 121.3, 121.3,
					   113.5, 113.1, 110.8, 106.5, 108.8, 105.3, 104.4, 100.0, 96.0,  95.1,	 89.1,
					   90.5,  90.3,	 88.4,	84.0,  85.1,  81.9,  82.6,  84.9,  81.3,  71.9,	 74.3,
					   76.4,  63.3,	 71.7,	77.0,  65.2,  47.7,  68.6,  65.0 };

constexpr DaylightComponent kDaylightYellowBlue{ 38.5,	35.0,  43.4,  46.3,  43.9,  37.1,  36.7,  35.9,	 32.6,
						 27.9,	24.3,  20.1,  16.2,  13.2,  8.6,   6.1,	  4.2,	 1.9,
						 0.0,	-1.6,  -3.5,  -3.5,  -5.8,  -7.2,  -8.6,  -9.5,	 -10.9,
						 -10.7, -12.0, -14.0, -13.6, -12.0, -13.3, -12.9, -10.6, -11.6,
						 -12.2, -10.2, -7.8,  -11.2, -10.4 };

constexpr DaylightComponent kDaylightPinkGreen{ 3.0,  1.2,  -1.1, -0.5, -0.7, -1.2, -2.6, -2.9, -2.8, -2.6, -2.6,
						-1.8, -1.5, -1.3, -1.2, -1.0, -0.5, -0.3, 0.0,	0.2,  0.5,  2.1,
						3.2,  4.1,  4.7,  5.1,	6.7,  7.3,  8.6,  9.8,	10.2, 8.3,  9.6,
						8.5,  7.0,  7.6,  8.0,	6.7,  5.2,  7.4,  6.8 };

constexpr Spectrum kF2{ 1.18,  1.48,  1.84,  2.15,  3.44,  15.69, 3.85,	 3.74,	4.19,  4.62,  5.06,  34.98,
			11.81, 6.27,  6.63,  6.93,  7.19,  7.40,  7.54,	 7.62,	7.65,  7.62,  7.62,  7.45,
			7.28,  7.15,  7.05,  7.04,  7.16,  7.47,  8.04,	 8.88,	10.01, 24.88, 16.64, 14.59,
			16.16, 17.56, 18.62, 21.47, 22.79, 19.29, 18.66, 17.73, 16.54, 15.21, 13.80, 12.36,
			10.95, 9.65,  8.40,  7.32,  6.31,  5.43,  4.68,	 4.02,	3.45,  2.96,  2.55,  2.19,
			1.89,  1.64,  1.53,  1.27,  1.10,  0.99,  0.88,	 0.76,	0.68,  0.61,  0.56,  0.54,
			0.51,  0.47,  0.47,  0.43,  0.46,  0.47,  0.40,	 0.33,	0.27 };

constexpr Spectrum kF11{ 0.91,	0.63, 0.46, 0.37, 1.29,	 12.68, 1.59,  1.79,  2.46,  3.33, 4.49, 33.94, 12.13, 6.95,
			 7.19,	7.12, 6.72, 6.13, 5.46,	 4.79,	5.66,  14.29, 14.96, 8.97, 4.72, 2.33,	1.47,  1.10,
			 0.89,	0.83, 1.18, 4.90, 39.59, 72.84, 32.61, 7.52,  2.83,  1.96, 1.67, 4.43,	11.28, 14.76,
			 12.73, 9.74, 7.33, 9.72, 55.27, 42.58, 13.18, 13.16, 12.26, 5.11, 2.07, 2.34,	3.58,  3.01,
			 2.48,	2.14, 1.54, 1.33, 1.46,	 1.94,	2.00,  1.20,  1.35,  4.10, 5.58, 2.51,	0.57,  0.27,
			 0.23,	0.21, 0.24, 0.24, 0.20,	 0.24,	0.32,  0.26,  0.16,  0.12, 0.09 };

Spectrum planckian(double kelvin)
{
	constexpr double kSecondRadiationConstant = 1.4388e7; /* In nm K. */

	return sampleSpectrum([kelvin](double nm) {
		return std::pow(nm, -5) / std::expm1(kSecondRadiationConstant / (nm * kelvin));
	});
}

Spectrum daylight(double kelvin)
{
	const double t = 1000 / kelvin;
	const double x = kelvin <= 7000 ? 0.244063 + t * (0.09911 + t * (2.9678 - t * 4.6070))
					: 0.237040 + t * (0.24748 + t * (1.9018 - t * 2.0064));
	const double y = -3.0 * x * x + 2.87 * x - 0.275;

	const double divisor = 0.0241 + 0.2562 * x - 0.7341 * y;
	const double yellowBlue = (-1.3515 - 1.7703 * x + 5.9114 * y) / divisor;
	const double pinkGreen = (0.0300 - 31.4424 * x + 30.0717 * y) / divisor;

	const auto power = [&](std::size_t i) {
		return kDaylightMean[i] + yellowBlue * kDaylightYellowBlue[i] + pinkGreen * kDaylightPinkGreen[i];
	};

	Spectrum spectrum;
	for (std::size_t i = 0; i < spectrum.size(); i++)
		spectrum[i] = (power(i / 2) + power((i + 1) / 2)) / 2;

	return spectrum;
}

void addLight(Spectrum &total, const Spectrum &light, double luminance)
{
	const Spectrum &eye = colourMatchingFunctions()[1];
	const double scale = luminance / std::inner_product(light.begin(), light.end(), eye.begin(), 0.0);

	for (std::size_t i = 0; i < total.size(); i++)
		total[i] += scale * light[i];
}

} /* namespace */

double bell(double nm, double peakNm, double widthBelowNm, double widthAboveNm)
{
	const double deviations = (nm - peakNm) / (nm < peakNm ? widthBelowNm : widthAboveNm);
	return std::exp(-deviations * deviations / 2);
}

/* The multi-lobe fit of Wyman, Sloan and Shirley. */
const std::array<Spectrum, 3> &colourMatchingFunctions()
{
	static const std::array<Spectrum, 3> kFunctions{
		sampleSpectrum([](double nm) {
			return 1.056 * bell(nm, 599.8, 37.9, 31.0) + 0.362 * bell(nm, 442.0, 16.0, 26.7) -
			       0.065 * bell(nm, 501.1, 20.4, 26.2);
		}),
		sampleSpectrum([](double nm) {
			return 0.821 * bell(nm, 568.8, 46.9, 40.5) + 0.286 * bell(nm, 530.9, 16.3, 31.1);
		}),
		sampleSpectrum([](double nm) {
			return 1.217 * bell(nm, 437.0, 11.8, 36.0) + 0.681 * bell(nm, 459.0, 26.0, 13.8);
		}),
	};

	return kFunctions;
}

std::optional<Illuminant> Illuminant::named(std::string_view name)
{
	constexpr std::pair<std::string_view, Illuminant> kNamed[] = {
		{ "A", { 2856, 0, 0 } },  { "D50", { 5003, 0, 0 } }, { "D65", { 6504, 0, 0 } },
		{ "F2", { 4230, 1, 0 } }, { "F11", { 4000, 0, 1 } },
	};

	for (const auto &[known, illuminant] : kNamed) {
		if (std::equal(known.begin(), known.end(), name.begin(), name.end(),
			       [](char upper, unsigned char any) { return upper == std::toupper(any); }))
			return illuminant;
	}

	return {};
}

Spectrum Illuminant::spectrum() const
{
	/* Lamps give way to daylight gradually, so that the locus has no step. */
	constexpr double kLampKelvin = 4000;
	constexpr double kDaylightKelvin = 5000;

	const double continuous = 1 - f2Share - f11Share;
	const double daylightShare = std::clamp((kelvin - kLampKelvin) / (kDaylightKelvin - kLampKelvin), 0.0, 1.0);

	Spectrum total{};
	addLight(total, planckian(kelvin), continuous * (1 - daylightShare));
	addLight(total, daylight(std::max(kelvin, kLampKelvin)), continuous * daylightShare);
	addLight(total, kF2, f2Share);
	addLight(total, kF11, f11Share);

	return total;
}

} /* namespace acamera::sim */
