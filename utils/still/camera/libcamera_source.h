/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * libcamera's cameras
 */

#pragma once

#include <functional>
#include <memory>

#include "still/camera/frame_source.h"

namespace acamera::still {

/** `wake` is called, from another thread, whenever a source has a frame to take. */
std::unique_ptr<Cameras> startLibcamera(std::function<void()> wake);

} /* namespace acamera::still */
