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

/*
 * Write the blocks that take the ISP from `previous` to `settings`, or all of
 * them when the ISP's state is unknown. Blocks that the driver lacks are left
 * out. Returns the bytes used, or 0 if the buffer is too small for this driver.
 */
std::size_t writeParams(const IspSettings &settings, const IspSettings *previous, const Driver &driver,
			std::span<uint8_t> buffer);

} /* namespace acamera::c55 */
