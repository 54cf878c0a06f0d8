/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Bayer samples as the RZ/V2H keeps them in memory
 */

#include "hardware/raw_packing.h"

#include <algorithm>
#include <cstring>
#include <endian.h>
#include <type_traits>

namespace acamera::sim {

namespace {

/* A depth known at compile time lets the loops over a word unroll. */
template<typename Function> void withDepth(unsigned int bitDepth, Function function)
{
	switch (bitDepth) {
	case 8:
		return function(std::integral_constant<unsigned int, 8>());
	case 10:
		return function(std::integral_constant<unsigned int, 10>());
	case 12:
		return function(std::integral_constant<unsigned int, 12>());
	case 14:
		return function(std::integral_constant<unsigned int, 14>());
	default:
		return function(std::integral_constant<unsigned int, 16>());
	}
}

template<unsigned int Bits> void packWord(const uint16_t *samples, unsigned int count, uint8_t *bytes)
{
	uint64_t word = 0;
#pragma GCC unroll 8
	for (unsigned int i = 0; i < count; i++)
		word |= static_cast<uint64_t>(samples[i] & ((1U << Bits) - 1)) << (i * Bits);

	word = htole64(word);
	std::memcpy(bytes, &word, sizeof(word));
}

template<unsigned int Bits> void unpackWord(const uint8_t *bytes, unsigned int count, uint16_t *samples)
{
	uint64_t word;
	std::memcpy(&word, bytes, sizeof(word));
	word = le64toh(word);

#pragma GCC unroll 8
	for (unsigned int i = 0; i < count; i++)
		samples[i] = (word >> (i * Bits)) & ((1U << Bits) - 1);
}

} /* namespace */

void packRaw(const softisp::RawView &raw, const RawLayout &layout, uint8_t *memory)
{
	const unsigned int width = std::min(raw.size.width, layout.size.width);
	const unsigned int height = std::min(raw.size.height, layout.size.height);

	withDepth(layout.bitDepth, [&](auto bits) {
		constexpr unsigned int kBits = decltype(bits)::value;
		constexpr unsigned int kPerWord = 64 / kBits;

		for (unsigned int y = 0; y < height; y++) {
			const uint16_t *row = raw.samples + y * raw.samplesPerRow;
			uint8_t *word = memory + y * layout.strideBytes;

			unsigned int x = 0;
			for (; x + kPerWord <= width; x += kPerWord, word += sizeof(uint64_t))
				packWord<kBits>(row + x, kPerWord, word);
			if (x < width)
				packWord<kBits>(row + x, width - x, word);
		}
	});
}

void unpackRaw(const uint8_t *memory, const RawLayout &layout, uint16_t *samples)
{
	const unsigned int width = layout.size.width;

	withDepth(layout.bitDepth, [&](auto bits) {
		constexpr unsigned int kBits = decltype(bits)::value;
		constexpr unsigned int kPerWord = 64 / kBits;

		for (unsigned int y = 0; y < layout.size.height; y++) {
			uint16_t *row = samples + y * width;
			const uint8_t *word = memory + y * layout.strideBytes;

			unsigned int x = 0;
			for (; x + kPerWord <= width; x += kPerWord, word += sizeof(uint64_t))
				unpackWord<kBits>(word, kPerWord, row + x);
			if (x < width)
				unpackWord<kBits>(word, width - x, row + x);
		}
	});
}

} /* namespace acamera::sim */
