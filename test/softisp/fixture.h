/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Frames, captures and seeded settings for the tests of the ISP
 */

#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>

#include "c55/yuv.h"

#include "reference.h"

namespace acamera::softisp {

using enum OutputFormat;
using c55::Q4_8;
using reference::Colours;
using reference::Image;

/* With no slack after the last row, so that a sanitizer sees any overrun. */
struct Frame {
	template<typename Function> Frame(Size size, unsigned int bitDepth, BayerOrder order, Function sample)
	{
		const Image image(size, sample);
		samples.assign(image.samples.begin(), image.samples.end());
		view = { samples.data(), size.width, size, bitDepth, order };
	}

	std::vector<uint16_t> samples;
	RawView view;
};

inline Frame flatFrame(std::array<int, 3> rgb, Size size = { 60, 30 }, BayerOrder order = BayerOrder::RGGB)
{
	return { size, 12, order, [&](int x, int y) { return rgb[reference::colourAt(order, x, y)]; } };
}

class Capture
{
public:
	Capture(OutputFormat format, Rectangle crop, Size size)
	{
		const bool planar = format == GREY || format == NV12M || format == NV21M;
		const bool wide = format == XBGR32 || format == ARGB2101010 || format == Y210;

		pixelBytes_ = planar ? 1 : (wide ? 4 : 2 + (format == BGR24));
		const std::size_t stride = pixelBytes_ * size.width;
		planes[0].resize(stride * size.height);
		if (format == NV12M || format == NV21M)
			planes[1].resize(stride * (size.height / 2));

		output = { format,
			   crop,
			   size,
			   format >= YUYV && format != Bayer16,
			   { { { planes[0].data(), stride }, { planes[1].data(), stride } } } };
	}

	Capture(OutputFormat format, Size size) : Capture(format, { 0, 0, size.width, size.height }, size) {}

	uint32_t word(int x, int y) const;
	/* Red, green and blue, or Y, Cb and Cr, as a code and its number of bits. */
	std::pair<int, int> component(int c, int x, int y) const;

	std::array<int, 3> pixel(int x, int y) const
	{
		return { component(0, x, y).first, component(1, x, y).first, component(2, x, y).first };
	}

	std::array<std::vector<uint8_t>, 2> planes;
	Output output;

private:
	int pixelBytes_;
};

inline c55::Statistics run(const Frame &frame, const c55::IspSettings &settings, const Outputs &outputs = {},
			   unsigned int threads = 1)
{
	c55::Statistics statistics;
	Processor(threads).process(frame.view, settings, outputs, statistics);
	return statistics;
}

inline std::array<int, 3> develop(const Frame &frame, const c55::IspSettings &settings,
				  OutputFormat format = ARGB2101010)
{
	const Capture capture(format, frame.view.size);
	run(frame, settings, { capture.output });
	return capture.pixel(10, 10);
}

/* Seeded frames and settings that reach every control, clipping at both ends. */
class Trial
{
public:
	explicit Trial(unsigned int seed);

	unsigned int pick(unsigned int count) { return random_() % count; }

	Frame frame(Size size)
	{
		const unsigned int bitDepth = 8 + 2 * pick(5);

		return frame(size, bitDepth, static_cast<BayerOrder>(pick(4)));
	}

	Frame frame(Size size, unsigned int bitDepth, BayerOrder order);

	c55::IspSettings settings;

private:
	void chooseMesh();
	c55::RgbLevels levels();
	void chooseColour();
	void chooseHistogram(c55::HistogramConfig &config, c55::ZoneWeights &weights);
	void chooseAwb();
	void chooseMeters();

	std::minstd_rand random_;
};

/* How far the worst sample of a component is from the reference on the 12-bit scale, beyond what rounding explains. */
double worstError(const Capture &capture, int c, const Image &image);
/* How many samples of a 10-bit RGB capture are clearly off the reference. */
unsigned int countStrays(const Capture &capture, const Colours &expected);

inline Capture randomCapture(Trial &trial, OutputFormat format, Size frame)
{
	Rectangle crop;
	crop.x = trial.pick(frame.width / 3 + 1);
	crop.y = trial.pick(frame.height / 3 + 1);
	crop.width = frame.width - crop.x - trial.pick(frame.width / 3 + 1);
	crop.height = frame.height - crop.y - trial.pick(frame.height / 3 + 1);

	const auto shrink = [&](unsigned int length) {
		return std::max(length * 8 / (8 + trial.pick(2) * trial.pick(57)), 1U);
	};
	return { format, crop, { shrink(crop.width), shrink(crop.height) } };
}

} /* namespace acamera::softisp */
