/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The capture nodes' pixel formats
 */

#include "pipeline/device/formats.h"

#include <algorithm>

#include <linux/drm_fourcc.h>
#include <linux/videodev2.h>

#include <libcamera/base/utils.h>

#include <libcamera/formats.h>

namespace libcamera::acamera {

namespace {

using Kind = CaptureFormat::Kind;

constexpr unsigned int kStrideAlignment = 16;

constexpr CaptureFormat kFormats[] = {
	{ formats::XRGB8888, V4L2_PIX_FMT_XBGR32, Kind::Rgb, 4 },
	{ formats::RGB888, V4L2_PIX_FMT_BGR24, Kind::Rgb, 3 },
	{ formats::RGB565, V4L2_PIX_FMT_RGB565, Kind::Rgb, 2 },
	{ .pixelFormat = PixelFormat(DRM_FORMAT_ARGB2101010),
	  .fourcc = V4L2_PIX_FMT_ARGB2101010,
	  .kind = Kind::Rgb,
	  .bytesPerPixel = 4,
	  .unlisted = true },
	{ .pixelFormat = formats::NV12,
	  .fourcc = V4L2_PIX_FMT_NV12M,
	  .kind = Kind::Yuv,
	  .bytesPerPixel = 1,
	  .chromaPlane = true },
	{ .pixelFormat = formats::NV21,
	  .fourcc = V4L2_PIX_FMT_NV21M,
	  .kind = Kind::Yuv,
	  .bytesPerPixel = 1,
	  .chromaPlane = true },
	{ formats::YUYV, V4L2_PIX_FMT_YUYV, Kind::Yuv, 2 },
	{ formats::UYVY, V4L2_PIX_FMT_UYVY, Kind::Yuv, 2 },
	{ .pixelFormat = PixelFormat(DRM_FORMAT_Y210),
	  .fourcc = V4L2_PIX_FMT_Y210,
	  .kind = Kind::Yuv,
	  .bytesPerPixel = 4,
	  .unlisted = true },
	{ .pixelFormat = formats::R8,
	  .fourcc = V4L2_PIX_FMT_GREY,
	  .kind = Kind::Grey,
	  .bytesPerPixel = 1,
	  .unlisted = true },
	{ formats::SBGGR16, V4L2_PIX_FMT_SBGGR16, Kind::Raw, 2 },
	{ formats::SGBRG16, V4L2_PIX_FMT_SGBRG16, Kind::Raw, 2 },
	{ formats::SGRBG16, V4L2_PIX_FMT_SGRBG16, Kind::Raw, 2 },
	{ formats::SRGGB16, V4L2_PIX_FMT_SRGGB16, Kind::Raw, 2 },
};

} /* namespace */

std::span<const CaptureFormat> CaptureFormat::all()
{
	return kFormats;
}

const CaptureFormat *CaptureFormat::find(PixelFormat pixelFormat)
{
	const auto *format = std::find_if(std::begin(kFormats), std::end(kFormats),
					  [&](const auto &f) { return f.pixelFormat == pixelFormat; });

	return format == std::end(kFormats) ? nullptr : format;
}

const CaptureFormat &CaptureFormat::raw(BayerFormat::Order order)
{
	return *find(BayerFormat(order, 16, BayerFormat::Packing::None).toPixelFormat());
}

unsigned int CaptureFormat::driverStride(unsigned int width) const
{
	return utils::alignUp(width * bytesPerPixel, kStrideAlignment);
}

unsigned int CaptureFormat::stride(unsigned int width) const
{
	return chromaPlane && !separatePlanesWanted() ? width : driverStride(width);
}

unsigned int CaptureFormat::frameSize(const Size &size) const
{
	return stride(size.width) * (size.height + (chromaPlane ? size.height / 2 : 0));
}

/*
 * The ISP's fixed YUV matrix is BT.709 at limited-range scale, but puts black at
 * 0 instead of 16. With a gamma table the IPA adds that pedestal. Without one
 * full range is the nearer truth: black and hue are right, and white is dim.
 *
 * The extended driver can set any matrix, so the defaults are what programs that
 * never read the answer assume. Android, which leaves the colour space unset, takes
 * YUV to be JPEG's. Browsers and V4L2 programs take it to be limited-range BT.601.
 */
ColorSpace CaptureFormat::colorSpace(const c55::Driver &driver, const std::optional<ColorSpace> &wanted) const
{
	if (kind == Kind::Raw)
		return ColorSpace::Raw;

	const bool hasGamma = driver.level != c55::DriverLevel::Linux6_19;

	ColorSpace space = ColorSpace::Srgb;
	if (!hasGamma)
		space.transferFunction = ColorSpace::TransferFunction::Linear;
	if (usesYuvMatrix())
		space.ycbcrEncoding = ColorSpace::YcbcrEncoding::Rec709;
	if (kind == Kind::Yuv && hasGamma)
		space.range = ColorSpace::Range::Limited;

	if (usesYuvMatrix() && driver.has(MALI_C55_EXT_CSC_FR)) {
		const ColorSpace asked = wanted.value_or(ColorSpace::Sycc);

		if (asked.ycbcrEncoding != ColorSpace::YcbcrEncoding::None)
			space.range = asked.range;
		if (asked.ycbcrEncoding == ColorSpace::YcbcrEncoding::None ||
		    asked.ycbcrEncoding == ColorSpace::YcbcrEncoding::Rec601)
			space.ycbcrEncoding = ColorSpace::YcbcrEncoding::Rec601;
	}

	return space;
}

bool separatePlanesWanted()
{
	const char *value = utils::secure_getenv("ACAMERA_SEPARATE_PLANES");

	return value && std::string_view(value) == "1";
}

c55::YuvStandard yuvStandard(const ColorSpace &space)
{
	using enum c55::YuvStandard;

	const bool limited = space.range == ColorSpace::Range::Limited;

	if (space.ycbcrEncoding == ColorSpace::YcbcrEncoding::None)
		return None;
	if (space.ycbcrEncoding == ColorSpace::YcbcrEncoding::Rec601)
		return limited ? Bt601Limited : Bt601Full;

	return limited ? Bt709Limited : Bt709Full;
}

} /* namespace libcamera::acamera */
