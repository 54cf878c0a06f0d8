/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Pictures as they are shown, with their Exif
 */

#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "base/error.h"
#include "base/geometry.h"
#include "imageio/exif.h"

namespace acamera::imageio {

using Rgb8 = std::array<uint8_t, 3>;

/** \brief A picture in 8-bit sRGB. It is a quarter the size of a Picture, for work that needs no linear light. */
struct Photograph {
	Rgb8 *row(unsigned int y) { return &pixels[std::size_t{ y } * size.width]; }
	const Rgb8 *row(unsigned int y) const { return &pixels[std::size_t{ y } * size.width]; }
	std::span<const uint8_t> samples() const
	{
		return { reinterpret_cast<const uint8_t *>(pixels.data()), 3 * pixels.size() };
	}

	base::Size size;
	std::vector<Rgb8> pixels;
	Exif exif{};
};

/**
 * \brief Read JPEG or PNG, and turn it upright
 * \throws base::Error, which reads "FILE: cause"
 */
Photograph readPhotograph(const std::filesystem::path &file);

/** \brief Undo an Exif orientation of a Picture or a Photograph */
template<typename Image> Image turnUpright(Image image, unsigned int exifOrientation);

} /* namespace acamera::imageio */
