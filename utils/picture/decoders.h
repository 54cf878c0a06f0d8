/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The decoder of each format, and what they share
 */

#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "picture/mosaic.h"
#include "picture/picture.h"

namespace acamera::picture {

struct Input {
	const uint8_t *data() const { return reinterpret_cast<const uint8_t *>(bytes.data()); }

	std::filesystem::path file;
	std::string_view bytes;
	ReadOptions options;
};

inline constexpr std::string_view kTruncated = "the file is truncated";

/* On failure `cause` is set, without the name of the file. */
std::optional<Picture> decodePng(const Input &input, std::string &cause);
std::optional<Picture> decodeJpeg(const Input &input, std::string &cause);
std::optional<Picture> decodePfm(const Input &input, std::string &cause);
std::optional<Picture> decodeRadiance(const Input &input, std::string &cause);
std::optional<Picture> decodeExr(const Input &input, std::string &cause);
std::optional<Picture> decodeDng(const Input &input, std::string &cause);
std::optional<Picture> decodeHeaderless(const Input &input, std::string &cause);

std::optional<Mosaic> decodeDngMosaic(const Input &input, std::string &cause);
std::optional<Mosaic> decodeHeaderlessMosaic(const Input &input, std::string &cause);
bool hasHeaderlessName(const std::filesystem::path &file);

bool checkSize(int64_t width, int64_t height, std::string &cause);
/* A black picture, unless the size is refused. */
std::optional<Picture> allocate(int64_t width, int64_t height, std::string &cause);

/* Light for each of `codes` integer codes. */
std::vector<float> transferTable(unsigned int codes, bool linear);

/* NaN and negative samples become black, and infinite ones as bright as any other. */
void replaceInvalidSamples(Picture &picture);

/* With the black level of `options`, if it has one. */
std::optional<Picture> develop(Mosaic mosaic, const ReadOptions &options, std::string &cause);

/* 1, which is upright, if `exif` does not say. It starts with "Exif\0\0". */
unsigned int exifOrientation(std::string_view exif);
Picture turnUpright(Picture picture, unsigned int exifOrientation);

/* Takes the next word from a text header, and the one blank that ends it. */
std::string_view takeWord(std::string_view &text);
std::optional<int64_t> parseInteger(std::string_view word);

} /* namespace acamera::picture */
