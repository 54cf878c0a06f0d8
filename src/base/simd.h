/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The instruction sets that the ISP's vector code is built for
 */

#pragma once

/*
 * Include this ahead of Highway. Each target costs compile time, and kernels
 * keep vectors in arrays, which SVE forbids. The bit above HWY_NEON is NEON
 * without AES, which only newer Highway has a name for.
 */
#define HWY_DISABLED_TARGETS (~(HWY_AVX2 | HWY_SSE4 | HWY_NEON | (HWY_NEON << 1) | HWY_EMU128 | HWY_SCALAR))
