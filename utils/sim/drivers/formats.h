/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Bus codes and raw memory formats that several drivers share
 */

#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <vector>

#include <linux/v4l2-mediabus.h>

#include "softisp/image.h"

namespace acamera::sim {

struct BayerCode {
	softisp::BayerOrder order;
	unsigned int bitDepth;
};

uint32_t bayerCode(softisp::BayerOrder order, unsigned int bitDepth);
std::optional<BayerCode> parseBayerCode(uint32_t code);
/* All four orders at each depth. */
std::vector<uint32_t> bayerCodes(std::initializer_list<unsigned int> bitDepths);
/* The same order at another depth, or 0 if the code is not Bayer. */
uint32_t withBitDepth(uint32_t code, unsigned int bitDepth);

/* A format of the RZ/V2H's memory. The packed ones take their order from the bus. */
struct RawFormat {
	bool carries(uint32_t code) const;

	uint32_t fourcc;
	unsigned int bitDepth;
	std::optional<softisp::BayerOrder> order;
};

const RawFormat *findRawFormat(uint32_t fourcc);
std::vector<uint32_t> rawFourccs(unsigned int maxBitDepth);

/* With the kernel's defaults for the colour space. */
v4l2_mbus_framefmt busFormat(uint32_t code, base::Size size, v4l2_colorspace colourSpace);

template<typename Sized> base::Size sizeOf(const Sized &sized)
{
	return { sized.width, sized.height };
}

template<typename Sized> void resize(Sized &sized, base::Size size)
{
	sized.width = size.width;
	sized.height = size.height;
}

inline v4l2_rect wholeRect(base::Size size)
{
	return { 0, 0, size.width, size.height };
}

inline base::Rectangle toRectangle(const v4l2_rect &rect)
{
	return { rect.left, rect.top, rect.width, rect.height };
}

constexpr uint32_t alignUp(uint32_t value, uint32_t step)
{
	return (value + step - 1) / step * step;
}

} /* namespace acamera::sim */
