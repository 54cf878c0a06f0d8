/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * From triggers to pictures, for any number of cameras
 */

#pragma once

#include "still/camera/events.h"
#include "still/camera/frame_source.h"

namespace acamera::still {

/** Returns once every picture is in its file. */
void shoot(const CaptureConfig &config, Cameras &cameras, Events &events);

} /* namespace acamera::still */
