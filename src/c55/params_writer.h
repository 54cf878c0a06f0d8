/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Settings into a parameter buffer
 */

#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "c55/settings.h"

namespace acamera::c55 {

/**
 * \brief Write the blocks that take the ISP from \a previous to \a settings
 * \param[in] previous What the ISP holds, or null if that is unknown, in which case all blocks are written
 * \return The bytes used, or -ENOSPC if \a buffer is smaller than paramsBufferSize()
 *
 * Blocks that the driver lacks are left out.
 */
int writeParams(const IspSettings &settings, const IspSettings *previous, const Driver &driver,
		std::span<uint8_t> buffer);

} /* namespace acamera::c55 */
