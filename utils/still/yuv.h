/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Between RGB and semi-planar YUV
 */

#pragma once

#include "abi/yuv.h"
#include "photo/frame.h"
#include "picture/photograph.h"

namespace acamera::still {

/* JPEG's, which src/photo works in. */
inline constexpr abi::YuvStandard kJpegYuv = abi::YuvStandard::Bt601Full;

/* An odd size is made even by repeating the last row or column. */
photo::Frame toYuv(const picture::Photograph &photograph, abi::YuvStandard standard = kJpegYuv);
/* `size` may leave out that row or column again. */
picture::Photograph toRgb(const photo::FrameView &frame, isp::Size size, abi::YuvStandard standard = kJpegYuv);

/* From NV12 to NV21, or back. The frame's own format is left as it is. */
void swapChroma(photo::Frame &frame);

} /* namespace acamera::still */
