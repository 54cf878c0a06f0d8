/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The registers of the units that only the extended driver reaches
 */

#include "extension_registers.h"

#include <algorithm>

/*
 * The addresses are the ping space's, as Arm's published driver gives them. This
 * file shares no definition with the kernel patches, so that a mistake in one shows.
 */

namespace acamera::kernel {

namespace {

constexpr uint32_t kFrontEndBypass = 0x18eb0;
constexpr uint32_t kDenoiseBypass = 0x18eb8;
constexpr uint32_t kBackEndBypass = 0x18ebc;
constexpr uint32_t kColourBypass = 0x18ec0;
constexpr uint32_t kPipeBypass = 0x18ec4;
constexpr uint32_t kMetering = 0x18ed0;
constexpr uint32_t kTemperControl = 0x1aa1c;
constexpr uint32_t kTemperDma = 0x1ab78;
constexpr uint32_t kTemperFormat = 0x1ab7c;

constexpr uint8_t kTemperUncompressed = 0x14;

/* Bits [high:low] of a register. */
struct Bits {
	uint32_t address;
	unsigned int high;
	unsigned int low;
};

Bits bit(uint32_t address, unsigned int number)
{
	return { address, number, number };
}

void write(ConfigSpace &space, Bits bits, uint32_t value)
{
	space.setField(bits.address, bits.high, bits.low, value);
}

/* Each of the functions below calls at(bits, field) for every field of a unit. */

void inWords(const auto &at, uint32_t address, unsigned int width, auto &fields)
{
	for (auto &field : fields) {
		at({ address, width - 1, 0 }, field);
		address += 4;
	}
}

void inBytes(const auto &at, uint32_t address, auto &fields)
{
	for (unsigned int i = 0; i < std::size(fields); i++)
		at({ address + i / 4 * 4, i % 4 * 8 + 7, i % 4 * 8 }, fields[i]);
}

void inHalves(const auto &at, uint32_t address, auto &fields)
{
	at({ address, 15, 0 }, fields[0]);
	at({ address, 31, 16 }, fields[1]);
}

void place(const auto &at, c55::IridixGain &unit)
{
	at({ 0x1ac20, 11, 0 }, unit.gain);
	at({ 0x1ac24, 19, 0 }, unit.offset);
}

void place(const auto &at, c55::Iridix &unit)
{
	at(bit(0x1ac28, 3), unit.max_algorithm);
	at(bit(0x1ac28, 5), unit.ignore_black_in_amplifier);
	at(bit(0x1ac28, 6), unit.post_gamma);
	at(bit(0x1ac28, 8), unit.collect_overlap);
	at(bit(0x1ac28, 9), unit.collect_rounding);
	at({ 0x1ac28, 15, 14 }, unit.sampling);
	at({ 0x1ac2c, 7, 4 }, unit.intensity_variance);
	at({ 0x1ac30, 19, 0 }, unit.black_level);
	at({ 0x1ac34, 19, 0 }, unit.white_level);
	at({ 0x1ac38, 11, 0 }, unit.collection_correction);
	at({ 0x1ac3c, 1, 0 }, unit.forward_curve);
	at({ 0x1ac3c, 9, 8 }, unit.reverse_curve);
	at({ 0x1ac3c, 25, 16 }, unit.strength_inside);
	at({ 0x1ac40, 9, 0 }, unit.strength_outside);
	inHalves(at, 0x1ac44, unit.roi_x);
	inHalves(at, 0x1ac48, unit.roi_y);
	at({ 0x1ac4c, 11, 8 }, unit.spatial_variance);
	at({ 0x1ac4c, 23, 16 }, unit.bright_preserve);
	at({ 0x1ac4c, 31, 24 }, unit.contrast);
	at({ 0x1ac50, 15, 0 }, unit.dark_enhance);
	at({ 0x1ac5c, 2, 0 }, unit.context);
	at({ 0x1ac60, 19, 0 }, unit.wb_offset);
	at({ 0x1ac64, 11, 0 }, unit.wb_gains[0]);
	at({ 0x1ac64, 27, 16 }, unit.wb_gains[1]);
	at({ 0x1ac68, 11, 0 }, unit.wb_gains[2]);
	at({ 0x1ac68, 27, 16 }, unit.wb_gains[3]);
	at(bit(0x1ac6c, 0), unit.global_mode);
	inWords(at, 0x1ac70, 20, unit.asymmetry);
	inWords(at, 0x1ad74, 20, unit.global_x);
	inWords(at, 0x1adf8, 20, unit.global_y);
}

void place(const auto &at, c55::FocusConfig &unit)
{
	inHalves(at, 0x1b708, unit.roi_x);
	inHalves(at, 0x1b70c, unit.roi_y);
	at({ 0x1b710, 7, 0 }, unit.zones_x);
	at({ 0x1b710, 15, 8 }, unit.zones_y);
	at({ 0x1b714, 3, 0 }, unit.bayer_mask);
	at({ 0x1b718, 19, 0 }, unit.black_level);
	at({ 0x1b71c, 6, 0 }, unit.kernel_top);
	at({ 0x1b71c, 8, 7 }, unit.kernel_bottom);
	at({ 0x1b720, 31, 0 }, unit.kernel_sides);
	at(bit(kMetering, 5), unit.after_digital_gain);
}

void place(const auto &at, c55::FiveBinConfig &unit)
{
	inWords(at, 0x1b278, 12, unit.thresholds);
	at({ 0x1b298, 7, 0 }, unit.zones_x);
	at({ 0x1b298, 15, 8 }, unit.zones_y);
	at({ kMetering, 2, 1 }, unit.tap);
	at(bit(kMetering, 24), unit.after_shading);
}

void place(const auto &at, c55::SquareRoot &unit)
{
	at({ 0x19284, 19, 0 }, unit.root_black_in);
	at({ 0x19288, 11, 0 }, unit.root_black_out);
	at({ 0x19288, 31, 15 }, unit.root_norm);
	at({ 0x1abc0, 11, 0 }, unit.square_black_in);
	at({ 0x1abc4, 19, 0 }, unit.square_black_out);
	at({ 0x1abc8, 16, 0 }, unit.square_norm);
}

void place(const auto &at, c55::Defect &unit)
{
	at(bit(0x1928c, 3), unit.show);
	at(bit(0x1928c, 6), unit.skip_dark);
	at(bit(0x1928c, 7), unit.skip_bright);
	at({ 0x19294, 11, 0 }, unit.slope);
	at({ 0x19294, 27, 16 }, unit.threshold);
	at({ 0x19298, 11, 0 }, unit.edge_threshold);
	at({ 0x19298, 23, 16 }, unit.blend);
	at({ 0x192a4, 11, 0 }, unit.line_threshold);
	at({ 0x192a4, 27, 16 }, unit.sigma);
}

void place(const auto &at, c55::Sinter &unit)
{
	at({ 0x19348, 3, 2 }, unit.scales);
	at(bit(0x19348, 6), unit.intensity_select);
	at(bit(0x19348, 7), unit.radial_enable);
	at({ 0x1934c, 3, 0 }, unit.intensity_blend);
	inHalves(at, 0x19350, unit.radial_centre);
	at({ 0x19354, 15, 0 }, unit.radial_multiplier);
	at({ 0x19358, 7, 0 }, unit.threshold_1h);
	at({ 0x19358, 15, 8 }, unit.threshold_4h);
	at({ 0x19358, 23, 16 }, unit.threshold_1v);
	at({ 0x19358, 31, 24 }, unit.threshold_4v);
	at({ 0x1935c, 7, 0 }, unit.strength_1);
	at({ 0x1935c, 15, 8 }, unit.strength_4);
	at(bit(0x19360, 0), unit.profile_reflect);
	at({ 0x19360, 15, 8 }, unit.profile_offset);
	at({ 0x19364, 11, 0 }, unit.profile_black);
	at({ 0x19364, 27, 16 }, unit.exposure_thresholds[0]);
	at({ 0x19368, 11, 0 }, unit.exposure_thresholds[1]);
	at({ 0x19368, 27, 16 }, unit.exposure_thresholds[2]);
	at(bit(0x19370, 0), unit.profile_add);
	inBytes(at, 0x19438, unit.profile);
	inBytes(at, 0x1a9f8, unit.radial);
}

void place(const auto &at, c55::Temper &unit)
{
	at(bit(kTemperControl, 3), unit.compress_pixels);
	at(bit(kTemperControl, 4), unit.compress_metadata);
	at({ kTemperControl, 9, 8 }, unit.mode);
	at({ 0x1aa20, 5, 0 }, unit.recursion_limit);
	at({ 0x1aa24, 9, 0 }, unit.motion_threshold);
	at({ 0x1aa24, 27, 16 }, unit.motion_slope);
	at(bit(0x1aa28, 0), unit.use_profile);
	at(bit(0x1aa38, 1), unit.square_root_input);
	at({ 0x1aa38, 10, 8 }, unit.recursion_strength);
	at({ 0x1aa38, 21, 16 }, unit.smoothness);
	inBytes(at, 0x1aaf8, unit.profile);
}

void place(const auto &at, c55::Cnr &unit)
{
	at(bit(0x1b0d0, 0), unit.square_root);
	at({ 0x1b0e0, 11, 0 }, unit.delta_factor);
	at({ 0x1b0e4, 11, 0 }, unit.segment_minimum);

	uint32_t address = 0x1b0e8;
	for (mali_c55_ext_ramp *ramp : { &unit.segment, &unit.mean, &unit.variance, &unit.delta }) {
		at({ address, 11, 0 }, ramp->offset);
		at({ address + 4, 15, 0 }, ramp->slope);
		address += 8;
	}
}

void place(const auto &at, c55::DemosaicSharpen &unit)
{
	at({ 0x1aeb0, 7, 0 }, unit.directional);
	at({ 0x1aeb0, 15, 8 }, unit.mixed);
	at({ 0x1aeb0, 23, 16 }, unit.undirectional);
	at({ 0x1aeb0, 31, 24 }, unit.sad_gain);
}

void place(const auto &at, c55::Sharpen &unit)
{
	at({ 0x1c07c, 8, 0 }, unit.strength);
	at({ 0x1c080, 7, 0 }, unit.red_weight);
	at({ 0x1c080, 15, 8 }, unit.blue_weight);
	at({ 0x1c080, 23, 16 }, unit.undershoot_mix);
	at({ 0x1c084, 9, 0 }, unit.low_threshold);
	at({ 0x1c084, 23, 16 }, unit.low_offset);
	at({ 0x1c088, 15, 0 }, unit.low_slope);
	at({ 0x1c088, 25, 16 }, unit.high_threshold);
	at({ 0x1c08c, 7, 0 }, unit.high_offset);
	at({ 0x1c08c, 31, 16 }, unit.high_slope);
	at({ 0x1c090, 13, 0 }, unit.overshoot_clip);
	at({ 0x1c090, 29, 16 }, unit.undershoot_clip);
}

void place(const auto &at, c55::YuvConversion &unit)
{
	inWords(at, 0x1c09c, 16, unit.coefficients);
	inWords(at, 0x1c0c0, 11, unit.offsets);
	inWords(at, 0x1c0cc, 10, unit.luma_clips);
	inWords(at, 0x1c0d4, 10, unit.chroma_clips);
}

void placeAll(const auto &at, c55::ExtensionSettings &settings)
{
	const auto placeUnit = [&](mali_c55_ext_block block, auto &unit) {
		const bool downscale = block == MALI_C55_EXT_SHARPEN_DS || block == MALI_C55_EXT_CSC_DS;
		const auto inPipe = [&](Bits bits, auto &field) {
			bits.address += downscale ? ConfigSpace::kPipeStride : 0;
			at(bits, field);
		};

		place(inPipe, unit);
	};

	c55::ExtensionSettings::forEach(placeUnit, settings);
}

void decodeSwitches(const ConfigSpace &space, c55::ExtensionSettings &settings)
{
	const TemperMemory memory = decodeTemperMemory(space);

	settings.iridixGain.enabled = !space.bit(kBackEndBypass, 5);
	settings.iridix.enabled = !space.bit(kBackEndBypass, 6) && space.bit(0x1ac28, 0);
	settings.focus.enabled = !space.bit(kMetering, 4);
	settings.fiveBin.enabled = !space.bit(kMetering, 0);
	settings.squareRoot.enabled = !space.bit(kFrontEndBypass, 2) && !space.bit(kBackEndBypass, 0);
	settings.defect.enabled = !space.bit(kFrontEndBypass, 3) && space.bit(0x1928c, 2);
	settings.sinter.enabled = !space.bit(kDenoiseBypass, 0) && space.bit(0x19348, 4);
	settings.temper.enabled = !space.bit(kDenoiseBypass, 1) && memory.reads && memory.writes;
	settings.cnr.enabled = !space.bit(kColourBypass, 5) && space.bit(0x1b0d4, 0);

	/* These have no switch of their own. */
	settings.demosaic.enabled = true;
	for (c55::YuvConversion &yuv : settings.yuv)
		yuv.enabled = true;

	for (unsigned int pipe = 0; pipe < c55::kPipes; pipe++)
		settings.sharpen[pipe].enabled = !space.bit(kPipeBypass + 4 * pipe, 3) &&
						 space.bit(0x1c078 + pipe * ConfigSpace::kPipeStride, 0);
}

} /* namespace */

void resetExtensionRegisters(ConfigSpace &space)
{
	c55::ExtensionSettings settings;
	placeAll([&](Bits bits, auto &field) { write(space, bits, field); }, settings);

	/* Defect correction, Iridix, CNR and Temper's DMA come out of reset switched on. */
	for (const Bits bits :
	     { bit(0x1928c, 2), bit(0x1ac28, 0), bit(0x1b0d4, 0), bit(kTemperDma, 0), bit(kTemperDma, 1) })
		write(space, bits, 1);
	write(space, { kTemperFormat, 7, 0 }, kTemperUncompressed);
}

c55::ExtensionSettings decodeExtensionRegisters(const ConfigSpace &space)
{
	c55::ExtensionSettings settings;
	placeAll([&](Bits bits, auto &field) { field = space.field(bits.address, bits.high, bits.low); }, settings);
	decodeSwitches(space, settings);

	/* The registers can ask for more zones than the statistics have room for. */
	for (uint8_t *zones :
	     { &settings.focus.zones_x, &settings.focus.zones_y, &settings.fiveBin.zones_x, &settings.fiveBin.zones_y })
		*zones = std::clamp<uint8_t>(*zones, 1, c55::kZonesPerSide);

	return settings;
}

TemperMemory decodeTemperMemory(const ConfigSpace &space)
{
	return {
		.reads = space.bit(kTemperDma, 1),
		.writes = space.bit(kTemperDma, 0),
		.filters = space.bit(kTemperControl, 0),
		.format = space.byte(kTemperFormat),
		.readAddress = space.word(0x1ab8c),
		.writeAddress = space.word(0x1ab84),
		.stride = space.word(0x1ab94),
	};
}

} /* namespace acamera::kernel */
