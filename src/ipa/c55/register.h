/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Numbers into register fields
 */

#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

namespace acamera::c55 {

/* Rounded, and held within the type. The writer of parameters then holds it within the register. */
template<typename Field> void set(Field &field, double value)
{
	field = value > 0 ? std::llround(std::min<double>(value, std::numeric_limits<Field>::max())) : 0;
}

} /* namespace acamera::c55 */
