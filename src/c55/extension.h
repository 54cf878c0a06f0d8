/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The settings that only the extended driver reaches
 */

#pragma once

#include <array>
#include <cstdint>
#include <cstring>
#include <type_traits>

#include "c55/hardware.h"
#include "c55/mali-c55-ext.h"

namespace acamera::c55 {

/**
 * \brief The settings of one unit that the kernel extension exposes
 *
 * A block is kept as it travels, with its header blank. It starts with the reset
 * values, and is enabled if the unit runs under the stock driver.
 */
template<typename Fields> struct Unit : Fields {
	static_assert(std::has_unique_object_representations_v<Fields>);

	Unit();

	bool operator==(const Unit &other) const
	{
		return enabled == other.enabled && !std::memcmp(static_cast<const Fields *>(this),
								static_cast<const Fields *>(&other), sizeof(Fields));
	}

	bool enabled = false;
};

using IridixGain = Unit<mali_c55_params_iridix_gain>;
using Iridix = Unit<mali_c55_params_iridix>;
using FocusConfig = Unit<mali_c55_params_af>;
using FiveBinConfig = Unit<mali_c55_params_five_bin>;
using SquareRoot = Unit<mali_c55_params_square_root>;
using Defect = Unit<mali_c55_params_defect>;
using Sinter = Unit<mali_c55_params_sinter>;
using Temper = Unit<mali_c55_params_temper>;
using Cnr = Unit<mali_c55_params_cnr>;
using DemosaicSharpen = Unit<mali_c55_params_demosaic_sharpen>;
using Sharpen = Unit<mali_c55_params_sharpen>;
using YuvConversion = Unit<mali_c55_params_csc>;

/** \brief The settings of all units that need the kernel extension */
struct ExtensionSettings {
	/** Calls visit(block, unit of each of `settings`) for every block. */
	template<typename Visit, typename... Settings> static void forEach(const Visit &visit, Settings &...settings)
	{
		visit(MALI_C55_EXT_IRIDIX_GAIN, settings.iridixGain...);
		visit(MALI_C55_EXT_IRIDIX, settings.iridix...);
		visit(MALI_C55_EXT_AF, settings.focus...);
		visit(MALI_C55_EXT_FIVE_BIN, settings.fiveBin...);
		visit(MALI_C55_EXT_SQUARE_ROOT, settings.squareRoot...);
		visit(MALI_C55_EXT_DEFECT, settings.defect...);
		visit(MALI_C55_EXT_SINTER, settings.sinter...);
		visit(MALI_C55_EXT_TEMPER, settings.temper...);
		visit(MALI_C55_EXT_CNR, settings.cnr...);
		visit(MALI_C55_EXT_DEMOSAIC_SHARPEN, settings.demosaic...);
		visit(MALI_C55_EXT_SHARPEN_FR, settings.sharpen[FullResolution]...);
		visit(MALI_C55_EXT_SHARPEN_DS, settings.sharpen[Downscale]...);
		visit(MALI_C55_EXT_CSC_FR, settings.yuv[FullResolution]...);
		visit(MALI_C55_EXT_CSC_DS, settings.yuv[Downscale]...);
	}

	bool operator==(const ExtensionSettings &) const = default;

	IridixGain iridixGain;
	Iridix iridix;
	FocusConfig focus;
	FiveBinConfig fiveBin;
	SquareRoot squareRoot;
	Defect defect;
	Sinter sinter;
	Temper temper;
	Cnr cnr;
	DemosaicSharpen demosaic;
	std::array<Sharpen, kPipes> sharpen;
	std::array<YuvConversion, kPipes> yuv;
};

/** \brief What a kernel driver and the silicon under it can do */
struct Driver {
	static constexpr uint32_t kAllCapabilities = 0x7ff;
	/** But for the bit of Sinter Lite, which stands for less and not more. */
	static constexpr uint32_t kAllFitted = 0x7ef;

	/** With all the blocks that this silicon allows. */
	Driver(DriverLevel driverLevel = DriverLevel::Linux7_3, uint32_t fittedBits = kAllFitted);

	bool has(mali_c55_ext_block block) const { return blocks & (1U << block); }
	bool localIridix() const;
	bool globalIridix() const;
	bool fullSinter() const;

	DriverLevel level;
	uint32_t fitted; /* V4L2_CID_MALI_C55_CAPABILITIES. */
	uint32_t blocks = 0;
	uint16_t firstType;
};

/**
 * \brief Bring every field of a block into the range that the driver accepts
 * \return Whether all were in range already
 */
template<typename Fields> bool clampFields(Fields &fields, const Driver &driver);

/** Sign and magnitude, with 8 fraction bits. */
uint16_t toYuvCoefficient(double value);
float fromYuvCoefficient(uint16_t bits);

/** A noise profile's entry is 16 times the binary logarithm of a deviation, in 16ths of a code. */
uint8_t toNoiseEntry(double deviationCodes);
float fromNoiseEntry(int entry);

} /* namespace acamera::c55 */
