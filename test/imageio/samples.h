/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Small picture files of every format
 */

#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "imageio/picture.h"
#include "softisp/image.h"

namespace acamera::imageio::samples {

inline constexpr base::Size kSize{ 48, 32 };
inline constexpr unsigned int kBlackCode = 256;
inline constexpr unsigned int kWhiteCode = 4095;

/* Four quadrants, so that any flip, turn or swap of colours shows. */
Rgb lightAt(unsigned int x, unsigned int y, base::Size size = kSize);

struct File {
	std::string name;
	std::string bytes;
	float tolerance;
};

std::vector<File> everyFormat();

std::string jpeg(unsigned int exifOrientation);
std::string bayer(softisp::BayerOrder order, base::Size size = kSize);
/* The header states `size`, whatever the samples that follow. */
std::string dng(base::Size size = kSize);

/* Whether every sample is finite, and none negative. */
bool holdsOnlyLight(const Picture &picture);

} /* namespace acamera::imageio::samples */
