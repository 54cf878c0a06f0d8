/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Pictures going into and out of the ISP
 */

#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "base/geometry.h"
#include "base/plane.h"

namespace acamera::softisp {

using base::Rectangle;
using base::Size;

/** \brief The colours of a 2x2 block. Bit 0 is the column and bit 1 the row of the red pixel. */
enum class BayerOrder : uint8_t {
	RGGB,
	GRBG,
	GBRG,
	BGGR,
};

/** \brief A raw frame, with samples in the low \a bitDepth bits. The ISP shifts them to the top of its 20. */
struct RawView {
	const uint16_t *samples = nullptr;
	std::size_t samplesPerRow = 0;
	Size size;
	unsigned int bitDepth = 0;
	BayerOrder order = BayerOrder::RGGB;
};

/** \brief Pixel formats, named after the V4L2 formats whose memory layout they have */
enum class OutputFormat : uint8_t {
	XBGR32,
	ARGB2101010,
	RGB565,
	BGR24,
	YUYV,
	UYVY,
	Y210,
	GREY,
	NV12M,
	NV21M,
	Bayer16,
};

/** \brief What one pipe writes, and where. Bayer16 is the bypass route, which ignores the crop. */
struct Output {
	OutputFormat format = OutputFormat::XBGR32;
	Rectangle crop;
	Size size;
	/* Its own switch, because the driver can leave it on for an RGB format. */
	bool convertToYuv = false;
	std::array<base::PlaneView, 2> planes{};
};

} /* namespace acamera::softisp */
