/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The capture nodes' pixel formats
 */

#pragma once

#include <cstdint>
#include <span>

#include <libcamera/color_space.h>
#include <libcamera/geometry.h>
#include <libcamera/pixel_format.h>

#include "libcamera/internal/bayer_format.h"

#include "c55/yuv.h"
#include "pipeline/common.h"

namespace libcamera::acamera {

inline constexpr Size kMinFrameSize{ 640, 480 };
inline constexpr Size kMaxFrameSize{ 8192, 8192 };
inline constexpr unsigned int kMaxDownscale = 8;

struct CaptureFormat {
	enum class Kind : uint8_t {
		Rgb,
		Yuv,
		Grey,
		Raw,
	};

	static std::span<const CaptureFormat> all();
	static const CaptureFormat *find(PixelFormat pixelFormat);
	static const CaptureFormat &raw(BayerFormat::Order order);

	bool usesYuvMatrix() const { return kind == Kind::Yuv || kind == Kind::Grey; }
	unsigned int driverStride(unsigned int width) const;
	unsigned int stride(unsigned int width) const;
	unsigned int frameSize(const Size &size) const;
	/* The nearest to `wanted` that the ISP can make. */
	ColorSpace colorSpace(const c55::Driver &driver, const std::optional<ColorSpace> &wanted = {}) const;

	PixelFormat pixelFormat;
	uint32_t fourcc;
	Kind kind;
	unsigned int bytesPerPixel;
	bool chromaPlane = false;
	/*
	 * Given only when asked for. libcamera's V4L2 layer trips over a listed
	 * format that has no name, and GStreamer would prefer grey to colour.
	 */
	bool unlisted = false;
};

/* Whether two-plane formats keep the driver's own layout, which needs no copy. */
bool separatePlanesWanted();

c55::YuvStandard yuvStandard(const ColorSpace &space);

} /* namespace libcamera::acamera */
