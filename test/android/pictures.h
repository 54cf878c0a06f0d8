/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The pictures in the HAL's buffers
 */

#pragma once

#include <string>

#include "imageio/photograph.h"
#include "support/view.h"

#include "gralloc.h"

namespace acamera::android {

/*
 * Decode a JPEG, or NV12 as Android's applications do, which is as JPEG's own full-range BT.601.
 * A copy is left as pictures/NAME.jpg or pictures/NAME.png. Throws if there is no picture.
 */
imageio::Photograph develop(const GraphicBuffer &buffer, const std::string &name);

rig::Colour meanColour(const imageio::Photograph &photograph, const rig::Area &area);

} /* namespace acamera::android */
