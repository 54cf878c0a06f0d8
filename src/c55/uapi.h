/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The kernel's buffer layouts, for src/c55 alone
 */

#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include <linux/media/arm/mali-c55-config.h>

#include "c55/hardware.h"
#include "c55/mali-c55-ext.h"

namespace acamera::c55::uapi {

/* libcamera 0.7.2 carries the header of Linux 7.1. The rest came with 7.3. */
inline constexpr uint16_t kBlockColourMatrix = 11;
inline constexpr uint16_t kBlockGammaFr = 12;
inline constexpr uint16_t kBlockGammaDs = 13;

using BlockHeader = v4l2_isp_params_block_header;

struct BufferHeader {
	uint32_t version;
	uint32_t dataSize;
};

struct ColourMatrixBlock {
	BlockHeader header;
	std::array<uint16_t, 9> coefficients;
	std::array<uint16_t, 3> gains;
	std::array<uint16_t, 3> offsets;
	uint16_t padding;
};

struct GammaBlock {
	BlockHeader header;
	std::array<uint16_t, 3> gains;
	std::array<uint16_t, 3> offsets;
	std::array<uint32_t, kGammaNodes> curve;
};

static_assert(sizeof(BufferHeader) == 8 && sizeof(BlockHeader) == 8);
static_assert(sizeof(ColourMatrixBlock) == 40 && sizeof(GammaBlock) == 536);
static_assert(sizeof(mali_c55_stats_buffer) == kStatisticsBufferSize);
static_assert(paramsBufferSize(DriverLevel::Linux6_19) == sizeof(BufferHeader) + MALI_C55_PARAMS_MAX_SIZE);
static_assert(paramsBufferSize(DriverLevel::Linux7_3) ==
	      paramsBufferSize(DriverLevel::Linux6_19) + sizeof(ColourMatrixBlock) + kPipes * sizeof(GammaBlock));
static_assert(paramsBufferSize(DriverLevel::Extended) ==
	      paramsBufferSize(DriverLevel::Linux7_3) + sizeof(mali_c55_params_iridix_gain) +
		      sizeof(mali_c55_params_iridix) + sizeof(mali_c55_params_af) + sizeof(mali_c55_params_five_bin) +
		      sizeof(mali_c55_params_square_root) + sizeof(mali_c55_params_defect) +
		      sizeof(mali_c55_params_sinter) + sizeof(mali_c55_params_temper) + sizeof(mali_c55_params_cnr) +
		      sizeof(mali_c55_params_demosaic_sharpen) +
		      kPipes * (sizeof(mali_c55_params_sharpen) + sizeof(mali_c55_params_csc)));

} /* namespace acamera::c55::uapi */
