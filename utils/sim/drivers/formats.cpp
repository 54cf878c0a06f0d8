/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Bus codes and raw memory formats that several drivers share
 */

#include "drivers/formats.h"

#include <array>
#include <map>

namespace acamera::sim {

namespace {

using enum softisp::BayerOrder;

/* By depth, then by softisp::BayerOrder. */
const std::map<unsigned int, std::array<uint32_t, 4>> kBayerCodes{
	{ 8,
	  { MEDIA_BUS_FMT_SRGGB8_1X8, MEDIA_BUS_FMT_SGRBG8_1X8, MEDIA_BUS_FMT_SGBRG8_1X8, MEDIA_BUS_FMT_SBGGR8_1X8 } },
	{ 10,
	  { MEDIA_BUS_FMT_SRGGB10_1X10, MEDIA_BUS_FMT_SGRBG10_1X10, MEDIA_BUS_FMT_SGBRG10_1X10,
	    MEDIA_BUS_FMT_SBGGR10_1X10 } },
	{ 12,
	  { MEDIA_BUS_FMT_SRGGB12_1X12, MEDIA_BUS_FMT_SGRBG12_1X12, MEDIA_BUS_FMT_SGBRG12_1X12,
	    MEDIA_BUS_FMT_SBGGR12_1X12 } },
	{ 14,
	  { MEDIA_BUS_FMT_SRGGB14_1X14, MEDIA_BUS_FMT_SGRBG14_1X14, MEDIA_BUS_FMT_SGBRG14_1X14,
	    MEDIA_BUS_FMT_SBGGR14_1X14 } },
	{ 16,
	  { MEDIA_BUS_FMT_SRGGB16_1X16, MEDIA_BUS_FMT_SGRBG16_1X16, MEDIA_BUS_FMT_SGBRG16_1X16,
	    MEDIA_BUS_FMT_SBGGR16_1X16 } },
	{ 20,
	  { MEDIA_BUS_FMT_SRGGB20_1X20, MEDIA_BUS_FMT_SGRBG20_1X20, MEDIA_BUS_FMT_SGBRG20_1X20,
	    MEDIA_BUS_FMT_SBGGR20_1X20 } },
};

constexpr RawFormat kRawFormats[] = {
	{ V4L2_PIX_FMT_SBGGR8, 8, BGGR },
	{ V4L2_PIX_FMT_SGBRG8, 8, GBRG },
	{ V4L2_PIX_FMT_SGRBG8, 8, GRBG },
	{ V4L2_PIX_FMT_SRGGB8, 8, RGGB },
	{ V4L2_PIX_FMT_RAW_CRU10, 10, std::nullopt },
	{ V4L2_PIX_FMT_RAW_CRU12, 12, std::nullopt },
	{ V4L2_PIX_FMT_RAW_CRU14, 14, std::nullopt },
	{ V4L2_PIX_FMT_SBGGR16, 16, BGGR },
	{ V4L2_PIX_FMT_SGBRG16, 16, GBRG },
	{ V4L2_PIX_FMT_SGRBG16, 16, GRBG },
	{ V4L2_PIX_FMT_SRGGB16, 16, RGGB },
};

} /* namespace */

uint32_t bayerCode(softisp::BayerOrder order, unsigned int bitDepth)
{
	return kBayerCodes.at(bitDepth)[static_cast<int>(order)];
}

std::optional<BayerCode> parseBayerCode(uint32_t code)
{
	for (const auto &depth : kBayerCodes) {
		for (const softisp::BayerOrder order : { RGGB, GRBG, GBRG, BGGR }) {
			if (bayerCode(order, depth.first) == code)
				return BayerCode{ order, depth.first };
		}
	}

	return std::nullopt;
}

std::vector<uint32_t> bayerCodes(std::initializer_list<unsigned int> bitDepths)
{
	std::vector<uint32_t> codes;
	for (const unsigned int bitDepth : bitDepths) {
		for (const softisp::BayerOrder order : { BGGR, GBRG, GRBG, RGGB })
			codes.push_back(bayerCode(order, bitDepth));
	}
	return codes;
}

uint32_t withBitDepth(uint32_t code, unsigned int bitDepth)
{
	const std::optional<BayerCode> bayer = parseBayerCode(code);
	return bayer ? bayerCode(bayer->order, bitDepth) : 0;
}

bool RawFormat::carries(uint32_t code) const
{
	const std::optional<BayerCode> bayer = parseBayerCode(code);
	return bayer && bayer->bitDepth == bitDepth && order.value_or(bayer->order) == bayer->order;
}

const RawFormat *findRawFormat(uint32_t fourcc)
{
	for (const RawFormat &format : kRawFormats) {
		if (format.fourcc == fourcc)
			return &format;
	}

	return nullptr;
}

std::vector<uint32_t> rawFourccs(unsigned int maxBitDepth)
{
	std::vector<uint32_t> fourccs;
	for (const RawFormat &format : kRawFormats) {
		if (format.bitDepth <= maxBitDepth)
			fourccs.push_back(format.fourcc);
	}
	return fourccs;
}

v4l2_mbus_framefmt busFormat(uint32_t code, base::Size size, v4l2_colorspace colourSpace)
{
	v4l2_mbus_framefmt format{};
	resize(format, size);
	format.code = code;
	format.field = V4L2_FIELD_NONE;
	format.colorspace = colourSpace;
	format.xfer_func = V4L2_MAP_XFER_FUNC_DEFAULT(colourSpace);
	format.ycbcr_enc = V4L2_YCBCR_ENC_601;
	format.quantization = V4L2_QUANTIZATION_LIM_RANGE;
	return format;
}

} /* namespace acamera::sim */
