/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * PNG and JPEG files, written whole or not at all
 */

#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>

#include "imageio/mosaic.h"
#include "imageio/photograph.h"
#include "softisp/image.h"

namespace acamera::imageio {

/*
 * `rgb` holds red, green and blue for each pixel, with no padding, and is stored
 * as it is. On failure `error` reads "FILE: cause".
 */
bool writePng(const std::filesystem::path &file, softisp::Size size, std::span<const uint8_t> rgb, std::string &error);
bool writePng(const std::filesystem::path &file, softisp::Size size, std::span<const uint16_t> rgb, std::string &error);
bool writeJpeg(const std::filesystem::path &file, softisp::Size size, std::span<const uint8_t> rgb, int quality,
	       std::string &error);

/* These store the Exif too. */
bool writePng(const std::filesystem::path &file, const Photograph &photograph, std::string &error);
bool writeJpeg(const std::filesystem::path &file, const Photograph &photograph, int quality, std::string &error);
bool writeDng(const std::filesystem::path &file, const Mosaic &mosaic, std::string &error);

} /* namespace acamera::imageio */
