/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What the V4L2 core knows of a video node's formats
 */

#pragma once

#include <cstdint>
#include <vector>

#include <linux/videodev2.h>

namespace acamera::sim {

/* The bytes that each plane of a format needs. */
std::vector<uint32_t> planeSizesOf(const v4l2_format &format);

/* Replaces a colour description or a count of planes that means nothing, before a driver sees it. */
void sanitise(v4l2_format &format);
/* Clears what an image format does not use. */
void clearReserved(v4l2_format &format);

} /* namespace acamera::sim */
