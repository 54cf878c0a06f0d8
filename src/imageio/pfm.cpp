/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Reading portable float maps
 */

#include <bit>
#include <charconv>
#include <cmath>

#include "imageio/decoders.h"

namespace acamera::imageio {

namespace {

std::string_view takeField(std::string_view &text)
{
	std::string_view word = takeWord(text);

	while (word.starts_with('#')) {
		const std::string_view comment(word.data(), text.data() + text.size());
		text = comment.substr(std::min(comment.find('\n'), comment.size()));
		word = takeWord(text);
	}

	return word;
}

float loadFloat(const char *from, bool bigEndian)
{
	uint32_t bits = 0;
	for (unsigned int i = 0; i < 4; i++)
		bits = bits << 8 | static_cast<uint8_t>(from[bigEndian ? i : 3 - i]);

	return std::bit_cast<float>(bits);
}

} /* namespace */

Picture decodePfm(const Input &input)
{
	std::string_view text = input.bytes;
	const std::string_view magic = takeField(text);
	const std::optional<int64_t> width = parseInteger(takeField(text));
	const std::optional<int64_t> height = parseInteger(takeField(text));
	const std::string_view scaleText = takeField(text);

	/* Only its sign matters, which gives the byte order. */
	double scale = 0;
	std::from_chars(scaleText.data(), scaleText.data() + scaleText.size(), scale);

	if (magic.size() != 2 || !width || !height || !std::isnormal(scale))
		input.fail(text.empty() ? kTruncated : "damaged PFM header; expected width, height and scale");

	checkSize(input.file, *width, *height);

	const unsigned int channels = magic == "PF" ? 3 : 1;
	const std::size_t needed = *width * *height * channels * sizeof(float);

	/* The second half of a CR LF line end. */
	if (text.starts_with('\n') && *(text.data() - 1) == '\r')
		text.remove_prefix(1);

	if (text.size() < needed)
		input.fail(kTruncated);

	Picture picture = allocate(input, *width, *height);

	const char *from = text.data();
	for (unsigned int y = picture.size.height; y-- > 0;) {
		for (unsigned int x = 0; x < picture.size.width; x++) {
			for (unsigned int c = 0; c < 3; c++)
				picture.row(y)[x][c] = loadFloat(from + c % channels * sizeof(float), scale > 0);

			from += channels * sizeof(float);
		}
	}

	replaceInvalidSamples(picture);
	return picture;
}

} /* namespace acamera::imageio */
