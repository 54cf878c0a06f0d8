/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The frames that a source can give, and the choice between them
 */

#pragma once

#include <cstdint>
#include <span>

#include <libcamera/base/utils.h>

#include <libcamera/geometry.h>

namespace libcamera::acamera {

struct SourceMode {
	uint32_t code = 0; /* On the media bus, with no flip. */
	unsigned int bitDepth = 0;
	Size size;
	/* More than size.width when rows reach the ISP with padding on the right. */
	unsigned int ispWidth = 0;
	/* The part of the pixel array that it shows. */
	Size fieldOfView;
	utils::Duration minFrameDuration{};
};

/* The best mode from which to scale pictures as large as `size`. `modes` is not empty. */
const SourceMode &chooseMode(std::span<const SourceMode> modes, const Size &size);

/* The mode nearest in size, for a stream that cannot be scaled. */
const SourceMode &nearestMode(std::span<const SourceMode> modes, const Size &size);

} /* namespace libcamera::acamera */
