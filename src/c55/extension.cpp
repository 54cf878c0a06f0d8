/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The settings that only the extended driver reaches
 */

#include "c55/extension.h"

#include <algorithm>
#include <cmath>

#include "c55/uapi.h"

namespace acamera::c55 {

namespace {

constexpr uint16_t kSignBit = 0x8000;
constexpr uint32_t kRawMax = (1U << kRawBits) - 1;
constexpr int kProfileStepsPerStop = 16;

static_assert(Driver::kAllFitted == (Driver::kAllCapabilities & ~MALI_C55_GPS_SINTER_LITE));

template<typename T, std::size_t Size>
void fill(T (&array)[Size], const std::array<std::type_identity_t<T>, Size> &values)
{
	std::copy(values.begin(), values.end(), array);
}

template<std::size_t Size> void straighten(uint32_t (&nodes)[Size])
{
	for (std::size_t i = 0; i < Size; i++)
		nodes[i] = i * kRawMax / (Size - 1);
}

/* Each sets the reset values that are not 0, and tells whether the unit runs under the stock driver. */

bool reset(mali_c55_params_iridix_gain &gain)
{
	gain.gain = 0x100;
	return false;
}

bool reset(mali_c55_params_iridix &iridix)
{
	straighten(iridix.asymmetry);
	straighten(iridix.global_x);
	straighten(iridix.global_y);
	iridix.white_level = 0xd9999;
	iridix.collection_correction = 0x100;
	iridix.strength_inside = iridix.strength_outside = 0x200;
	iridix.dark_enhance = 0x800;
	std::fill_n(iridix.wb_gains, 4, 0x100);
	iridix.max_algorithm = iridix.ignore_black_in_amplifier = iridix.collect_rounding = iridix.sampling = 1;
	iridix.intensity_variance = 5;
	iridix.forward_curve = iridix.reverse_curve = 2;
	iridix.spatial_variance = 8;
	iridix.bright_preserve = 0xdc;
	iridix.contrast = 0xc8;
	return false;
}

bool reset(mali_c55_params_af &focus)
{
	focus.black_level = 0xf000;
	focus.kernel_sides = 0xc003c003;
	focus.roi_x[1] = kFocusWindowWidth - 1;
	focus.roi_y[1] = kFocusWindowHeight - 1;
	focus.zones_x = focus.zones_y = kZonesPerSide;
	focus.bayer_mask = 0xf;
	focus.after_digital_gain = 1;
	focus.kernel_top = 5;
	focus.kernel_bottom = 3;
	return true;
}

bool reset(mali_c55_params_five_bin &fiveBin)
{
	fill(fiveBin.thresholds, { 16, 32, 208, 224 });
	fiveBin.zones_x = fiveBin.zones_y = kZonesPerSide;
	return true;
}

bool reset(mali_c55_params_square_root &root)
{
	root.root_norm = root.square_norm = 1 << 16;
	return false;
}

bool reset(mali_c55_params_defect &defect)
{
	defect.slope = 0x200;
	defect.threshold = 0x40;
	defect.edge_threshold = 0x800;
	return true;
}

bool reset(mali_c55_params_sinter &sinter)
{
	sinter.scales = 3;
	sinter.intensity_select = 1;
	sinter.threshold_1h = sinter.threshold_4h = sinter.threshold_1v = sinter.threshold_4v = 20;
	sinter.strength_1 = 0xc8;
	sinter.strength_4 = 0xff;
	sinter.profile_offset = 8;
	return false;
}

bool reset(mali_c55_params_temper &temper)
{
	temper.motion_threshold = 0x12c;
	temper.motion_slope = 0x3c;
	temper.use_profile = temper.square_root_input = 1;
	temper.recursion_strength = 6;
	return false;
}

bool reset(mali_c55_params_cnr &cnr)
{
	cnr.delta_factor = 0x277;
	cnr.segment_minimum = 0x333;
	cnr.segment = { 0xae, 0xfbd8 };
	cnr.mean = { 0x3e, 0xe7b4 };
	cnr.variance = { 0x3ff, 0xffff };
	cnr.delta = { 0xb9, 0x600 };
	cnr.square_root = 1;
	return false;
}

bool reset(mali_c55_params_demosaic_sharpen &demosaic)
{
	demosaic.directional = demosaic.mixed = demosaic.undirectional = demosaic.sad_gain = 0x10;
	return true;
}

bool reset(mali_c55_params_sharpen &sharpen)
{
	sharpen.strength = 0x10;
	sharpen.overshoot_clip = 0x3fff;
	sharpen.undershoot_clip = 0xcd;
	sharpen.low_slope = 0x3fc;
	sharpen.high_threshold = 0x332;
	sharpen.high_slope = 0x6a4;
	sharpen.red_weight = 0x4c;
	sharpen.blue_weight = 0x1e;
	sharpen.undershoot_mix = 0x13;
	return false;
}

/* BT.709 at limited-range scale, yet with no luma offset. */
bool reset(mali_c55_params_csc &yuv)
{
	fill(yuv.coefficients, { 47, 157, 16, kSignBit | 26, kSignBit | 87, 112, 112, kSignBit | 102, kSignBit | 10 });
	fill(yuv.offsets, { 0, 512, 512 });
	yuv.luma_clips[1] = yuv.chroma_clips[1] = 1023;
	return false;
}

class Limits
{
public:
	explicit Limits(const Driver &forDriver) : driver(forDriver) {}

	template<typename... Fields> void between(uint32_t min, uint32_t max, Fields &...fields)
	{
		(apply(min, max, fields), ...);
	}

	template<typename... Fields> void bits(unsigned int count, Fields &...fields)
	{
		between(0, (1U << count) - 1, fields...);
	}

	const Driver &driver;
	bool held = true;

private:
	template<typename T> void apply(uint32_t min, uint32_t max, T &field)
	{
		if constexpr (std::is_array_v<T>) {
			for (auto &element : field)
				apply(min, max, element);
		} else {
			held &= field >= min && field <= max;
			field = std::clamp<uint32_t>(field, min, max);
		}
	}
};

void limit(Limits &limits, mali_c55_params_iridix_gain &b)
{
	limits.bits(20, b.offset);
	limits.bits(12, b.gain);
	limits.bits(0, b.reserved);
}

void limit(Limits &limits, mali_c55_params_iridix &b)
{
	limits.bits(20, b.black_level, b.white_level, b.wb_offset, b.asymmetry, b.global_x, b.global_y);
	limits.bits(12, b.collection_correction, b.wb_gains);
	limits.bits(10, b.strength_inside, b.strength_outside);
	limits.between(b.roi_x[0], 0xffff, b.roi_x[1]);
	limits.between(b.roi_y[0], 0xffff, b.roi_y[1]);
	limits.between(0, 10, b.intensity_variance);
	limits.bits(4, b.spatial_variance);
	limits.bits(3, b.context);
	limits.bits(2, b.sampling, b.forward_curve, b.reverse_curve);
	limits.bits(1, b.max_algorithm, b.ignore_black_in_amplifier, b.post_gamma, b.collect_overlap,
		    b.collect_rounding);
	limits.between(!limits.driver.localIridix(), limits.driver.globalIridix() || !limits.driver.localIridix(),
		       b.global_mode);
	limits.bits(0, b.reserved);
}

void limit(Limits &limits, mali_c55_params_af &b)
{
	limits.bits(20, b.black_level);
	limits.between(b.roi_x[0], 0xffff, b.roi_x[1]);
	limits.between(b.roi_y[0], 0xffff, b.roi_y[1]);
	limits.between(1, kZonesPerSide, b.zones_x, b.zones_y);
	limits.bits(7, b.kernel_top);
	limits.bits(4, b.bayer_mask);
	limits.bits(2, b.kernel_bottom);
	limits.bits(1, b.after_digital_gain);
	limits.bits(0, b.reserved);
}

void limit(Limits &limits, mali_c55_params_five_bin &b)
{
	for (unsigned int i = 0; i < 4; i++)
		limits.between(i ? b.thresholds[i - 1] : 0, 0xfff, b.thresholds[i]);
	limits.between(1, kZonesPerSide, b.zones_x, b.zones_y);
	limits.between(0, 2, b.tap);
	limits.bits(1, b.after_shading);
	limits.bits(0, b.reserved);
}

void limit(Limits &limits, mali_c55_params_square_root &b)
{
	limits.bits(20, b.root_black_in, b.square_black_out);
	limits.bits(17, b.root_norm, b.square_norm);
	limits.bits(12, b.root_black_out, b.square_black_in);
	limits.bits(0, b.reserved);
}

void limit(Limits &limits, mali_c55_params_defect &b)
{
	limits.bits(12, b.slope, b.threshold, b.edge_threshold, b.line_threshold, b.sigma);
	limits.bits(1, b.show, b.skip_dark, b.skip_bright);
	limits.bits(0, b.reserved);
}

void limit(Limits &limits, mali_c55_params_sinter &b)
{
	limits.bits(12, b.profile_black, b.exposure_thresholds);
	limits.bits(limits.driver.fullSinter() ? 8 : 0, b.threshold_4h, b.threshold_4v, b.strength_4);
	limits.bits(4, b.intensity_blend);
	limits.bits(2, b.scales);
	limits.bits(1, b.intensity_select, b.radial_enable, b.profile_reflect, b.profile_add);
	limits.bits(0, b.reserved);
}

void limit(Limits &limits, mali_c55_params_temper &b)
{
	limits.bits(12, b.motion_slope);
	limits.bits(10, b.motion_threshold);
	limits.bits(6, b.recursion_limit, b.smoothness);
	limits.bits(3, b.recursion_strength);
	limits.between(0, 2, b.mode);
	limits.bits(limits.driver.fitted & MALI_C55_GPS_COMPRESSION ? 1 : 0, b.compress_pixels, b.compress_metadata);
	limits.bits(1, b.use_profile, b.square_root_input);
	limits.bits(0, b.reserved);
}

void limit(Limits &limits, mali_c55_params_cnr &b)
{
	limits.bits(12, b.delta_factor, b.segment_minimum, b.segment.offset, b.mean.offset, b.variance.offset,
		    b.delta.offset);
	limits.bits(1, b.square_root);
	limits.bits(0, b.reserved);
}

void limit(Limits &limits, mali_c55_params_demosaic_sharpen &b)
{
	limits.bits(0, b.reserved);
}

void limit(Limits &limits, mali_c55_params_sharpen &b)
{
	limits.bits(14, b.overshoot_clip, b.undershoot_clip);
	limits.bits(10, b.low_threshold, b.high_threshold);
	limits.bits(9, b.strength);
	limits.bits(0, b.reserved);
}

void limit(Limits &limits, mali_c55_params_csc &b)
{
	limits.bits(11, b.offsets);
	limits.bits(10, b.luma_clips, b.chroma_clips);
	limits.between(b.luma_clips[0], 0x3ff, b.luma_clips[1]);
	limits.between(b.chroma_clips[0], 0x3ff, b.chroma_clips[1]);
}

} /* namespace */

template<typename Fields> Unit<Fields>::Unit() : Fields{}, enabled(reset(*this))
{
}

template<typename Fields> bool clampFields(Fields &fields, const Driver &driver)
{
	Limits limits(driver);
	limit(limits, fields);

	return limits.held;
}

#define DEFINE_UNIT(name)                                                                                              \
	template struct Unit<mali_c55_params_##name>;                                                                  \
	template bool clampFields(mali_c55_params_##name &, const Driver &)

DEFINE_UNIT(iridix_gain);
DEFINE_UNIT(iridix);
DEFINE_UNIT(af);
DEFINE_UNIT(five_bin);
DEFINE_UNIT(square_root);
DEFINE_UNIT(defect);
DEFINE_UNIT(sinter);
DEFINE_UNIT(temper);
DEFINE_UNIT(cnr);
DEFINE_UNIT(demosaic_sharpen);
DEFINE_UNIT(sharpen);
DEFINE_UNIT(csc);

Driver::Driver(DriverLevel driverLevel, uint32_t fittedBits)
	: level(driverLevel), fitted(fittedBits), firstType(uapi::kBlockGammaDs + 1)
{
	if (level != DriverLevel::Extended)
		return;

	const auto needs = [&](uint32_t anyOf, mali_c55_ext_block block) {
		if (!(fitted & anyOf))
			blocks &= ~(1U << block);
	};

	blocks = (1U << MALI_C55_EXT_NUM_BLOCKS) - 1;
	needs(MALI_C55_GPS_IRIDIX_LTM | MALI_C55_GPS_IRIDIX_GTM, MALI_C55_EXT_IRIDIX);
	needs(MALI_C55_GPS_IRIDIX_LTM | MALI_C55_GPS_IRIDIX_GTM, MALI_C55_EXT_IRIDIX_GAIN);
	needs(MALI_C55_GPS_SINTER | MALI_C55_GPS_SINTER_LITE, MALI_C55_EXT_SINTER);
	needs(MALI_C55_GPS_TEMPER, MALI_C55_EXT_TEMPER);
	needs(MALI_C55_GPS_CNR, MALI_C55_EXT_CNR);
	needs(MALI_C55_GPS_DS_PIPE, MALI_C55_EXT_SHARPEN_DS);
	needs(MALI_C55_GPS_DS_PIPE, MALI_C55_EXT_CSC_DS);
}

bool Driver::localIridix() const
{
	return fitted & MALI_C55_GPS_IRIDIX_LTM;
}

bool Driver::globalIridix() const
{
	return fitted & MALI_C55_GPS_IRIDIX_GTM;
}

bool Driver::fullSinter() const
{
	return (fitted & MALI_C55_GPS_SINTER) && !(fitted & MALI_C55_GPS_SINTER_LITE);
}

uint16_t toYuvCoefficient(double value)
{
	const uint16_t magnitude = std::lround(std::min(std::abs(value), 127.0) * 256);

	return magnitude | (value < 0 && magnitude ? kSignBit : 0);
}

float fromYuvCoefficient(uint16_t bits)
{
	return (bits & ~kSignBit) / (bits & kSignBit ? -256.0F : 256.0F);
}

uint8_t toNoiseEntry(double deviationCodes)
{
	return deviationCodes > 0
		       ? std::lround(std::clamp(kProfileStepsPerStop * std::log2(16 * deviationCodes), 0.0, 255.0))
		       : 0;
}

float fromNoiseEntry(int entry)
{
	return std::exp2(1.0F * entry / kProfileStepsPerStop) / 16;
}

} /* namespace acamera::c55 */
