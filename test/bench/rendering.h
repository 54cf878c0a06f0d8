/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Running the CPU ISP, and comparing its pictures
 */

#pragma once

#include <optional>
#include <vector>

#include "base/geometry.h"
#include "softisp/processor.h"

namespace acamera::bench {

/** \brief A picture with ten bits for each colour, as the ISP wrote it */
struct Rgb10Image {
	explicit Rgb10Image(base::Size imageSize);

	softisp::Output output();
	/** \brief From 0 to 1 */
	double at(int x, int y, unsigned int colour) const
	{
		return (words[std::size_t{ size.width } * y + x] >> (20 - 10 * colour) & 1023) / 1023.0;
	}

	base::Size size;
	std::vector<uint32_t> words;
};

/** \brief Run the ISP, and throw if it refuses the frame, so that no refusal is timed or scored */
c55::Statistics process(softisp::Processor &processor, const softisp::RawView &raw, const c55::IspSettings &settings,
			const softisp::Outputs &outputs);

/** \brief Of the pixels in \a area, or of all */
double psnr(const Rgb10Image &a, const Rgb10Image &b, const std::optional<base::Rectangle> &area = {});

} /* namespace acamera::bench */
