/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Print the extension's ABI, as either our header or the patched kernel's has it
 */

#include <stddef.h>
#include <stdio.h>

#ifdef PATCHED_KERNEL
#include <linux/media/arm/mali-c55-config.h>
#define NUMBER(block) (MALI_C55_PARAM_BLOCK_##block - MALI_C55_PARAM_BLOCK_GAMMA_DS - 1)
#define mali_c55_ext_ramp mali_c55_cnr_ramp
#else
#include "c55/mali-c55-ext.h"
#define NUMBER(block) MALI_C55_EXT_##block
#endif

#define KIND(value) _Generic(value, __u8 : "u8", __u16 : "u16", __u32 : "u32", default : "other")
#define BLOCK(block) printf(#block " is block %d\n", NUMBER(block))
#define STRUCT(name) printf(#name ": %zu bytes, aligned to %zu\n", sizeof(struct name), _Alignof(struct name))
#define MEMBER(name, member, element)                                                                                  \
	printf("  " #member ": %zu bytes of %s at %zu\n", sizeof(((struct name *)0)->member),                          \
	       KIND(((struct name *)0)->member element), offsetof(struct name, member))

int main(void)
{
	printf("controls %x and %x\n", V4L2_CID_MALI_C55_EXT_BLOCKS, V4L2_CID_MALI_C55_EXT_FIRST_TYPE);

	BLOCK(IRIDIX_GAIN);
	BLOCK(IRIDIX);
	BLOCK(AF);
	BLOCK(FIVE_BIN);
	BLOCK(SQUARE_ROOT);
	BLOCK(DEFECT);
	BLOCK(SINTER);
	BLOCK(TEMPER);
	BLOCK(CNR);
	BLOCK(DEMOSAIC_SHARPEN);
	BLOCK(SHARPEN_FR);
	BLOCK(SHARPEN_DS);
	BLOCK(CSC_FR);
	BLOCK(CSC_DS);

/* From layout.awk. */
#include "members.inc"

	return 0;
}
