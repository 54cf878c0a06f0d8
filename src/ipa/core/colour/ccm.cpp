/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The matrix from the sensor's colours to sRGB
 */

#include "ipa/core/colour/ccm.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "ipa/core/common/log.h"
#include "ipa/core/common/matrix.h"

/*
 * The matrices of the two tuned lights on either side of the estimated one are blended in mireds.
 * A matrix amplifies noise, so at high gain the saturation falls, and at last the matrix fades
 * to the identity. The application's saturation and hue, and the tuning's effect, come after.
 */

namespace acamera::core {

namespace {

LogCategory logCcm("AcameraCcm");

constexpr Matrix3 kIdentity{ kIdentityMatrix };

/* The matrix fades out over the last stop of gain, so that AE cannot make it flip. */
constexpr double kIdentityFadeStops = 1.0;

Matrix3 blend(const Matrix3 &a, const Matrix3 &b, double share)
{
	share = std::clamp(share, 0.0, 1.0);

	return a * (1.0 - share) + b * share;
}

Matrix3 matrixAt(const std::vector<ColourTuning::Light> &lights, double kelvin)
{
	const auto matrixOf = [](const ColourTuning::Light &light) {
		Matrix3 matrix;
		std::copy_n(light.matrix.begin(), matrix.elements.size(), matrix.elements.begin());
		return matrix;
	};

	if (lights.size() < 2)
		return lights.empty() ? kIdentity : matrixOf(lights.front());

	const auto cooler = std::find_if(lights.begin() + 1, lights.end() - 1,
					 [&](const ColourTuning::Light &light) { return light.kelvin >= kelvin; });
	const auto warmer = cooler - 1;

	return blend(matrixOf(*warmer), matrixOf(*cooler),
		     (mired(kelvin) - mired(warmer->kelvin)) / (mired(cooler->kelvin) - mired(warmer->kelvin)));
}

/* Towards or away from the grey of the same luminance. */
Matrix3 saturate(double saturation)
{
	const Matrix3 grey{ { 0.2126, 0.7152, 0.0722, 0.2126, 0.7152, 0.0722, 0.2126, 0.7152, 0.0722 } };

	return grey * (1.0 - saturation) + kIdentity * saturation;
}

/* About the grey axis, so that 120 degrees turns red into green. */
Matrix3 rotateHue(double degrees)
{
	const double angle = degrees * std::numbers::pi / 180;
	const double shared = (1.0 - std::cos(angle)) / 3;
	const double cross = std::sin(angle) * std::numbers::inv_sqrt3;
	const double own = std::cos(angle) + shared;

	return Matrix3{ { own, shared - cross, shared + cross, shared + cross, own, shared - cross, shared - cross,
			  shared + cross, own } };
}

/* A negative is made by the gamma table. */
Matrix3 matrixFor(ColourMode mode)
{
	constexpr double kVividSaturation = 1.35;

	switch (mode) {
	case ColourMode::BlackAndWhite:
		return saturate(0);
	case ColourMode::Sepia:
		return Matrix3{ { 1.3, 0, 0, 0, 0.95, 0, 0, 0, 0.58 } } * saturate(0);
	case ColourMode::Vivid:
		return saturate(kVividSaturation);
	default:
		return kIdentity;
	}
}

} /* namespace */

void ColourTuning::Light::defineSchema(config::Schema &schema)
{
	using config::Key;

	schema.number({ "kelvin", "The light's colour temperature.", Key::Required }, kelvin, kKelvinRange);
	schema.numbers({ "matrix", "From white-balanced sensor colours to linear sRGB, row by row.", Key::Required },
		       matrix, { -15.9, 15.9 }, 9);
}

void ColourTuning::defineSchema(config::Schema &schema)
{
	schema.members({ "lights", "A matrix for each light, warmest first. With none, the identity." }, lights,
		       { 0, 32 });
	schema.curve({ "saturation", "Saturation against gain." }, saturation, kGainRange, { 0, 4 });
	schema.number({ "identity_above_gain", "The gain by which the matrix has faded to the identity." },
		      identityAboveGain, { 1, 1e6 });
	schema.enumeration({ "mode", "A colour effect, which is applied after the other corrections." }, mode,
			   { "normal", "black_and_white", "negative", "sepia", "vivid" });

	for (std::size_t i = 1; i < lights.size(); i++)
		schema.require(lights[i].kelvin > lights[i - 1].kelvin, "lights",
			       "each light must be hotter than the one before");
}

ColourMatrix Ccm::prepare(const ColourSettings &settings, double kelvin, double gain) const
{
	const double fade = 1.0 + std::log2(gain / tuning_.identityAboveGain) / kIdentityFadeStops;
	const Matrix3 base = settings.matrix ? Matrix3{ *settings.matrix }
					     : saturate(tuning_.saturation(gain)) *
						       blend(matrixAt(tuning_.lights, kelvin), kIdentity, fade);
	const Matrix3 matrix =
		matrixFor(tuning_.mode) * rotateHue(settings.hueDegrees) * saturate(settings.saturation) * base;

	if (!settings.matrix)
		CORE_LOG(logCcm) << "For " << kelvin << " K; a gain of " << gain << " leaves a saturation of "
				 << tuning_.saturation(gain) << (fade > 0 ? ", and fades the matrix" : "");

	/* The diagonal takes up the others' rounding, or grey would gain a tint. */
	Matrix3 rounded;
	for (unsigned int row = 0; row < 3; row++) {
		double diagonal = matrix.at(row, row);

		for (unsigned int column : { (row + 1) % 3, (row + 2) % 3 }) {
			rounded.at(row, column) = format_.round(matrix.at(row, column));
			diagonal += matrix.at(row, column) - rounded.at(row, column);
		}
		rounded.at(row, row) = format_.round(diagonal);
	}

	return rounded.elements;
}

} /* namespace acamera::core */
