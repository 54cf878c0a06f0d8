/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Bayer samples as the RZ/V2H keeps them in memory
 */

#pragma once

#include <cstddef>
#include <cstdint>

#include "softisp/image.h"

namespace acamera::sim {

/*
 * A row is little-endian 64-bit words, each with as many whole samples as fit,
 * from bit 0 up. For 8 and 16 bits that is plain unpacked data.
 */
struct RawLayout {
	base::Size size;
	unsigned int bitDepth = 0;
	std::size_t strideBytes = 0;
};

/* As the kernel works it out, which rounds down. */
constexpr uint32_t packedRowBytes(uint32_t width, unsigned int bitDepth)
{
	return width * 8 / (64 / bitDepth);
}

/* Whatever part of the layout the picture does not cover is left alone. */
void packRaw(const softisp::RawView &raw, const RawLayout &layout, uint8_t *memory);
void unpackRaw(const uint8_t *memory, const RawLayout &layout, uint16_t *samples);

} /* namespace acamera::sim */
