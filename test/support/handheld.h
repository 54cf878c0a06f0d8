/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Simulated hand-held shots with a known truth, for tests and benchmarks
 */

#pragma once

#include <optional>
#include <vector>

#include "imageio/picture.h"
#include "photo/frame.h"

namespace acamera::handheld {

/* Red, green and blue in sRGB codes, with no padding. */
struct Codes {
	int width;
	int height;
	std::vector<uint8_t> rgb;
};

/* A striped object, placed in the pixels of an unshaken shot. */
struct Object {
	base::Rectangle area;
	imageio::Rgb colour;
};

struct Shot {
	int width;
	int height;
	double stops = 0.0;
	/* How far the picture's contents move, in pixels, after a roll about the centre. */
	double shiftX = 0.0;
	double shiftY = 0.0;
	double rollDegrees = 0.0;
	double noiseCodes = 0.0; /* The deviation of white noise on each colour. */
	double fullWellElectrons = 0.0; /* If not 0, a sensor's shot and read noise too. */
	unsigned int seed = 1;
	std::optional<Object> object{};
	/* The share of grey in each of the sensor's colours. It clips before a matrix takes that out again. */
	float crosstalk = 0.0f;
};

/* Overlapping discs of all sizes, which have the statistics of a photograph. The light rises by `stops` from left to
 * right. */
imageio::Picture deadLeaves(int width, int height, unsigned int seed, double stops = 0.0);

/* The scene is scaled to fill the shot, with a little to spare for shake. */
Codes shoot(const imageio::Picture &scene, const Shot &shot);

photo::Frame toFrame(const Codes &codes, photo::Format format = photo::Format::NV12);
Codes toCodes(const photo::Frame &frame);

/* In decibels, over all luma and chroma samples, or over all colours. */
double psnr(const photo::FrameView &frame, const photo::FrameView &truth);
double psnr(const Codes &codes, const Codes &truth);

} /* namespace acamera::handheld */
