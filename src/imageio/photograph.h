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
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "imageio/exif.h"
#include "softisp/image.h"

namespace acamera::imageio {

using Rgb8 = std::array<uint8_t, 3>;

/* In sRGB. A quarter the size of a Picture, for work that needs no linear light. */
struct Photograph {
	Rgb8 *row(unsigned int y) { return &pixels[std::size_t{ y } * size.width]; }
	const Rgb8 *row(unsigned int y) const { return &pixels[std::size_t{ y } * size.width]; }
	std::span<const uint8_t> samples() const
	{
		return { reinterpret_cast<const uint8_t *>(pixels.data()), 3 * pixels.size() };
	}

	softisp::Size size;
	std::vector<Rgb8> pixels;
	Exif exif{};
};

/* JPEG or PNG, turned upright. On failure `error` reads "FILE: cause". */
std::optional<Photograph> readPhotograph(const std::filesystem::path &file, std::string &error);

/* For a Picture or a Photograph. */
template<typename Image> Image turnUpright(Image image, unsigned int exifOrientation);

} /* namespace acamera::imageio */
