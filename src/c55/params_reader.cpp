/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A parameter buffer into settings, as the kernel driver reads it
 */

#include "c55/params_reader.h"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <vector>

#include "c55/uapi.h"

/*
 * The driver masks each value to its register, so an oversized one wraps. Where
 * a masked value still means nothing to the hardware, such as 200 zones, the
 * nearest one that does is taken.
 */

namespace acamera::c55 {

namespace {

using Bytes = std::span<const uint8_t>;

constexpr uint32_t kRawMask = (1U << kRawBits) - 1;
constexpr uint16_t kRgbMask = (1U << kRgbBits) - 1;
constexpr uint16_t kEnableAndDisable = V4L2_ISP_PARAMS_FL_BLOCK_ENABLE | V4L2_ISP_PARAMS_FL_BLOCK_DISABLE;

/* A header-only block reads as zeros. */
template<typename T> T load(Bytes bytes)
{
	T value{};
	std::memcpy(&value, bytes.data(), std::min(bytes.size(), sizeof(value)));
	return value;
}

/* The driver never looks at ENABLE. */
template<typename Block> bool disabled(const Block &block)
{
	return block.header.flags & V4L2_ISP_PARAMS_FL_BLOCK_DISABLE;
}

uint8_t zoneCount(uint8_t count)
{
	return std::clamp<uint8_t>(count, 1, kZonesPerSide);
}

void readBlackLevel(const mali_c55_params_sensor_off_preshading &block, DriverLevel level, IspSettings &settings)
{
	/* Mainline keeps the digital gain's offset, and ignores a level of zero. */
	const bool patched = level == DriverLevel::Extended;

	if (disabled(block)) {
		settings.blackLevel.enabled = false;
		if (patched)
			settings.digitalGainOffset = 0;
		return;
	}

	if (!patched && !(block.chan00 | block.chan01 | block.chan10 | block.chan11))
		return;

	settings.blackLevel = { true,
				{ block.chan00 & kRawMask, block.chan01 & kRawMask, block.chan10 & kRawMask,
				  block.chan11 & kRawMask } };
	settings.digitalGainOffset = ((block.chan00 + block.chan01 + block.chan10 + block.chan11) / 4) & kRawMask;
}

void readHistogram(const mali_c55_params_aexp_hist &block, HistogramConfig &config)
{
	config.enabled = !disabled(block);
	if (!config.enabled)
		return;

	config.skipX = std::min<uint8_t>(block.skip_x & 7, MALI_C55_AEXP_SKIP_X_EVERY_9TH);
	config.skipY = std::min<uint8_t>(block.skip_y & 7, MALI_C55_AEXP_SKIP_Y_EVERY_9TH);
	config.offsetX = block.offset_x & 1;
	config.offsetY = block.offset_y & 1;
	config.scaleBottom = std::min(block.scale_bottom & 15, 4);
	config.scaleTop = std::min(block.scale_top & 15, 4);

	const uint8_t planes = block.plane_mode & 7;
	config.planes = static_cast<HistogramPlanes>(planes & 4 ? planes : planes & 1);
}

void readAeHistogram(const mali_c55_params_aexp_hist &block, IspSettings &settings)
{
	readHistogram(block, settings.aeHistogram);
	if (!disabled(block))
		settings.aeHistogram.tap = static_cast<HistogramTap>(std::min(block.tap_point & 3, 2));
}

void readIridixHistogram(const mali_c55_params_aexp_hist &block, DriverLevel level, IspSettings &settings)
{
	readHistogram(block, settings.iridixHistogram);

	/* Before 7.3, DISABLE clears the bit that it means to set. */
	if (level == DriverLevel::Linux6_19)
		settings.iridixHistogram.enabled = true;
}

void readWeights(const mali_c55_params_aexp_weights &block, DriverLevel level, ZoneWeights &zones)
{
	if (disabled(block))
		return;

	zones.columns = zoneCount(block.nodes_used_horiz);
	zones.rows = zoneCount(block.nodes_used_vert);

	/* Before 7.3, the last weight is never written. */
	const unsigned int written = level == DriverLevel::Linux6_19 ? kZones - 1 : kZones;
	for (unsigned int zone = 0; zone < written; zone++)
		zones.weights[zone] = block.zone_weights[zone] & kMaxZoneWeight;
}

Q5_8 readDigitalGain(const mali_c55_params_digital_gain &block)
{
	return disabled(block) ? Q5_8::one() : Q5_8::fromBits(block.gain);
}

BayerGains readGains(const mali_c55_params_awb_gains &block)
{
	if (disabled(block))
		return {};

	return { { Q4_8::fromBits(block.gain00), Q4_8::fromBits(block.gain01), Q4_8::fromBits(block.gain10),
		   Q4_8::fromBits(block.gain11) } };
}

void readAwbConfig(const mali_c55_params_awb_config &block, AwbConfig &config)
{
	config.enabled = !disabled(block);
	if (!config.enabled)
		return;

	config.tap = static_cast<AwbTap>(block.tap_point & 1);
	config.ratios = static_cast<AwbRatios>(block.stats_mode & 1);
	config.whiteLevel = block.white_level & kAwbMaxLevel;
	config.blackLevel = block.black_level & kAwbMaxLevel;
	config.columns = zoneCount(block.nodes_used_horiz);
	config.rows = zoneCount(block.nodes_used_vert);
	config.crMax = Q4_8::fromBits(block.cr_max);
	config.crMin = Q4_8::fromBits(block.cr_min);
	config.cbMax = Q4_8::fromBits(block.cb_max);
	config.cbMin = Q4_8::fromBits(block.cb_min);
	config.crHigh = Q4_8::fromBits(block.cr_high);
	config.crLow = Q4_8::fromBits(block.cr_low);
	config.cbHigh = Q4_8::fromBits(block.cb_high);
	config.cbLow = Q4_8::fromBits(block.cb_low);
}

void readMesh(const mali_c55_params_mesh_shading_config &block, MeshTables &mesh)
{
	mesh.enabled = !disabled(block);
	if (!mesh.enabled)
		return;

	auto page = [](uint8_t field) { return std::min<uint8_t>(field & 3, 2); };
	auto nodes = [](uint8_t field) { return std::clamp<uint8_t>((field & 63) + 1, 2, kMeshSide); };

	mesh.show = block.mesh_show & 1;
	mesh.scale = block.mesh_scale & 7;
	mesh.pageOfColour = { page(block.mesh_page_r), page(block.mesh_page_g), page(block.mesh_page_b) };
	mesh.columns = nodes(block.mesh_width);
	mesh.rows = nodes(block.mesh_height);

	const uint32_t *word = block.mesh;
	for (auto &lights : mesh.pages) {
		for (unsigned int node = 0; node < kMeshNodes; node++, word++) {
			for (unsigned int light = 0; light < kMeshLights; light++)
				lights[light][node] = *word >> (8 * light);
		}
	}
}

void readMeshSelection(const mali_c55_params_mesh_shading_selection &block, MeshSelection &selection)
{
	if (disabled(block))
		return;

	auto bank = [](uint8_t field) { return static_cast<MeshBank>(field & 4 ? 4 : field & 1); };

	selection.banks = { bank(block.mesh_alpha_bank_r), bank(block.mesh_alpha_bank_g),
			    bank(block.mesh_alpha_bank_b) };
	selection.blend = { block.mesh_alpha_r, block.mesh_alpha_g, block.mesh_alpha_b };
	selection.strength = Q4_12::fromBits(block.mesh_strength);
}

template<typename Block> RgbLevels readLevels(const Block &block)
{
	RgbLevels levels;
	for (unsigned int colour = 0; colour < 3; colour++) {
		levels.gains[colour] = Q4_8::fromBits(block.gains[colour]);
		levels.offsets[colour] = block.offsets[colour] & kRgbMask;
	}
	return levels;
}

void readColourMatrix(const uapi::ColourMatrixBlock &block, ColourMatrix &matrix)
{
	matrix.enabled = !disabled(block);
	if (!matrix.enabled)
		return;

	matrix.levels = readLevels(block);
	for (unsigned int i = 0; i < matrix.coefficients.size(); i++)
		matrix.coefficients[i] = SignedQ4_8::fromBits(block.coefficients[i]);
}

void readGamma(const uapi::GammaBlock &block, Gamma &gamma)
{
	gamma.enabled = !disabled(block);
	if (!gamma.enabled)
		return;

	gamma.levels = readLevels(block);
	for (unsigned int node = 0; node < kGammaNodes; node++)
		gamma.curve[node] = block.curve[node] & kRgbMask;
}

/* With settings, hands `visit` the block as its own type. Returns the size of that type. */
template<typename Block, typename Visit> std::size_t visitAs(Bytes bytes, IspSettings *settings, Visit visit)
{
	if (settings)
		visit(load<Block>(bytes), *settings);
	return sizeof(Block);
}

std::size_t visitLinux7_3Block(Bytes bytes, IspSettings *settings)
{
	switch (load<uapi::BlockHeader>(bytes).type) {
	case uapi::kBlockColourMatrix:
		return visitAs<uapi::ColourMatrixBlock>(bytes, settings,
							[](auto &&b, auto &s) { readColourMatrix(b, s.colourMatrix); });
	case uapi::kBlockGammaFr:
		return visitAs<uapi::GammaBlock>(bytes, settings,
						 [](auto &&b, auto &s) { readGamma(b, s.gamma[FullResolution]); });
	case uapi::kBlockGammaDs:
		return visitAs<uapi::GammaBlock>(bytes, settings,
						 [](auto &&b, auto &s) { readGamma(b, s.gamma[Downscale]); });
	default:
		return 0;
	}
}

/* Unlike mainline's blocks, these are refused if a value is out of range. */
std::size_t visitExtensionBlock(Bytes bytes, const Driver &driver, IspSettings *settings)
{
	ExtensionSettings scratch;
	std::size_t size = 0;

	const auto visit = [&]<typename Fields>(mali_c55_ext_block number, Unit<Fields> &unit) {
		auto block = load<Fields>(bytes);
		if (!driver.has(number) || block.header.type != driver.firstType + number)
			return;

		unit.enabled = !disabled(block);
		size = !unit.enabled || clampFields(block, driver) ? sizeof(block) : 0;

		block.header = {};
		static_cast<Fields &>(unit) = unit.enabled ? block : Unit<Fields>();
	};

	ExtensionSettings::forEach(visit, settings ? settings->extension : scratch);
	return size;
}

/* Applies the block if there are settings. Returns its proper size, or 0 if it is refused. */
std::size_t visitBlock(Bytes bytes, const Driver &driver, IspSettings *settings)
{
	const DriverLevel level = driver.level;

	if (load<uapi::BlockHeader>(bytes).type >= driver.firstType)
		return visitExtensionBlock(bytes, driver, settings);

	switch (load<uapi::BlockHeader>(bytes).type) {
	case MALI_C55_PARAM_BLOCK_SENSOR_OFFS:
		return visitAs<mali_c55_params_sensor_off_preshading>(
			bytes, settings, [&](auto &&b, auto &s) { readBlackLevel(b, level, s); });
	case MALI_C55_PARAM_BLOCK_AEXP_HIST:
		return visitAs<mali_c55_params_aexp_hist>(bytes, settings, readAeHistogram);
	case MALI_C55_PARAM_BLOCK_AEXP_IHIST:
		return visitAs<mali_c55_params_aexp_hist>(bytes, settings,
							  [&](auto &&b, auto &s) { readIridixHistogram(b, level, s); });
	case MALI_C55_PARAM_BLOCK_AEXP_HIST_WEIGHTS:
		return visitAs<mali_c55_params_aexp_weights>(
			bytes, settings, [&](auto &&b, auto &s) { readWeights(b, level, s.aeWeights); });
	case MALI_C55_PARAM_BLOCK_AEXP_IHIST_WEIGHTS:
		return visitAs<mali_c55_params_aexp_weights>(
			bytes, settings, [&](auto &&b, auto &s) { readWeights(b, level, s.iridixWeights); });
	case MALI_C55_PARAM_BLOCK_DIGITAL_GAIN:
		return visitAs<mali_c55_params_digital_gain>(
			bytes, settings, [](auto &&b, auto &s) { s.digitalGain = readDigitalGain(b); });
	case MALI_C55_PARAM_BLOCK_AWB_GAINS:
		return visitAs<mali_c55_params_awb_gains>(bytes, settings,
							  [](auto &&b, auto &s) { s.whiteBalance = readGains(b); });
	case MALI_C55_PARAM_BLOCK_AWB_GAINS_AEXP:
		return visitAs<mali_c55_params_awb_gains>(bytes, settings,
							  [](auto &&b, auto &s) { s.meteringGains = readGains(b); });
	case MALI_C55_PARAM_BLOCK_AWB_CONFIG:
		return visitAs<mali_c55_params_awb_config>(bytes, settings,
							   [](auto &&b, auto &s) { readAwbConfig(b, s.awb); });
	case MALI_C55_PARAM_MESH_SHADING_CONFIG:
		return visitAs<mali_c55_params_mesh_shading_config>(bytes, settings,
								    [](auto &&b, auto &s) { readMesh(b, s.mesh); });
	case MALI_C55_PARAM_MESH_SHADING_SELECTION:
		return visitAs<mali_c55_params_mesh_shading_selection>(
			bytes, settings, [](auto &&b, auto &s) { readMeshSelection(b, s.meshSelection); });
	default:
		return level == DriverLevel::Linux6_19 ? 0 : visitLinux7_3Block(bytes, settings);
	}
}

int splitBlocks(Bytes payload, const Driver &driver, std::vector<Bytes> &blocks)
{
	if (payload.size() < sizeof(uapi::BufferHeader) || payload.size() > paramsBufferSize(driver.level))
		return -EINVAL;

	const auto buffer = load<uapi::BufferHeader>(payload);
	Bytes rest = payload.subspan(sizeof(buffer));
	if (buffer.version > V4L2_ISP_PARAMS_VERSION_V1 || buffer.dataSize != rest.size())
		return -EINVAL;

	while (!rest.empty()) {
		const auto header = load<uapi::BlockHeader>(rest);
		const std::size_t properSize = visitBlock(rest, driver, nullptr);
		const bool headerOnly =
			header.size == sizeof(header) && (header.flags & V4L2_ISP_PARAMS_FL_BLOCK_DISABLE);

		if (!properSize || header.size > rest.size() || (header.size != properSize && !headerOnly) ||
		    (header.flags & kEnableAndDisable) == kEnableAndDisable)
			return -EINVAL;

		blocks.push_back(rest.first(header.size));
		rest = rest.subspan(header.size);
	}

	return 0;
}

} /* namespace */

int validateParams(std::span<const uint8_t> payload, const Driver &driver)
{
	std::vector<Bytes> blocks;
	return splitBlocks(payload, driver, blocks);
}

int readParams(std::span<const uint8_t> payload, const Driver &driver, IspSettings &settings)
{
	std::vector<Bytes> blocks;
	if (const int ret = splitBlocks(payload, driver, blocks))
		return ret;

	for (Bytes block : blocks)
		visitBlock(block, driver, &settings);

	return 0;
}

void resetForStream(DriverLevel level, IspSettings &settings)
{
	/* The reset came with Linux 7.1. */
	if (level == DriverLevel::Linux6_19)
		return;

	settings.digitalGain = Q5_8::one();
	settings.extension = {};
	settings.whiteBalance = {};
	settings.meteringGains = {};
	settings.blackLevel.enabled = false;
	settings.mesh.enabled = false;
	settings.colourMatrix.enabled = false;
	settings.awb.enabled = false;
	settings.aeHistogram.enabled = false;
	settings.iridixHistogram.enabled = false;
	for (Gamma &gamma : settings.gamma)
		gamma.enabled = false;

	if (level != DriverLevel::Extended)
		return;

	settings.digitalGainOffset = 0;
	settings.aeWeights = settings.iridixWeights = {};
	settings.meshSelection = {};
}

} /* namespace acamera::c55 */
