/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Settings into a parameter buffer
 */

#include "c55/params_writer.h"

#include <algorithm>
#include <cerrno>
#include <cstring>

#include "c55/uapi.h"

/* The driver masks values instead of checking them, so everything is clamped here. */

namespace acamera::c55 {

namespace {

constexpr uint32_t kMaxRaw = (1U << kRawBits) - 1;
constexpr uint16_t kMaxRgb = (1U << kRgbBits) - 1;

uint8_t zoneCount(uint8_t count)
{
	return std::clamp<uint8_t>(count, 1, kZonesPerSide);
}

void fill(mali_c55_params_sensor_off_preshading &block, const BlackLevel &level)
{
	block.chan00 = std::min(level.offsets[0], kMaxRaw);
	block.chan01 = std::min(level.offsets[1], kMaxRaw);
	block.chan10 = std::min(level.offsets[2], kMaxRaw);
	block.chan11 = std::min(level.offsets[3], kMaxRaw);

	/*
	 * The driver ignores all zeros, and DISABLE leaves digital gain pivoting
	 * on the last stream's level. One part in a million clears both.
	 */
	if (!level.enabled || level.offsets == BlackLevel{}.offsets)
		block = { {}, 1, 0, 0, 0 };
}

void fill(mali_c55_params_digital_gain &block, const Q5_8 &gain)
{
	block.gain = gain.bits();
}

void fill(mali_c55_params_awb_gains &block, const BayerGains &bayer)
{
	block.gain00 = bayer.gains[0].bits();
	block.gain01 = bayer.gains[1].bits();
	block.gain10 = bayer.gains[2].bits();
	block.gain11 = bayer.gains[3].bits();
}

void fill(mali_c55_params_aexp_hist &block, const HistogramConfig &config)
{
	block.skip_x = std::min<uint8_t>(config.skipX, MALI_C55_AEXP_SKIP_X_EVERY_9TH);
	block.skip_y = std::min<uint8_t>(config.skipY, MALI_C55_AEXP_SKIP_Y_EVERY_9TH);
	/* One bit each, although the header's enumeration says 1 and 2. */
	block.offset_x = config.offsetX;
	block.offset_y = config.offsetY;
	block.scale_bottom = std::min<uint8_t>(config.scaleBottom, 4);
	block.scale_top = std::min<uint8_t>(config.scaleTop, 4);
	block.plane_mode = static_cast<uint8_t>(config.planes);
	block.tap_point = static_cast<uint8_t>(config.tap);
}

void fill(mali_c55_params_aexp_weights &block, const ZoneWeights &zones)
{
	block.nodes_used_horiz = zoneCount(zones.columns);
	block.nodes_used_vert = zoneCount(zones.rows);
	for (unsigned int zone = 0; zone < kZones; zone++)
		block.zone_weights[zone] = std::min<uint8_t>(zones.weights[zone], kMaxZoneWeight);
}

void fill(mali_c55_params_awb_config &block, const AwbConfig &config)
{
	block.tap_point = static_cast<uint8_t>(config.tap);
	block.stats_mode = static_cast<uint8_t>(config.ratios);
	block.white_level = std::min<uint16_t>(config.whiteLevel, kAwbMaxLevel);
	block.black_level = std::min<uint16_t>(config.blackLevel, kAwbMaxLevel);
	block.nodes_used_horiz = zoneCount(config.columns);
	block.nodes_used_vert = zoneCount(config.rows);
	block.cr_max = config.crMax.bits();
	block.cr_min = config.crMin.bits();
	block.cb_max = config.cbMax.bits();
	block.cb_min = config.cbMin.bits();
	block.cr_high = config.crHigh.bits();
	block.cr_low = config.crLow.bits();
	block.cb_high = config.cbHigh.bits();
	block.cb_low = config.cbLow.bits();
}

void fill(mali_c55_params_mesh_shading_config &block, const MeshTables &mesh)
{
	block.mesh_show = mesh.show;
	block.mesh_scale = std::min<uint8_t>(mesh.scale, 7);
	block.mesh_page_r = std::min<uint8_t>(mesh.pageOfColour[0], 2);
	block.mesh_page_g = std::min<uint8_t>(mesh.pageOfColour[1], 2);
	block.mesh_page_b = std::min<uint8_t>(mesh.pageOfColour[2], 2);
	block.mesh_width = std::clamp<uint8_t>(mesh.columns, 2, kMeshSide) - 1;
	block.mesh_height = std::clamp<uint8_t>(mesh.rows, 2, kMeshSide) - 1;

	uint32_t *word = block.mesh;
	for (const auto &lights : mesh.pages) {
		for (unsigned int node = 0; node < kMeshNodes; node++)
			*word++ = lights[0][node] | lights[1][node] << 8 | lights[2][node] << 16;
	}
}

void fill(mali_c55_params_mesh_shading_selection &block, const MeshSelection &selection)
{
	block.mesh_alpha_bank_r = static_cast<uint8_t>(selection.banks[0]);
	block.mesh_alpha_bank_g = static_cast<uint8_t>(selection.banks[1]);
	block.mesh_alpha_bank_b = static_cast<uint8_t>(selection.banks[2]);
	block.mesh_alpha_r = selection.blend[0];
	block.mesh_alpha_g = selection.blend[1];
	block.mesh_alpha_b = selection.blend[2];
	block.mesh_strength = std::min(selection.strength.bits(), Q4_12::kOne);
}

template<typename Block> void fillLevels(Block &block, const RgbLevels &levels)
{
	for (unsigned int colour = 0; colour < 3; colour++) {
		block.gains[colour] = levels.gains[colour].bits();
		block.offsets[colour] = std::min(levels.offsets[colour], kMaxRgb);
	}
}

void fill(uapi::ColourMatrixBlock &block, const ColourMatrix &matrix)
{
	fillLevels(block, matrix.levels);
	for (unsigned int i = 0; i < matrix.coefficients.size(); i++)
		block.coefficients[i] = matrix.coefficients[i].bits();
}

void fill(uapi::GammaBlock &block, const Gamma &gamma)
{
	fillLevels(block, gamma.levels);
	for (unsigned int node = 0; node < kGammaNodes; node++)
		block.curve[node] = std::min(gamma.curve[node], kMaxRgb);

	/* Checks posted for the driver refuse any other end points. A negative cannot have them. */
	if (block.curve.front() <= block.curve.back()) {
		block.curve.front() = 0;
		block.curve.back() = kMaxRgb;
	}
}

class Writer
{
public:
	Writer(const IspSettings &settings, const IspSettings *previous, std::span<uint8_t> buffer)
		: settings_(settings), previous_(previous), buffer_(buffer)
	{
	}

	template<typename Block, typename Value>
	void add(uint16_t type, Value IspSettings::*member, bool enabled = true)
	{
		if (!previous_ || previous_->*member != settings_.*member)
			append<Block>(type, settings_.*member, enabled);
	}

	void addGamma(uint16_t type, Pipe pipe)
	{
		const Gamma &gamma = settings_.gamma[pipe];
		if (!previous_ || previous_->gamma[pipe] != gamma)
			append<uapi::GammaBlock>(type, gamma, gamma.enabled);
	}

	void addExtension(const Driver &driver)
	{
		const auto add = [&]<typename Fields>(mali_c55_ext_block number, const Unit<Fields> &unit,
						      const Unit<Fields> &before) {
			if (!driver.has(number) || (previous_ && unit == before))
				return;

			Fields block = unit;
			clampFields(block, driver);
			put(block, driver.firstType + number, unit.enabled);
		};

		ExtensionSettings::forEach(add, settings_.extension, (previous_ ? *previous_ : settings_).extension);
	}

	std::size_t finish()
	{
		const uapi::BufferHeader header{
			V4L2_ISP_PARAMS_VERSION_V1,
			static_cast<uint32_t>(used_ - sizeof(header)),
		};
		std::memcpy(buffer_.data(), &header, sizeof(header));
		return used_;
	}

private:
	template<typename Block, typename Value> void append(uint16_t type, const Value &value, bool enabled)
	{
		Block block;
		std::memset(&block, 0, sizeof(block));
		fill(block, value);
		put(block, type, enabled);
	}

	template<typename Block> void put(Block &block, uint16_t type, bool enabled)
	{
		block.header.type = type;
		block.header.flags = enabled ? V4L2_ISP_PARAMS_FL_BLOCK_ENABLE : V4L2_ISP_PARAMS_FL_BLOCK_DISABLE;
		block.header.size = sizeof(block);

		std::memcpy(buffer_.data() + used_, &block, sizeof(block));
		used_ += sizeof(block);
	}

	const IspSettings &settings_;
	const IspSettings *previous_;
	std::span<uint8_t> buffer_;
	std::size_t used_ = sizeof(uapi::BufferHeader);
};

} /* namespace */

int writeParams(const IspSettings &settings, const IspSettings *previous, const Driver &driver,
		std::span<uint8_t> buffer)
{
	if (buffer.size() < paramsBufferSize(driver.level))
		return -ENOSPC;

	using S = IspSettings;
	Writer writer(settings, previous, buffer);

	writer.add<mali_c55_params_sensor_off_preshading>(MALI_C55_PARAM_BLOCK_SENSOR_OFFS, &S::blackLevel);
	writer.add<mali_c55_params_digital_gain>(MALI_C55_PARAM_BLOCK_DIGITAL_GAIN, &S::digitalGain);
	writer.add<mali_c55_params_awb_gains>(MALI_C55_PARAM_BLOCK_AWB_GAINS, &S::whiteBalance);
	writer.add<mali_c55_params_awb_gains>(MALI_C55_PARAM_BLOCK_AWB_GAINS_AEXP, &S::meteringGains);
	writer.add<mali_c55_params_aexp_hist>(MALI_C55_PARAM_BLOCK_AEXP_HIST, &S::aeHistogram,
					      settings.aeHistogram.enabled);
	writer.add<mali_c55_params_aexp_weights>(MALI_C55_PARAM_BLOCK_AEXP_HIST_WEIGHTS, &S::aeWeights);
	writer.add<mali_c55_params_aexp_hist>(MALI_C55_PARAM_BLOCK_AEXP_IHIST, &S::iridixHistogram,
					      settings.iridixHistogram.enabled);
	writer.add<mali_c55_params_aexp_weights>(MALI_C55_PARAM_BLOCK_AEXP_IHIST_WEIGHTS, &S::iridixWeights);
	writer.add<mali_c55_params_awb_config>(MALI_C55_PARAM_BLOCK_AWB_CONFIG, &S::awb, settings.awb.enabled);
	writer.add<mali_c55_params_mesh_shading_config>(MALI_C55_PARAM_MESH_SHADING_CONFIG, &S::mesh,
							settings.mesh.enabled);
	writer.add<mali_c55_params_mesh_shading_selection>(MALI_C55_PARAM_MESH_SHADING_SELECTION, &S::meshSelection);

	if (driver.level != DriverLevel::Linux6_19) {
		writer.add<uapi::ColourMatrixBlock>(uapi::kBlockColourMatrix, &S::colourMatrix,
						    settings.colourMatrix.enabled);
		writer.addGamma(uapi::kBlockGammaFr, FullResolution);
		writer.addGamma(uapi::kBlockGammaDs, Downscale);
	}

	writer.addExtension(driver);

	return writer.finish();
}

} /* namespace acamera::c55 */
