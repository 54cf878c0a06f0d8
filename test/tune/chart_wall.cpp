/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A synthetic shot of a ColorChecker
 */

#include "tune/chart_wall.h"

#include <numbers>
#include <random>

#include "imageio/colorchecker.h"

namespace acamera::test {

Wall::Point Wall::onChart(Point pixel) const
{
	Point place = (pixel - Point(430, 280)) / std::polar(34.0, degrees * std::numbers::pi / 180);
	place /= 1 + 0.04 * place.real();

	return mirrored ? std::conj(place) : place;
}

Wall::Rgb Wall::colourAt(Point pixel) const
{
	const Point place = onChart(pixel) + Point(3, 2);
	const auto inPatch = [](double at) { return std::abs(at - std::floor(at) - 0.5) < 0.41; };

	if (!hasChart || std::abs(place.real() - 3) > 3.2 || std::abs(place.imag() - 2) > 2.2)
		return inPatch(pixel.real() / 45) && inPatch(pixel.imag() / 45) ? Rgb{ 0.4, 0.35, 0.3 }
										: Rgb{ 0.1, 0.1, 0.1 };
	if (place.real() < 0 || place.real() >= 6 || place.imag() < 0 || place.imag() >= 4 || !inPatch(place.real()) ||
	    !inPatch(place.imag()))
		return { 0.025, 0.025, 0.025 };

	return imageio::chartColour(6 * static_cast<int>(place.imag()) + static_cast<int>(place.real()));
}

imageio::Mosaic Wall::shoot() const
{
	constexpr Rgb kWhite{ 0.8, 1.0, 0.4 };

	std::mt19937 random(3);
	std::normal_distribution<double> noise;
	imageio::Mosaic mosaic;
	mosaic.size = kSize;
	mosaic.order = softisp::BayerOrder::GBRG;
	mosaic.whiteLevel = 1023;

	for (unsigned int y = 0; y < kSize.height; y++) {
		for (unsigned int x = 0; x < kSize.width; x++) {
			const Rgb colour = colourAt(Point(x + 0.5, y + 0.5));
			const unsigned int c = imageio::colourAt(mosaic.order, x, y);
			const double signal = 800 * kWhite[c] *
					      (0.6 * colour[c] + 0.2 * colour[(c + 1) % 3] + 0.2 * colour[(c + 2) % 3]);

			mosaic.samples.push_back(std::lround(64 + signal + noise(random) * std::sqrt(1 + signal / 5)));
		}
	}

	return mosaic;
}

std::string Wall::bytes() const
{
	const std::vector<uint16_t> samples = shoot().samples;
	return { reinterpret_cast<const char *>(samples.data()), 2 * samples.size() };
}

} /* namespace acamera::test */
