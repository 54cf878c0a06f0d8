/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The choice of streams
 */

#pragma once

#include <memory>

#include <libcamera/camera.h>

#include "still/camera/config.h"

namespace acamera::still {

/**
 * Validated. The first stream is the still, and is raw where the configuration needs more than
 * the ISP can do. The second, if there is a pipe for it, is the preview.
 */
std::unique_ptr<libcamera::CameraConfiguration> chooseStreams(libcamera::Camera &camera, const CaptureConfig &config);

} /* namespace acamera::still */
