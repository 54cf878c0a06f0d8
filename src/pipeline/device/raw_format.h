/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Raw frames on their way to an ISP
 */

#pragma once

#include <cstdint>
#include <optional>

#include "libcamera/internal/v4l2_subdevice.h"

namespace libcamera {

class V4L2VideoDevice;

namespace acamera {

/** \brief The format of raw frames, on the media bus and, once a receiver has written them, in memory */
struct RawFormat {
	V4L2SubdeviceFormat bus;
	uint32_t fourcc = 0;
	unsigned int stride = 0;
};

/** \brief Whether a format is only tried, or set as well */
enum class FormatUse : uint8_t {
	Try,
	Set,
};

/** \brief How the RZ/V2H's CRU and IVC lay out pixels */
struct CruPacking {
	/** \brief None if they have no layout for that media bus code */
	static std::optional<CruPacking> of(uint32_t code);

	uint32_t fourcc;
	unsigned int pixelsPerWord; /* Of 64 bits. */
};

/**
 * \brief Offer a node the size and fourcc of \a format, and fill in the stride that it chooses
 * \return 0, or a negative errno if the node does not take them as they are
 */
int offerRawFormat(V4L2VideoDevice &node, RawFormat &format, FormatUse use);

} /* namespace acamera */

} /* namespace libcamera */
