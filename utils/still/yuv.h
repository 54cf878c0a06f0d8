/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Between RGB and semi-planar YUV
 */

#pragma once

#include "c55/yuv.h"
#include "imageio/photograph.h"
#include "photo/frame.h"

namespace acamera::still {

/** JPEG's, which src/photo works in. */
inline constexpr c55::YuvStandard kJpegYuv = c55::YuvStandard::Bt601Full;

/** An odd size is made even by repeating the last row or column. */
photo::Frame toYuv(const imageio::Photograph &photograph, c55::YuvStandard standard = kJpegYuv);
/** `size` may leave out that row or column again. */
imageio::Photograph toRgb(const photo::FrameView &frame, base::Size size, c55::YuvStandard standard = kJpegYuv);

/** From NV12 to NV21, or back. The frame's own format is left as it is. */
void swapChroma(photo::Frame &frame);

} /* namespace acamera::still */
