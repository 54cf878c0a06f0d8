/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Raw frames on their way to an ISP
 */

#include "pipeline/device/raw_format.h"

#include "libcamera/internal/bayer_format.h"
#include "libcamera/internal/v4l2_videodevice.h"

#include "pipeline/common.h"

namespace libcamera::acamera {

std::optional<CruPacking> CruPacking::of(uint32_t code)
{
	const BayerFormat &bayer = BayerFormat::fromMbusCode(code);

	switch (bayer.bitDepth) {
	case 8:
		return CruPacking{ bayer.toV4L2PixelFormat(), 8 };
	case 10:
		return CruPacking{ V4L2_PIX_FMT_RAW_CRU10, 6 };
	case 12:
		return CruPacking{ V4L2_PIX_FMT_RAW_CRU12, 5 };
	case 14:
		return CruPacking{ V4L2_PIX_FMT_RAW_CRU14, 4 };
	default:
		return std::nullopt;
	}
}

int offerRawFormat(V4L2VideoDevice &node, RawFormat &format, FormatUse use)
{
	V4L2DeviceFormat taken;
	taken.fourcc = V4L2PixelFormat(format.fourcc);
	taken.size = format.bus.size;

	if (const int ret = use == FormatUse::Set ? node.setFormat(&taken) : node.tryFormat(&taken))
		return ret;

	if (taken.fourcc != format.fourcc || taken.size != format.bus.size) {
		LOG(Acamera, Info) << "'" << node.deviceName() << "' does not take " << format.bus << ", only "
				   << taken;
		return -EINVAL;
	}

	format.stride = taken.planes[0].bpl;
	return 0;
}

} /* namespace libcamera::acamera */
