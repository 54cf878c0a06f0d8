/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Spectra of lights, and the eye's response to them
 */

#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string_view>

namespace acamera::sim {

/* From 380 to 780 nm. */
using Spectrum = std::array<double, 81>;

constexpr double wavelengthNm(std::size_t index)
{
	return 380.0 + 5.0 * index;
}

template<typename Function> Spectrum sampleSpectrum(const Function &ofWavelengthNm)
{
	Spectrum spectrum;
	for (std::size_t i = 0; i < spectrum.size(); i++)
		spectrum[i] = ofWavelengthNm(wavelengthNm(i));

	return spectrum;
}

/* The shares of the lux that no fluorescent tube gives come from a continuous spectrum. */
struct Illuminant {
	static constexpr double kMinKelvin = 1500;
	static constexpr double kMaxKelvin = 25000;

	/* A, D50, D65, F2 or F11, in either case. */
	static std::optional<Illuminant> named(std::string_view name);

	/* Scaled to a luminance of 1. */
	Spectrum spectrum() const;

	bool operator==(const Illuminant &) const = default;

	double kelvin = 6504;
	double f2Share = 0;
	double f11Share = 0;
};

/* X, Y and Z of the CIE 1931 observer. */
const std::array<Spectrum, 3> &colourMatchingFunctions();

/* A bell curve of height 1, with a standard deviation for each side. */
double bell(double nm, double peakNm, double widthBelowNm, double widthAboveNm);

} /* namespace acamera::sim */
