/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The text that both sides of the comparison print
 */

#include "transcript.h"

#include <algorithm>
#include <cstdio>
#include <cstring>
#include <numeric>

namespace acamera::compare {

namespace {

constexpr std::size_t kWordBytes = 4;
constexpr int32_t kLargestDecimal = 9999;

bool isText(uint8_t byte)
{
	return byte >= ' ' && byte <= '~';
}

std::string number(int32_t word)
{
	char text[16];
	std::snprintf(text, sizeof(text), word >= -kLargestDecimal && word <= kLargestDecimal ? "%d" : "%#x", word);
	return text;
}

} /* namespace */

void say(const std::string &line)
{
	std::puts(line.c_str());
}

std::string outcome(int result)
{
	return result < 0 ? strerrorname_np(-result) : "ok";
}

std::string dumpBytes(std::span<const uint8_t> bytes)
{
	std::string text;
	bool afterText = false;

	while (bytes.size() >= kWordBytes) {
		const auto word = bytes.first(kWordBytes);
		const auto letters = std::find_if_not(word.begin(), word.end(), isText);
		const bool endsText =
			afterText && letters != word.begin() && std::all_of(letters, word.end(), std::logical_not());
		std::size_t repeats = 1;

		if (letters == word.end() || endsText) {
			if (afterText)
				text.pop_back();
			text += (afterText ? "" : " \"") + std::string(word.begin(), letters) + '"';
		} else {
			while ((repeats + 1) * kWordBytes <= bytes.size() &&
			       !std::memcmp(word.data(), &bytes[repeats * kWordBytes], kWordBytes))
				repeats++;

			int32_t value;
			std::memcpy(&value, word.data(), kWordBytes);
			text += ' ' + number(value) + (repeats > 1 ? '*' + std::to_string(repeats) : "");
		}

		afterText = letters == word.end();
		bytes = bytes.subspan(repeats * kWordBytes);
	}

	return '{' + text + " }";
}

std::string checksumBytes(std::span<const uint8_t> bytes)
{
	const std::string_view text(reinterpret_cast<const char *>(bytes.data()), bytes.size());
	return std::to_string(static_cast<uint32_t>(std::hash<std::string_view>()(text)));
}

std::string describeImage(std::span<const uint8_t> plane)
{
	const uint64_t sum = std::accumulate(plane.begin(), plane.end(), uint64_t{});
	return " mean " + std::to_string(sum / plane.size()) + " checksum " + checksumBytes(plane);
}

uint32_t Dice::length()
{
	switch (below(4)) {
	case 0:
		return pick({ 0,    1,	  239,	320,  479,  480,  481,	639,	 640,	     641,	 1080,
			      1920, 4095, 4096, 4097, 8191, 8192, 8193, 0x10000, 0x7fffffff, 0x80000000, 0xffffffff });
	case 1:
		return below(9000);
	default:
		return below(2200);
	}
}

} /* namespace acamera::compare */
