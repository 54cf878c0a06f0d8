/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Compiles only if src/c55's layouts and numbers are those of the kernel's header
 */

#include <type_traits>

#include "c55/uapi.h"

/*
 * ./run lists every field and constant of the headers that src/c55 uses in
 * names.inc, and gives the kernel's as KERNEL_CONTROLS, KERNEL_ISP and KERNEL_CONFIG.
 */

namespace ours {

#define STRUCT(name) using name##_ = ::name;
#define FIELD(name, field)
#define CONSTANT(name) constexpr long long name##_ = name;
#define ENUMERATOR CONSTANT
#include "names.inc"

constexpr std::size_t kParamsBytes = acamera::c55::paramsBufferSize(acamera::c55::DriverLevel::LEVEL);

} /* namespace ours */

#undef STRUCT
#undef FIELD
#undef CONSTANT
#undef ENUMERATOR
#include "forget.inc"

namespace kernel {

#include KERNEL_CONTROLS
#include KERNEL_ISP
#include KERNEL_CONFIG

/* Here a name that the kernel lacks would quietly be ours, so each is looked up in this namespace alone. */
#define ASSERT_SAME_SIZE(mine, theirs)                                                                                 \
	static_assert(sizeof(mine) == sizeof(kernel::theirs) && alignof(mine) == alignof(kernel::theirs), #theirs);
#define ASSERT_SAME_PLACE(mine, field, theirs, their_field)                                                            \
	static_assert(offsetof(mine, field) == offsetof(kernel::theirs, their_field) &&                                \
			      sizeof(mine::field) == sizeof(kernel::theirs::their_field),                              \
		      #theirs "::" #their_field);

/* Structures are two types, which are compared in their turn. Numbers must be of one. */
template<typename Mine, typename Theirs>
constexpr bool kSameKind = std::is_class_v<std::remove_all_extents_t<Mine>> || std::is_same_v<Mine, Theirs>;

#define STRUCT(name) ASSERT_SAME_SIZE(ours::name##_, name)
#define FIELD(name, field)                                                                                             \
	ASSERT_SAME_PLACE(ours::name##_, field, name, field)                                                           \
	static_assert(kSameKind<decltype(ours::name##_::field), decltype(kernel::name::field)>, #name "::" #field);
#define CONSTANT(name) static_assert(ours::name##_ == (name), #name);
#define ENUMERATOR(name) static_assert(ours::name##_ == kernel::name, #name);
#include "names.inc"

/* What src/c55 declares itself, for libcamera's copy of the header is older. */
namespace uapi = acamera::c55::uapi;

static_assert(uapi::kBlockColourMatrix == MALI_C55_PARAM_BLOCK_CCM);
static_assert(uapi::kBlockGammaFr == MALI_C55_PARAM_BLOCK_GAMMA_FR);
static_assert(uapi::kBlockGammaDs == MALI_C55_PARAM_BLOCK_GAMMA_DS);

static_assert(sizeof(uapi::BufferHeader) == offsetof(kernel::v4l2_isp_params_buffer, data));
ASSERT_SAME_PLACE(uapi::BufferHeader, version, v4l2_isp_params_buffer, version)
ASSERT_SAME_PLACE(uapi::BufferHeader, dataSize, v4l2_isp_params_buffer, data_size)

ASSERT_SAME_SIZE(uapi::BlockHeader, v4l2_isp_params_block_header)
ASSERT_SAME_PLACE(uapi::BlockHeader, type, v4l2_isp_params_block_header, type)
ASSERT_SAME_PLACE(uapi::BlockHeader, flags, v4l2_isp_params_block_header, flags)
ASSERT_SAME_PLACE(uapi::BlockHeader, size, v4l2_isp_params_block_header, size)

ASSERT_SAME_SIZE(uapi::ColourMatrixBlock, mali_c55_params_ccm)
ASSERT_SAME_PLACE(uapi::ColourMatrixBlock, coefficients, mali_c55_params_ccm, coeffs)
ASSERT_SAME_PLACE(uapi::ColourMatrixBlock, gains, mali_c55_params_ccm, gains)
ASSERT_SAME_PLACE(uapi::ColourMatrixBlock, offsets, mali_c55_params_ccm, offs)

ASSERT_SAME_SIZE(uapi::GammaBlock, mali_c55_params_gamma)
ASSERT_SAME_PLACE(uapi::GammaBlock, gains, mali_c55_params_gamma, gains)
ASSERT_SAME_PLACE(uapi::GammaBlock, offsets, mali_c55_params_gamma, offs)
ASSERT_SAME_PLACE(uapi::GammaBlock, curve, mali_c55_params_gamma, lut)

static_assert(ours::kParamsBytes == sizeof(uapi::BufferHeader) + MALI_C55_PARAMS_MAX_SIZE);
static_assert(acamera::c55::kStatisticsBufferSize == sizeof(kernel::mali_c55_stats_buffer));
static_assert(acamera::c55::kZones == MALI_C55_MAX_ZONES);
static_assert(acamera::c55::kGammaNodes == MALI_C55_NUM_GAMMA_LUT_ELEMENTS);
static_assert(acamera::c55::kMeshNodes * 3 == MALI_C55_NUM_MESH_SHADING_ELEMENTS);

} /* namespace kernel */
