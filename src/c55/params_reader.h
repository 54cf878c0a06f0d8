/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A parameter buffer into settings, as the kernel driver reads it
 */

#pragma once

#include <cstdint>
#include <span>

#include "c55/settings.h"

namespace acamera::c55 {

/* The driver's checks on the used part of a buffer. Returns 0 or -EINVAL. */
int validateParams(std::span<const uint8_t> payload, const Driver &driver);

/* Omitted blocks keep their values. A payload that fails validation changes nothing. */
int readParams(std::span<const uint8_t> payload, const Driver &driver, IspSettings &settings);

/* What the driver undoes when the ISP starts. The rest survives from the last stream. */
void resetForStream(DriverLevel level, IspSettings &settings);

} /* namespace acamera::c55 */
