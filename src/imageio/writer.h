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

namespace acamera::imageio {

/* Each function writes its file whole or not at all, and throws base::Error, which reads "FILE: cause". */

/** \brief Store \a rgb as it is: red, green and blue for each pixel, with no padding */
void writePng(const std::filesystem::path &file, base::Size size, std::span<const uint8_t> rgb);
void writePng(const std::filesystem::path &file, base::Size size, std::span<const uint16_t> rgb);
void writeJpeg(const std::filesystem::path &file, base::Size size, std::span<const uint8_t> rgb, int quality);

/** \brief Store a picture with its Exif */
void writePng(const std::filesystem::path &file, const Photograph &photograph);
void writeJpeg(const std::filesystem::path &file, const Photograph &photograph, int quality);
void writeDng(const std::filesystem::path &file, const Mosaic &mosaic);

} /* namespace acamera::imageio */
