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

/** \brief Convert to CIELAB, relative to sRGB's white */
Lab toLab(const LinearSrgb &colour);
/** \brief The CIEDE2000 difference between two colours */
double deltaE2000(const Lab &a, const Lab &b);

} /* namespace acamera::base */
