/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The decoder of each format, and what they share
 */

#pragma once

#include <algorithm>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "base/error.h"
#include "base/srgb.h"
#include "imageio/mosaic.h"
#include "imageio/photograph.h"
#include "imageio/picture.h"

namespace acamera::imageio {

struct Input {
	const uint8_t *data() const { return reinterpret_cast<const uint8_t *>(bytes.data()); }
	[[noreturn]] void fail(std::string_view cause) const { throw base::Error(file, std::string(cause)); }

	std::filesystem::path file;
	std::string_view bytes;
	ReadOptions options;
};

inline constexpr std::string_view kTruncated = "the file is truncated";

Picture decodePng(const Input &input);
Picture decodeJpeg(const Input &input);
Picture decodePfm(const Input &input);
Picture decodeRadiance(const Input &input);
Picture decodeExr(const Input &input);
Picture decodeDng(const Input &input);
Picture decodeHeaderless(const Input &input);

Photograph decodePngPhotograph(const Input &input);
Photograph decodeJpegPhotograph(const Input &input);

Mosaic decodeDngMosaic(const Input &input);
Mosaic decodeHeaderlessMosaic(const Input &input);
bool hasHeaderlessName(const std::filesystem::path &file);

/** Throws if a picture of that size is empty or beyond the limits. */
void checkSize(const std::filesystem::path &file, int64_t width, int64_t height);

/** A black picture, after checkSize(). */
template<typename Image = Picture> Image allocate(const Input &input, int64_t width, int64_t height)
{
	checkSize(input.file, width, height);

	Image image;
	image.size = { static_cast<unsigned int>(width), static_cast<unsigned int>(height) };
	image.pixels.resize(width * height);
	return image;
}

/** Light from 0 to 1, as a Picture or a Photograph holds it. */
template<typename Image> auto toSample(float light)
{
	if constexpr (std::is_same_v<Image, Picture>)
		return light;
	else
		return static_cast<uint8_t>(std::lround(255 * base::linearToSrgb(light)));
}

template<typename Image> auto toSamples(const std::vector<float> &light)
{
	std::vector<decltype(toSample<Image>(0))> samples(light.size());

	std::ranges::transform(light, samples.begin(), toSample<Image>);
	return samples;
}

/** `exif` is the file's block, or empty. */
template<typename Image> Image applyExif(Image image, std::string_view exif)
{
	if constexpr (std::is_same_v<Image, Photograph>)
		image.exif = Exif::decode(exif);

	return turnUpright(std::move(image), exifOrientation(exif));
}

/** Light for each of `codes` integer codes. */
std::vector<float> transferTable(unsigned int codes, bool linear);

/** NaN and negative samples become black, and infinite ones as bright as any other. */
void replaceInvalidSamples(Picture &picture);

/** With the black level of the options, if they give one. */
Picture develop(const Input &input, Mosaic mosaic);

/** Takes the next word from a text header, and the one blank that ends it. */
std::string_view takeWord(std::string_view &text);
std::optional<int64_t> parseInteger(std::string_view word);

} /* namespace acamera::imageio */
