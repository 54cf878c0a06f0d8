/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What the V4L2 core knows of a video node's formats
 */

#include "v4l2/format.h"

#include <algorithm>

#include "v4l2/node.h"

namespace acamera::sim {

namespace {

template<typename Pixels> void sanitiseColours(Pixels &pix)
{
	const bool known = pix.colorspace && pix.colorspace <= V4L2_COLORSPACE_DCI_P3;
	const bool hsv = pix.pixelformat == V4L2_PIX_FMT_HSV24 || pix.pixelformat == V4L2_PIX_FMT_HSV32;
	const bool encoded = hsv ? pix.hsv_enc == V4L2_HSV_ENC_180 || pix.hsv_enc == V4L2_HSV_ENC_256
				 : pix.ycbcr_enc <= V4L2_YCBCR_ENC_SMPTE240M;

	if (!known)
		pix.colorspace = V4L2_COLORSPACE_DEFAULT;
	if (!known || !encoded)
		pix.ycbcr_enc = V4L2_YCBCR_ENC_DEFAULT;
	if (!known || pix.quantization > V4L2_QUANTIZATION_LIM_RANGE)
		pix.quantization = V4L2_QUANTIZATION_DEFAULT;
	if (!known || pix.xfer_func > V4L2_XFER_FUNC_SMPTE2084)
		pix.xfer_func = V4L2_XFER_FUNC_DEFAULT;
}

} /* namespace */

std::vector<uint32_t> planeSizesOf(const v4l2_format &format)
{
	if (format.type == V4L2_BUF_TYPE_META_CAPTURE || format.type == V4L2_BUF_TYPE_META_OUTPUT)
		return { format.fmt.meta.buffersize };
	if (!V4L2_TYPE_IS_MULTIPLANAR(format.type))
		return { format.fmt.pix.sizeimage };

	std::vector<uint32_t> sizes(std::min<std::size_t>(format.fmt.pix_mp.num_planes, VIDEO_MAX_PLANES));
	for (std::size_t i = 0; i < sizes.size(); i++)
		sizes[i] = format.fmt.pix_mp.plane_fmt[i].sizeimage;
	return sizes;
}

void sanitise(v4l2_format &format)
{
	if (V4L2_TYPE_IS_MULTIPLANAR(format.type)) {
		v4l2_pix_format_mplane &pix = format.fmt.pix_mp;
		pix.num_planes = std::min<uint8_t>(pix.num_planes, VIDEO_MAX_PLANES);
		sanitiseColours(pix);
	} else if (format.type == V4L2_BUF_TYPE_VIDEO_CAPTURE) {
		/* The later fields count only if the client shows that it knows of them. */
		v4l2_pix_format &pix = format.fmt.pix;
		if (pix.priv != V4L2_PIX_FMT_PRIV_MAGIC)
			pix.flags = pix.ycbcr_enc = pix.quantization = pix.xfer_func = 0;
		pix.priv = V4L2_PIX_FMT_PRIV_MAGIC;
		sanitiseColours(pix);
	}
}

void clearReserved(v4l2_format &format)
{
	const bool planar = V4L2_TYPE_IS_MULTIPLANAR(format.type);
	const std::size_t used = planar ? offsetof(v4l2_pix_format_mplane, reserved) : sizeof(v4l2_pix_format);
	std::fill(format.fmt.raw_data + used, std::end(format.fmt.raw_data), 0);

	for (unsigned int i = 0; planar && i < format.fmt.pix_mp.num_planes; i++) {
		v4l2_plane_pix_format &plane = format.fmt.pix_mp.plane_fmt[i];
		plane = { plane.sizeimage, plane.bytesperline, {} };
	}
}

} /* namespace acamera::sim */
