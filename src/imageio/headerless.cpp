/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Reading Bayer frames that only their name describes
 */

#include <algorithm>
#include <cctype>

#include "imageio/decoders.h"

namespace acamera::imageio {

namespace {

struct Layout {
	int64_t width;
	int64_t height;
	int64_t bitDepth;
	softisp::BayerOrder order;
};

/* Takes what follows the last `separator`, or everything if there is none. */
std::string_view takeLast(std::string_view &text, char separator)
{
	const std::size_t at = text.rfind(separator);
	const bool found = at != std::string_view::npos;
	const std::string_view last = found ? text.substr(at + 1) : text;

	text = text.substr(0, found ? at : 0);
	return last;
}

std::optional<Layout> parseName(const std::filesystem::path &file)
{
	constexpr std::array<std::string_view, 4> kOrders{ "rggb", "grbg", "gbrg", "bggr" };

	std::string lowerCase = file.filename();
	for (char &letter : lowerCase)
		letter = std::tolower(static_cast<unsigned char>(letter));

	std::string_view name = lowerCase;
	const std::string_view extension = takeLast(name, '.');
	const auto order = std::find(kOrders.begin(), kOrders.end(), takeLast(name, '_'));
	std::string_view depth = takeLast(name, '_');
	const std::string_view unit = takeLast(depth, 'b');
	std::string_view size = takeLast(name, '_');

	const std::optional<int64_t> height = parseInteger(takeLast(size, 'x'));
	const std::optional<int64_t> width = parseInteger(size);
	const std::optional<int64_t> bitDepth = parseInteger(depth);

	if (extension != "raw" || order == kOrders.end() || (unit != "it" && unit != "its") || !width || !height ||
	    !bitDepth)
		return {};

	return Layout{ *width, *height, *bitDepth, static_cast<softisp::BayerOrder>(order - kOrders.begin()) };
}

void checkLayout(const Input &input, const Layout &layout)
{
	const std::size_t fileBytes = input.bytes.size();

	if (layout.bitDepth < 8 || layout.bitDepth > 16)
		input.fail("the name says " + std::to_string(layout.bitDepth) + " bits; expected 8 to 16");

	checkSize(input.file, layout.width, layout.height);

	const std::size_t needed = layout.width * layout.height * (layout.bitDepth > 8 ? 2 : 1);
	if (fileBytes != needed)
		input.fail(std::string(fileBytes < needed ? "the file is truncated or packed"
							  : "the file is padded or misnamed") +
			   ": its name calls for " + std::to_string(needed) + " bytes, and it has " +
			   std::to_string(fileBytes));
}

} /* namespace */

bool hasHeaderlessName(const std::filesystem::path &file)
{
	return parseName(file).has_value();
}

Mosaic decodeHeaderlessMosaic(const Input &input)
{
	/* A row or two of embedded data is not a reason to refuse a frame. */
	constexpr double kToleratedOverflow = 0.01;

	const std::optional<Layout> layout = parseName(input.file);
	if (!layout)
		input.fail("the name does not end in _WxH_Nbit_PATTERN.raw");

	checkLayout(input, *layout);

	const unsigned int white = (1u << layout->bitDepth) - 1;
	const uint8_t *bytes = input.data();
	std::size_t overflows = 0;

	Mosaic mosaic;
	mosaic.size = { static_cast<unsigned int>(layout->width), static_cast<unsigned int>(layout->height) };
	mosaic.order = layout->order;
	mosaic.whiteLevel = white;
	mosaic.samples.resize(layout->width * layout->height);

	for (std::size_t i = 0; i < mosaic.samples.size(); i++) {
		const unsigned int sample = layout->bitDepth > 8 ? bytes[2 * i] | bytes[2 * i + 1] << 8 : bytes[i];
		overflows += sample > white;
		mosaic.samples[i] = std::min(sample, white);
	}

	if (overflows > kToleratedOverflow * mosaic.samples.size())
		input.fail("samples exceed the " + std::to_string(layout->bitDepth) +
			   " bits in its name; expected little-endian words with the value in the low bits");

	return mosaic;
}

Picture decodeHeaderless(const Input &input)
{
	return develop(input, decodeHeaderlessMosaic(input));
}

} /* namespace acamera::imageio */
