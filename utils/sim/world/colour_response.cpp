/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What a sensor makes of a coloured surface under a light
 */

#include "world/colour_response.h"

#include <algorithm>
#include <cmath>

/*
 * A picture gives three numbers for a surface, not its spectrum. So each
 * surface is taken to be the mix of three smooth spectra that looks like those
 * numbers under D65. The sensor's response is then linear in them: one matrix
 * for each light.
 */

namespace acamera::sim {

namespace {

using Spectra = std::array<Spectrum, 3>;

constexpr Matrix3 kXyzToSrgb{ {
	{ 3.2406, -1.5372, -0.4986 },
	{ -0.9689, 1.8758, 0.0415 },
	{ 0.0557, -0.2040, 1.0570 },
} };

constexpr Vector3 kWhite{ 1, 1, 1 };

Matrix3 multiply(const Matrix3 &left, const Matrix3 &right)
{
	Matrix3 product{};

	for (unsigned int row = 0; row < 3; row++) {
		for (unsigned int column = 0; column < 3; column++) {
			for (unsigned int i = 0; i < 3; i++)
				product[row][column] += left[row][i] * right[i][column];
		}
	}

	return product;
}

Matrix3 inverse(const Matrix3 &m)
{
	const auto cofactor = [&m](unsigned int row, unsigned int column) {
		return m[(row + 1) % 3][(column + 1) % 3] * m[(row + 2) % 3][(column + 2) % 3] -
		       m[(row + 1) % 3][(column + 2) % 3] * m[(row + 2) % 3][(column + 1) % 3];
	};
	const double determinant = m[0][0] * cofactor(0, 0) + m[0][1] * cofactor(0, 1) + m[0][2] * cofactor(0, 2);

	Matrix3 result;
	for (unsigned int i = 0; i < 9; i++)
		result[i / 3][i % 3] = cofactor(i % 3, i / 3) / determinant;

	return result;
}

Matrix3 diagonal(const Vector3 &v)
{
	return { { { v[0], 0, 0 }, { 0, v[1], 0 }, { 0, 0, v[2] } } };
}

/* From 0 to 1, half way at `edgeNm`. */
double risingEdge(double nm, double edgeNm, double softnessNm)
{
	return 1 / (1 + std::exp((edgeNm - nm) / softnessNm));
}

/* A red, a green and a blue surface, which add up to a perfect white. */
const Spectra &surfaces()
{
	constexpr auto red = [](double nm) { return risingEdge(nm, 590, 9); };
	constexpr auto blue = [](double nm) { return 1 - risingEdge(nm, 488, 9); };

	static const Spectra kSurfaces{
		sampleSpectrum(red),
		sampleSpectrum([&](double nm) { return 1 - red(nm) - blue(nm); }),
		sampleSpectrum(blue),
	};

	return kSurfaces;
}

/* A row for each channel and a column for each of the three surfaces. */
Matrix3 observe(const Spectra &channels, const Spectrum &light)
{
	const Spectra &reflectances = surfaces();
	Matrix3 seen{};

	for (unsigned int channel = 0; channel < 3; channel++) {
		for (unsigned int surface = 0; surface < 3; surface++) {
			for (std::size_t i = 0; i < light.size(); i++)
				seen[channel][surface] += channels[channel][i] * light[i] * reflectances[surface][i];
		}
	}

	return seen;
}

const Spectrum &d65()
{
	static const Spectrum kD65 = Illuminant{}.spectrum();
	return kD65;
}

/* In linear sRGB, with the rounding of the tables taken out of D65's white. */
Matrix3 observeAsSrgb(const Spectrum &light)
{
	const auto srgb = [](const Spectrum &power) {
		return multiply(kXyzToSrgb, observe(colourMatchingFunctions(), power));
	};

	return multiply(inverse(diagonal(sim::multiply(srgb(d65()), kWhite))), srgb(light));
}

Spectra sensitivities(const ColourFilters &filters, double leak, double infraredCutNm)
{
	constexpr double kUltravioletCutNm = 418;

	Spectra channels;

	for (unsigned int c = 0; c < 3; c++) {
		const Passband &band = filters.bands[c];

		channels[c] = sampleSpectrum([&](double nm) {
			const double dye = bell(nm, band.peakNm, band.widthBelowNm, band.widthAboveNm);
			return (leak + (band.height - leak) * dye) * risingEdge(nm, kUltravioletCutNm, 6) *
			       (1 - risingEdge(nm, infraredCutNm, 12));
		});
	}

	return channels;
}

} /* namespace */

Vector3 multiply(const Matrix3 &matrix, const Vector3 &vector)
{
	Vector3 product{};
	for (unsigned int i = 0; i < 9; i++)
		product[i / 3] += matrix[i / 3][i % 3] * vector[i % 3];

	return product;
}

ColourResponse colourResponse(const std::optional<ColourFilters> &filters, const Illuminant &light)
{
	const Spectrum power = light.spectrum();
	ColourResponse response;

	if (!filters) {
		/* Candlelight lies outside sRGB. */
		Vector3 tint = multiply(observeAsSrgb(power), kWhite);
		for (double &channel : tint)
			channel = std::max(channel, 0.0);

		response.toSensor = diagonal(tint);
		return response;
	}

	const Spectra onAxis = sensitivities(*filters, filters->leak, filters->infraredCutNm);
	const Spectra inCorner = sensitivities(*filters, filters->cornerLeak, filters->cornerInfraredCutNm);
	const Matrix3 seen = observe(onAxis, power);

	const double scale = 1 / multiply(observe(onAxis, d65()), kWhite)[1];
	const Matrix3 srgbToSurfaces = inverse(observeAsSrgb(d65()));
	response.toSensor = multiply(diagonal({ scale, scale, scale }), multiply(seen, srgbToSurfaces));

	const Vector3 axis = multiply(seen, kWhite);
	const Vector3 corner = multiply(observe(inCorner, power), kWhite);
	for (unsigned int c = 0; c < 3; c++)
		response.cornerTint[c] = (corner[c] / axis[c]) / (corner[1] / axis[1]);

	return response;
}

} /* namespace acamera::sim */
