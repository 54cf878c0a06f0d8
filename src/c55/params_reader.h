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

/**
 * \brief Make the driver's checks on the used part of a buffer
 * \return 0 or -EINVAL
 */
int validateParams(std::span<const uint8_t> payload, const Driver &driver);

/**
 * \brief Apply a buffer to \a settings as the driver would. Omitted blocks keep their values.
 * \return 0, or -EINVAL if the payload fails validation, in which case nothing has changed
 */
int readParams(std::span<const uint8_t> payload, const Driver &driver, IspSettings &settings);

/** \brief Reset what the driver resets when the ISP starts. The rest survives from the last stream. */
void resetForStream(DriverLevel level, IspSettings &settings);

} /* namespace acamera::c55 */
