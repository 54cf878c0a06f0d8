/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Names shared by all of the pipeline handler
 */

#pragma once

#include <chrono>
#include <cstdint>

#include <libcamera/base/log.h>

#include "c55/hardware.h"

namespace libcamera {

LOG_DECLARE_CATEGORY(Acamera)

namespace ipa::acamera {
}

namespace acamera {

namespace c55 = ::acamera::c55;
namespace ipc = ipa::acamera;

/* Counts from 0 at each start, and is negative before the first frame. */
using FrameNumber = int64_t;

/* On the monotonic clock. */
using Timestamp = std::chrono::nanoseconds;

} /* namespace acamera */

} /* namespace libcamera */
