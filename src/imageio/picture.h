/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Picture files, read into linear light
 */

#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "base/error.h"
#include "base/geometry.h"

namespace acamera::imageio {

inline constexpr unsigned int kMaxSide = 16384;
inline constexpr std::size_t kMaxPixels = 64 << 20;
inline constexpr std::size_t kMaxFileBytes = 1 << 30;

using Rgb = std::array<float, 3>;

/** \brief An upright picture in linear light, with every sample finite and none negative */
struct Picture {
	Rgb *row(unsigned int y) { return &pixels[std::size_t{ y } * size.width]; }
	const Rgb *row(unsigned int y) const { return &pixels[std::size_t{ y } * size.width]; }

	base::Size size;
	std::vector<Rgb> pixels;
	/** From a raw file: a sensor's colours with no white balance, instead of sRGB's. */
	bool raw = false;
};

struct ReadOptions {
	/** PNG and JPEG samples are proportional to light already. */
	bool linear = false;
	/** In a raw file's own codes, in place of the stated or estimated one. */
	std::optional<float> blackLevel;
};

/** \return Whether the content or the name says that a file is a picture, even one that read() refuses */
bool isPicture(const std::filesystem::path &file);

/**
 * \brief Read PNG, JPEG, PFM, Radiance HDR, OpenEXR, DNG, or headerless Bayer named *_WxH_Nbit_PATTERN.raw
 * \throws base::Error, which reads "FILE: cause"
 */
Picture read(const std::filesystem::path &file, const ReadOptions &options = {});

} /* namespace acamera::imageio */
