/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Bayer frames from raw files, and their development
 */

#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "imageio/exif.h"
#include "imageio/picture.h"
#include "softisp/image.h"

namespace acamera::imageio {

/** 0 for red, 1 for green, 2 for blue. */
constexpr unsigned int colourAt(softisp::BayerOrder order, unsigned int x, unsigned int y)
{
	const auto red = static_cast<unsigned int>(order);
	return ((x ^ red) & 1) + ((y ^ (red >> 1)) & 1);
}

/** \brief A Bayer frame, with its samples as the file holds them */
struct Mosaic {
	base::Size size;
	softisp::BayerOrder order = softisp::BayerOrder::RGGB;
	std::vector<uint16_t> samples;
	float whiteLevel = 0;

	/** A headerless file states none of these. */
	std::optional<Rgb> blackLevel;
	std::optional<Rgb> neutral; /* The colour of the light, with green at 1. */
	unsigned int exifOrientation = 1;
	/** From white-balanced samples to linear sRGB, row by row. */
	std::optional<std::array<float, 9>> matrix;
	float gain = 1; /* What the camera would have multiplied the samples by. */
	Exif exif;
};

/** \return Whether a file is of a kind that readMosaic() takes */
bool isMosaic(const std::filesystem::path &file);

/**
 * \brief Read DNG or headerless Bayer
 * \throws base::Error, which reads "FILE: cause"
 */
Mosaic readMosaic(const std::filesystem::path &file);

/** \brief Guess a black level that is not above the darkest part of the frame, nor much above 1/16 of the range */
float estimateBlackLevel(const Mosaic &mosaic);

/**
 * \brief Demosaic a frame and turn it upright, with black at 0 and the white level at 1
 *
 * Clipped samples are raised above 1 as far as keeps them neutral after white balance.
 */
Picture develop(const Mosaic &mosaic);

} /* namespace acamera::imageio */
