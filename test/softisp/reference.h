/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A plain, whole-frame version of each block, as the oracle for the fast one
 */

#pragma once

#include <array>
#include <vector>

#include "softisp/processor.h"

namespace acamera::softisp::reference {

/* On the 12-bit scale. */
struct Image {
	Image() = default;

	template<typename Function> Image(Size size, Function sample) : width(size.width), height(size.height)
	{
		samples.reserve(std::size_t{ size.width } * size.height);
		for (int y = 0; y < height; y++) {
			for (int x = 0; x < width; x++)
				samples.push_back(sample(x, y));
		}
	}

	Size size() const { return { static_cast<unsigned int>(width), static_cast<unsigned int>(height) }; }

	/* Mirrored beyond the edges. */
	double operator()(int x, int y) const;

	int width = 0;
	int height = 0;
	std::vector<double> samples;
};

using Colours = std::array<Image, 3>;

/* 0 to 2 for red, green and blue. */
int colourAt(BayerOrder order, int x, int y);

struct History {
	Image samples;
	Image frames;
};

/* The picture at each point where statistics or a pipe can take it. */
struct Taps {
	/* The denoisers need `history`. */
	Taps(const RawView &raw, const c55::IspSettings &settings, History *history = nullptr);

	Image input;
	Image gained;
	Image metering;
	Image toned;
	Colours demosaiced;
	Colours corrected;
};

Colours bilinearDemosaic(const Image &mosaic, BayerOrder order);

/* Crop, scaler, gamma, sharpening and YUV conversion. */
Colours pipe(const Colours &input, const c55::IspSettings &settings, unsigned int index, const Output &output);

c55::Statistics statistics(const Taps &taps, const c55::IspSettings &settings);

} /* namespace acamera::softisp::reference */
