/* SPDX-License-Identifier: (GPL-2.0 WITH Linux-syscall-note) OR LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Parameter blocks for the parts of the Mali-C55 that mainline does not expose
 *
 * Each field is one register field. Comments give its address in the ping space,
 * its bits, and most reset values. The driver refuses a value that does not fit, a
 * range that is reversed, and a reserved field that is not zero.
 * V4L2_ISP_PARAMS_FL_BLOCK_DISABLE bypasses a unit. At each start every unit
 * returns to the state that mainline leaves it in.
 */

#ifndef MALI_C55_EXT_H
#define MALI_C55_EXT_H

#include <linux/media/v4l2-isp.h>
#include <linux/types.h>
#include <linux/v4l2-controls.h>

/*
 * Read-only controls of the ISP's subdevice. Mainline may give its next block
 * types to anything, so a block's type is FIRST_TYPE plus its number below. BLOCKS
 * has a bit for each that the driver takes and the silicon has.
 */
#define V4L2_CID_MALI_C55_EXT_BLOCKS (V4L2_CID_USER_MALI_C55_BASE + 0xe)
#define V4L2_CID_MALI_C55_EXT_FIRST_TYPE (V4L2_CID_USER_MALI_C55_BASE + 0xf)

enum mali_c55_ext_block {
	MALI_C55_EXT_IRIDIX_GAIN,
	MALI_C55_EXT_IRIDIX,
	MALI_C55_EXT_AF,
	MALI_C55_EXT_FIVE_BIN,
	MALI_C55_EXT_SQUARE_ROOT,
	MALI_C55_EXT_DEFECT,
	MALI_C55_EXT_SINTER,
	MALI_C55_EXT_TEMPER,
	MALI_C55_EXT_CNR,
	MALI_C55_EXT_DEMOSAIC_SHARPEN,
	MALI_C55_EXT_SHARPEN_FR,
	MALI_C55_EXT_SHARPEN_DS,
	MALI_C55_EXT_CSC_FR,
	MALI_C55_EXT_CSC_DS,
	MALI_C55_EXT_NUM_BLOCKS,
};

#define MALI_C55_EXT_ASYMMETRY_NODES 65
#define MALI_C55_EXT_GLOBAL_NODES 33
#define MALI_C55_EXT_RADIAL_NODES 33
#define MALI_C55_EXT_PROFILE_NODES 128

struct mali_c55_params_iridix_gain {
	struct v4l2_isp_params_block_header header;
	__u32 offset; /* 1ac24[19:0], 0 */
	__u16 gain; /* 1ac20[11:0], Q4.8, 0x100 */
	__u16 reserved;
};

/* global_mode must be 1 without MALI_C55_GPS_IRIDIX_LTM, and 0 without MALI_C55_GPS_IRIDIX_GTM. */
struct mali_c55_params_iridix {
	struct v4l2_isp_params_block_header header;
	__u32 black_level; /* 1ac30[19:0], 0 */
	__u32 white_level; /* 1ac34[19:0], 0xd9999 */
	__u32 wb_offset; /* 1ac60[19:0], 0 */
	__u32 asymmetry[MALI_C55_EXT_ASYMMETRY_NODES]; /* 1ac70, 20 bits each */
	__u32 global_x[MALI_C55_EXT_GLOBAL_NODES]; /* 1ad74, 20 bits each */
	__u32 global_y[MALI_C55_EXT_GLOBAL_NODES]; /* 1adf8, 20 bits each */
	__u16 collection_correction; /* 1ac38[11:0], 0x100 */
	__u16 strength_inside; /* 1ac3c[25:16], 0x200 */
	__u16 strength_outside; /* 1ac40[9:0], 0x200 */
	__u16 roi_x[2]; /* 1ac44: start, end */
	__u16 roi_y[2]; /* 1ac48: start, end */
	__u16 dark_enhance; /* 1ac50[15:0], 0x800 */
	__u16 wb_gains[4]; /* 1ac64, 1ac68: R, Gr, Gb, B, 12 bits each, 0x100 */
	__u8 max_algorithm; /* 1ac28[3], 1 */
	__u8 ignore_black_in_amplifier; /* 1ac28[5], 1 */
	__u8 post_gamma; /* 1ac28[6], 0 */
	__u8 collect_overlap; /* 1ac28[8], 0 */
	__u8 collect_rounding; /* 1ac28[9], 1 */
	__u8 sampling; /* 1ac28[15:14], 1: frames from 480x240, 960x240, 960x480, 1920x480 */
	__u8 intensity_variance; /* 1ac2c[7:4], 0 to 10, 5 */
	__u8 forward_curve; /* 1ac3c[1:0], 2: square root */
	__u8 reverse_curve; /* 1ac3c[9:8], 2 */
	__u8 spatial_variance; /* 1ac4c[11:8], 8 */
	__u8 bright_preserve; /* 1ac4c[23:16], 0xdc */
	__u8 contrast; /* 1ac4c[31:24], 0xc8 */
	__u8 context; /* 1ac5c[2:0], 0 */
	__u8 global_mode; /* 1ac6c[0], 0 */
	__u8 reserved[2];
};

struct mali_c55_params_af {
	struct v4l2_isp_params_block_header header;
	__u32 black_level; /* 1b718[19:0], 0xf000 */
	/*
	 * 1b720, 0xc003c003. Two bits of two's complement each, from the lowest: the
	 * top row from the left without its centre, then the bottom row.
	 */
	__u32 kernel_sides;
	__u16 roi_x[2]; /* 1b708: start 0, end 1919 */
	__u16 roi_y[2]; /* 1b70c: start 0, end 1079 */
	__u8 zones_x; /* 1b710[7:0], 1 to 15, 15 */
	__u8 zones_y; /* 1b710[15:8], 1 to 15, 15 */
	__u8 bayer_mask; /* 1b714[3:0], 0xf */
	__u8 after_digital_gain; /* 18ed0[5], 1; otherwise before Temper */
	__u8 kernel_top; /* 1b71c[6:0], two's complement, 5 */
	__u8 kernel_bottom; /* 1b71c[8:7], two's complement, -1 */
	__u8 reserved[2];
};

struct mali_c55_params_five_bin {
	struct v4l2_isp_params_block_header header;
	__u16 thresholds[4]; /* 1b278 to 1b284, 12 bits each: 16, 32, 208, 224 */
	__u8 zones_x; /* 1b298[7:0], 1 to 15, 15 */
	__u8 zones_y; /* 1b298[15:8], 1 to 15, 15 */
	__u8 tap; /* 18ed0[2:1], as mali_c55_aexp_hist_tap_points, 0 */
	__u8 after_shading; /* 18ed0[24], 0. It also moves the AE histogram's tap 0. */
	__u8 reserved[4];
};

/* The square root ahead of the raw denoisers, and the square after them. */
struct mali_c55_params_square_root {
	struct v4l2_isp_params_block_header header;
	__u32 root_black_in; /* 19284[19:0] */
	__u32 root_norm; /* 19288[31:15], Q1.16 */
	__u32 square_black_out; /* 1abc4[19:0] */
	__u32 square_norm; /* 1abc8[16:0], Q1.16 */
	__u16 root_black_out; /* 19288[11:0] */
	__u16 square_black_in; /* 1abc0[11:0] */
	__u8 reserved[4];
};

struct mali_c55_params_defect {
	struct v4l2_isp_params_block_header header;
	__u16 slope; /* 19294[11:0], 0x200 */
	__u16 threshold; /* 19294[27:16], 0x40 */
	__u16 edge_threshold; /* 19298[11:0], 0x800 */
	__u16 line_threshold; /* 192a4[11:0], 0 */
	__u16 sigma; /* 192a4[27:16], 0 */
	__u8 blend; /* 19298[23:16], 0 */
	__u8 show; /* 1928c[3], 0 */
	__u8 skip_dark; /* 1928c[6], 0 */
	__u8 skip_bright; /* 1928c[7], 0 */
	__u8 reserved[2];
};

/* With MALI_C55_GPS_SINTER_LITE, the fields of scale 4 must be 0. */
struct mali_c55_params_sinter {
	struct v4l2_isp_params_block_header header;
	__u16 radial_centre[2]; /* 19350: x, y */
	__u16 radial_multiplier; /* 19354[15:0], 2^31 over the radius squared */
	__u16 profile_black; /* 19364[11:0], 0 */
	__u16 exposure_thresholds[3]; /* 19364[27:16], 19368[11:0] and [27:16], 0 */
	__u8 scales; /* 19348[3:2], 3 */
	__u8 intensity_select; /* 19348[6], 1 */
	__u8 radial_enable; /* 19348[7], 0 */
	__u8 intensity_blend; /* 1934c[3:0], 0 */
	__u8 threshold_1h; /* 19358[7:0], 20 */
	__u8 threshold_4h; /* 19358[15:8], 20 */
	__u8 threshold_1v; /* 19358[23:16], 20 */
	__u8 threshold_4v; /* 19358[31:24], 20 */
	__u8 strength_1; /* 1935c[7:0], 0xc8 */
	__u8 strength_4; /* 1935c[15:8], 0xff */
	__u8 profile_reflect; /* 19360[0], 0 */
	__u8 profile_offset; /* 19360[15:8], 8 */
	__u8 profile_add; /* 19370[0], 0 */
	__u8 radial[MALI_C55_EXT_RADIAL_NODES]; /* 1a9f8 */
	__u8 profile[MALI_C55_EXT_PROFILE_NODES]; /* 19438 */
	__u8 reserved[4];
};

/* The driver owns the frame buffer and its DMA, from 1ab78 on. */
struct mali_c55_params_temper {
	struct v4l2_isp_params_block_header header;
	__u16 motion_threshold; /* 1aa24[9:0], 0x12c */
	__u16 motion_slope; /* 1aa24[27:16], Q8.4, 0x3c */
	__u8 compress_pixels; /* 1aa1c[3], 0 */
	__u8 compress_metadata; /* 1aa1c[4], 0 */
	__u8 mode; /* 1aa1c[9:8]: 0 normal, 1 low latency, 2 finite */
	__u8 recursion_limit; /* 1aa20[5:0], 0; lower is stronger */
	__u8 use_profile; /* 1aa28[0], 1 */
	__u8 square_root_input; /* 1aa38[1], 1 */
	__u8 recursion_strength; /* 1aa38[10:8], 6 */
	__u8 smoothness; /* 1aa38[21:16], 0 */
	__u8 profile[MALI_C55_EXT_PROFILE_NODES]; /* 1aaf8 */
	__u8 reserved[4];
};

struct mali_c55_ext_ramp {
	__u16 offset; /* 12 bits */
	__u16 slope;
};

struct mali_c55_params_cnr {
	struct v4l2_isp_params_block_header header;
	__u16 delta_factor; /* 1b0e0[11:0], 0x277 */
	__u16 segment_minimum; /* 1b0e4[11:0], 0x333 */
	struct mali_c55_ext_ramp segment; /* 1b0e8, 1b0ec: 0xae, 0xfbd8 */
	struct mali_c55_ext_ramp mean; /* 1b0f0, 1b0f4: 0x3e, 0xe7b4 */
	struct mali_c55_ext_ramp variance; /* 1b0f8, 1b0fc: 0x3ff, 0xffff */
	struct mali_c55_ext_ramp delta; /* 1b100, 1b104: 0xb9, 0x600 */
	__u8 square_root; /* 1b0d0[0], 1 */
	__u8 reserved[3];
};

/* The bytes of 1aeb0, each Q4.4 and 0x10 at reset. */
struct mali_c55_params_demosaic_sharpen {
	struct v4l2_isp_params_block_header header;
	__u8 directional;
	__u8 mixed;
	__u8 undirectional;
	__u8 sad_gain;
	__u8 reserved[4];
};

/* Here and below the addresses are the full-resolution pipe's; the other's are 0x174 higher. */
struct mali_c55_params_sharpen {
	struct v4l2_isp_params_block_header header;
	__u16 strength; /* 1c07c[8:0], Q5.4, 0x10 */
	__u16 overshoot_clip; /* 1c090[13:0], 0x3fff */
	__u16 undershoot_clip; /* 1c090[29:16], 0xcd */
	__u16 low_threshold; /* 1c084[9:0], 0 */
	__u16 low_slope; /* 1c088[15:0], 0x3fc */
	__u16 high_threshold; /* 1c088[25:16], 0x332 */
	__u16 high_slope; /* 1c08c[31:16], 0x6a4 */
	__u8 low_offset; /* 1c084[23:16], 0 */
	__u8 high_offset; /* 1c08c[7:0], 0 */
	__u8 red_weight; /* 1c080[7:0], 0x4c */
	__u8 blue_weight; /* 1c080[15:8], 0x1e */
	__u8 undershoot_mix; /* 1c080[23:16], 0x13 */
	__u8 reserved[5];
};

/* The format decides whether the unit runs. Disabling the block restores the reset values. */
struct mali_c55_params_csc {
	struct v4l2_isp_params_block_header header;
	__u16 coefficients[9]; /* 1c09c: sign in bit 15, and 8 fraction bits */
	__u16 offsets[3]; /* 1c0c0, 11 bits each: 0, 512, 512 */
	__u16 luma_clips[2]; /* 1c0cc, 10 bits each: 0, 1023 */
	__u16 chroma_clips[2]; /* 1c0d4, 10 bits each: 0, 1023 */
};

#endif /* MALI_C55_EXT_H */
