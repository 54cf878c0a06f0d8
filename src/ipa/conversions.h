/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The handler's messages in the core's form, and back
 */

#pragma once

#include "ipa/core/controller.h"
#include "ipc/messages.h"

namespace libcamera::ipa::acamera {

namespace core = ::acamera::core;

core::SensorMode toCore(const SensorMode &mode);
core::FrameRecord toCore(const FrameRecord &record);
core::TuningAids toCore(const Overrides &overrides);
core::CoarseState toCore(const Format1State &state);

SensorSettings toMessage(const core::SensorCodes &codes);

} /* namespace libcamera::ipa::acamera */
