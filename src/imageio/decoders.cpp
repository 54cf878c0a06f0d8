/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What the decoders share
 */

#include "imageio/decoders.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "base/srgb.h"

namespace acamera::imageio {

void checkSize(const std::filesystem::path &file, int64_t width, int64_t height)
{
	const std::string size = std::to_string(width) + "x" + std::to_string(height);

	if (width < 1 || height < 1)
		throw base::Error(file, "a picture of " + size + " has no pixels");

	if (width > kMaxSide || height > kMaxSide || width * height > int64_t{ kMaxPixels })
		throw base::Error(file, size + " is too large; the limits are " + std::to_string(kMaxSide) +
						" pixels a side and " + std::to_string(kMaxPixels >> 20) +
						" megapixels");
}

std::vector<float> transferTable(unsigned int codes, bool linear)
{
	std::vector<float> table(codes);

	for (unsigned int code = 0; code < codes; code++) {
		const float level = static_cast<float>(code) / (codes - 1);
		table[code] = linear ? level : base::srgbToLinear(level);
	}

	return table;
}

void replaceInvalidSamples(Picture &picture)
{
	/* Inside these, sums and scale factors stay normal floats. */
	constexpr float kSmallest = 1e-20f;
	constexpr float kLargest = 1e20f;

	float brightest = 0;
	for (const Rgb &pixel : picture.pixels) {
		for (float sample : pixel) {
			if (sample > brightest && sample <= kLargest)
				brightest = sample;
		}
	}

	if (brightest < kSmallest)
		brightest = 1;

	for (Rgb &pixel : picture.pixels) {
		for (float &sample : pixel)
			sample = sample >= kSmallest ? std::min(sample, brightest) : 0.0f;
	}
}

template<typename Image> Image turnUpright(Image picture, unsigned int exifOrientation)
{
	if (exifOrientation < 2 || exifOrientation > 8)
		return picture;

	/* In the stored picture's own axes. */
	const auto isAnyOf = [&](std::initializer_list<unsigned int> values) {
		return std::find(values.begin(), values.end(), exifOrientation) != values.end();
	};
	const bool mirrorX = isAnyOf({ 2, 3, 7, 8 });
	const bool mirrorY = isAnyOf({ 3, 4, 6, 7 });
	const bool transpose = exifOrientation >= 5;
	const auto [width, height] = picture.size;

	Image upright = picture;
	if (transpose)
		upright.size = { height, width };

	for (unsigned int y = 0; y < height; y++) {
		const auto *stored = picture.row(mirrorY ? height - 1 - y : y);

		for (unsigned int x = 0; x < width; x++) {
			auto &pixel = transpose ? upright.row(x)[y] : upright.row(y)[x];
			pixel = stored[mirrorX ? width - 1 - x : x];
		}
	}

	return upright;
}

template Picture turnUpright(Picture, unsigned int);
template Photograph turnUpright(Photograph, unsigned int);

std::string_view takeWord(std::string_view &text)
{
	constexpr std::string_view kBlanks = " \t\r\n";

	text.remove_prefix(std::min(text.find_first_not_of(kBlanks), text.size()));
	const std::string_view word = text.substr(0, text.find_first_of(kBlanks));
	text.remove_prefix(std::min(word.size() + 1, text.size()));

	return word;
}

std::optional<int64_t> parseInteger(std::string_view word)
{
	int64_t value = 0;
	const char *end = word.data() + word.size();
	const std::from_chars_result result = std::from_chars(word.data(), end, value);

	if (result.ec != std::errc() || result.ptr != end)
		return {};

	return value;
}

} /* namespace acamera::imageio */
