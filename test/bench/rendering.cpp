/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Running the CPU ISP, and comparing its pictures
 */

#include "rendering.h"

#include <cmath>
#include <stdexcept>

namespace acamera::bench {

Rgb10Image::Rgb10Image(base::Size imageSize) : size(imageSize), words(std::size_t{ size.width } * size.height)
{
}

softisp::Output Rgb10Image::output()
{
	return { .format = softisp::OutputFormat::ARGB2101010,
		 .crop = { 0, 0, size.width, size.height },
		 .size = size,
		 .planes = { { { reinterpret_cast<uint8_t *>(words.data()), size.width * sizeof(uint32_t) } } } };
}

c55::Statistics process(softisp::Processor &processor, const softisp::RawView &raw, const c55::IspSettings &settings,
			const softisp::Outputs &outputs)
{
	c55::Statistics statistics;
	if (processor.process(raw, settings, outputs, statistics))
		throw std::runtime_error("the CPU ISP refuses the frame");

	return statistics;
}

double psnr(const Rgb10Image &a, const Rgb10Image &b, const std::optional<base::Rectangle> &area)
{
	const base::Rectangle scored = area.value_or(base::Rectangle{ 0, 0, a.size.width, a.size.height });

	double squares = 0.0;
	for (int y = scored.y; y < scored.bottom(); y++) {
		for (int x = scored.x; x < scored.right(); x++) {
			for (unsigned int colour = 0; colour < 3; colour++)
				squares += std::pow(a.at(x, y, colour) - b.at(x, y, colour), 2);
		}
	}

	return -10 * std::log10(squares / (3.0 * scored.width * scored.height));
}

} /* namespace acamera::bench */
