/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The standard conversions from RGB to YUV
 */

#pragma once

#include <cstdint>

#include "c55/extension.h"

namespace acamera::c55 {

enum class YuvStandard : uint8_t {
	None, /* The pipe gives RGB or raw frames, or nothing. */
	Bt601Full,
	Bt601Limited,
	Bt709Full,
	Bt709Limited,
};

constexpr bool isLimited(YuvStandard standard)
{
	return standard == YuvStandard::Bt601Limited || standard == YuvStandard::Bt709Limited;
}

/** \brief The matrix for a standard. None gives the identity, as the driver leaves the unit on after a YUV stream. */
YuvConversion yuvConversion(YuvStandard standard);

} /* namespace acamera::c55 */
