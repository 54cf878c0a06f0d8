/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * How different two colours look
 */

#pragma once

#include <array>

namespace acamera::base {

using LinearSrgb = std::array<double, 3>;
using Lab = std::array<double, 3>;

/* Against sRGB's white. */
Lab toLab(const LinearSrgb &colour);
/* CIEDE2000. */
double deltaE2000(const Lab &a, const Lab &b);

} /* namespace acamera::base */
