/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A configuration space into the settings of src/softisp
 */

#include "register_decoder.h"

#include <algorithm>

#include "extension_registers.h"

/*
 * This shares nothing with src/c55's reader of parameter buffers, so that the two
 * check each other. A field that means nothing is taken as the nearest that does.
 */

namespace acamera::kernel {

namespace {

using namespace c55;

constexpr uint32_t kMeshTables = 0x13074;
constexpr std::array<uint32_t, kPipes> kGammaCurves{ 0x18280, 0x18484 };
constexpr uint32_t kActiveSize = 0x18e88;
constexpr uint32_t kBayerOrder = 0x18e8c;
constexpr uint32_t kBypassFrontEnd = 0x18eb0;
constexpr uint32_t kBypassRaw = 0x18ebc;
constexpr uint32_t kBypassRgb = 0x18ec0;
constexpr std::array<uint32_t, kPipes> kBypassPipe{ 0x18ec4, 0x18ec8 };
constexpr uint32_t kRawRoute = 0x18ecc;
constexpr uint32_t kMetering = 0x18ed0;
constexpr uint32_t kDigitalGain = 0x1926c;
constexpr uint32_t kDigitalGainOffset = 0x19270;
constexpr uint32_t kBlackLevels = 0x1abcc;
constexpr uint32_t kMeshConfig = 0x1abfc;
constexpr uint32_t kMeshBanks = 0x1ac04;
constexpr uint32_t kMeshBlend = 0x1ac08;
constexpr uint32_t kMeshStrength = 0x1ac0c;
constexpr uint32_t kWhiteBalance = 0x1ac10;
constexpr uint32_t kMeteringGains = 0x1ac18;
constexpr uint32_t kMatrixEnable = 0x1b07c;
constexpr uint32_t kMatrixRows = 0x1b080;
constexpr uint32_t kMatrixGains = 0x1b0b0;
constexpr uint32_t kMatrixOffsets = 0x1b0c0;
constexpr uint32_t kAwbMode = 0x1b29c;
constexpr uint32_t kAwbWhiteLevel = 0x1b2a0;
constexpr uint32_t kAwbBlackLevel = 0x1b2a4;
constexpr uint32_t kAwbBox = 0x1b2a8;
constexpr uint32_t kAwbZones = 0x1b2c4;
constexpr uint32_t kAwbCorners = 0x1b2c8;
constexpr uint32_t kAeHistogram = 0x1b730;
constexpr uint32_t kIridixHistogram = 0x1bbac;

/* From a histogram's first register. */
constexpr uint32_t kHistogramScale = 0x04;
constexpr uint32_t kHistogramPlanes = 0x10;
constexpr uint32_t kHistogramZones = 0x34;
constexpr uint32_t kHistogramWeights = 0x38;

/* Of the full-resolution pipe. */
constexpr uint32_t kCropEnable = 0x1c028;
constexpr uint32_t kCrop = 0x1c02c;
constexpr uint32_t kScalerInput = 0x1c044;
constexpr uint32_t kScalerOutput = 0x1c04c;
constexpr uint32_t kScalerStepX = 0x1c054;
constexpr uint32_t kScalerStepY = 0x1c05c;
constexpr uint32_t kGammaEnable = 0x1c064;
constexpr uint32_t kGammaGains = 0x1c068;
constexpr uint32_t kGammaOffsets = 0x1c070;
constexpr uint32_t kYuvConfig = 0x1c098;
constexpr std::array<uint32_t, 2> kWriters{ 0x1c0ec, 0x1c144 };

/* From a writer's mode register. */
constexpr uint32_t kWriterSize = 0x04;
constexpr uint32_t kWriterAddress = 0x08;
constexpr uint32_t kWriterStride = 0x20;
constexpr unsigned int kWriterOnBit = 9;

enum PipeBypassBit : uint8_t {
	BypassCrop = 0,
	BypassScaler = 1,
	BypassGamma = 2,
	BypassYuv = 4,
};

constexpr uint32_t kRawFromFullResolution = 2;
constexpr uint32_t kAllZones = kZonesPerSide << 8 | kZonesPerSide;

struct WriterFormat {
	uint32_t mode;
	uint32_t chromaOrder; /* 0 with no second plane. */
	softisp::OutputFormat format;
	unsigned int bytesPerPixel;
};

constexpr WriterFormat kWriterFormats[] = {
	{ 1, 0, softisp::OutputFormat::XBGR32, 4 },  { 2, 0, softisp::OutputFormat::ARGB2101010, 4 },
	{ 3, 0, softisp::OutputFormat::RGB565, 2 },  { 4, 0, softisp::OutputFormat::BGR24, 3 },
	{ 6, 0, softisp::OutputFormat::Bayer16, 2 }, { 10, 0, softisp::OutputFormat::YUYV, 2 },
	{ 11, 0, softisp::OutputFormat::UYVY, 2 },   { 12, 0, softisp::OutputFormat::Y210, 4 },
	{ 13, 0, softisp::OutputFormat::GREY, 1 },   { 13, 1, softisp::OutputFormat::NV12M, 1 },
	{ 13, 2, softisp::OutputFormat::NV21M, 1 },
};

/* Tables of 12-bit values that lie two to a word. */
uint32_t packed(const ConfigSpace &space, uint32_t first, unsigned int index)
{
	const unsigned int low = index % 2 * 16;
	return space.field(first + index / 2 * 4, low + 11, low);
}

uint8_t atMost(uint32_t value, uint32_t limit)
{
	return std::min(value, limit);
}

uint8_t zoneCount(uint32_t count)
{
	return std::clamp<uint32_t>(count, 1, kZonesPerSide);
}

base::Size halvesOf(const ConfigSpace &space, uint32_t address)
{
	return { space.field(address, 15, 0), space.field(address, 31, 16) };
}

base::Size pairAt(const ConfigSpace &space, uint32_t address)
{
	return { space.field(address, 15, 0), space.field(address + 4, 15, 0) };
}

BlackLevel blackLevel(const ConfigSpace &space)
{
	BlackLevel level{ .enabled = !space.bit(kBypassRaw, 1) };
	for (unsigned int site = 0; site < level.offsets.size(); site++)
		level.offsets[site] = space.field(kBlackLevels + 4 * site, 19, 0);

	return level;
}

BayerGains bayerGains(const ConfigSpace &space, uint32_t address)
{
	BayerGains result;
	for (unsigned int site = 0; site < result.gains.size(); site++)
		result.gains[site] = Q4_8::fromBits(packed(space, address, site));

	return result;
}

void decodeMesh(const ConfigSpace &space, MeshTables &mesh)
{
	const auto nodes = [&](unsigned int low) {
		return std::clamp<uint32_t>(space.field(kMeshConfig, low + 5, low) + 1, 2, kMeshSide);
	};

	mesh.enabled = space.bit(kMeshConfig, 0) && !space.bit(kBypassRaw, 3);
	mesh.show = space.bit(kMeshConfig, 1);
	mesh.scale = space.field(kMeshConfig, 4, 2);
	mesh.columns = nodes(16);
	mesh.rows = nodes(24);

	for (unsigned int i = 0; i < mesh.pages.size(); i++) {
		mesh.pageOfColour[i] = atMost(space.field(kMeshConfig, 9 + 2 * i, 8 + 2 * i), 2);

		for (unsigned int light = 0; light < kMeshLights; light++) {
			for (unsigned int node = 0; node < kMeshNodes; node++)
				mesh.pages[i][light][node] =
					space.byte(kMeshTables + 4 * (i * kMeshNodes + node) + light);
		}
	}
}

MeshSelection meshSelection(const ConfigSpace &space)
{
	MeshSelection selection{ .strength = Q4_12::fromBits(space.word(kMeshStrength)) };

	for (unsigned int colour = 0; colour < 3; colour++) {
		const uint32_t bank = space.field(kMeshBanks, 3 * colour + 2, 3 * colour);

		selection.banks[colour] = bank >= 4 ? MeshBank::Lights0And2 : static_cast<MeshBank>(bank % 2);
		selection.blend[colour] = space.byte(kMeshBlend + colour);
	}

	return selection;
}

ColourMatrix colourMatrix(const ConfigSpace &space)
{
	ColourMatrix matrix;
	matrix.enabled = space.bit(kMatrixEnable, 0) && !space.bit(kBypassRgb, 4);

	for (unsigned int row = 0; row < 3; row++) {
		for (unsigned int column = 0; column < 3; column++)
			matrix.coefficients[3 * row + column] =
				SignedQ4_8::fromBits(space.word(kMatrixRows + 16 * row + 4 * column));

		matrix.levels.gains[row] = Q4_8::fromBits(space.word(kMatrixGains + 4 * row));
		matrix.levels.offsets[row] = space.field(kMatrixOffsets + 4 * row, 11, 0);
	}

	return matrix;
}

Gamma gammaOf(const ConfigSpace &space, Pipe pipe)
{
	const uint32_t shift = pipe * ConfigSpace::kPipeStride;

	Gamma gamma;
	gamma.enabled = space.bit(kGammaEnable + shift, 0) && !space.bit(kBypassPipe[pipe], BypassGamma);

	for (unsigned int node = 0; node < kGammaNodes; node++)
		gamma.curve[node] = space.field(kGammaCurves[pipe] + 4 * node, 11, 0);

	for (unsigned int colour = 0; colour < 3; colour++) {
		gamma.levels.gains[colour] = Q4_8::fromBits(packed(space, kGammaGains + shift, colour));
		gamma.levels.offsets[colour] = packed(space, kGammaOffsets + shift, colour);
	}

	return gamma;
}

HistogramConfig histogram(const ConfigSpace &space, uint32_t first, unsigned int disableBit)
{
	const uint32_t planes = space.field(first + kHistogramPlanes, 2, 0);

	return {
		.enabled = !space.bit(kMetering, disableBit),
		.skipX = atMost(space.field(first, 2, 0), 5),
		.skipY = atMost(space.field(first, 6, 4), 6),
		.offsetX = space.bit(first, 3),
		.offsetY = space.bit(first, 7),
		.scaleBottom = atMost(space.field(first + kHistogramScale, 3, 0), 4),
		.scaleTop = atMost(space.field(first + kHistogramScale, 7, 4), 4),
		.planes = static_cast<HistogramPlanes>(planes >= 4 ? planes : planes % 2),
	};
}

ZoneWeights zoneWeights(const ConfigSpace &space, uint32_t first)
{
	ZoneWeights zones;
	zones.columns = zoneCount(space.byte(first + kHistogramZones));
	zones.rows = zoneCount(space.byte(first + kHistogramZones + 1));

	for (unsigned int zone = 0; zone < kZones; zone++)
		zones.weights[zone] = space.byte(first + kHistogramWeights + zone) & kMaxZoneWeight;

	return zones;
}

AwbConfig awbConfig(const ConfigSpace &space)
{
	const auto ratio = [&](uint32_t first, unsigned int index) {
		return Q4_8::fromBits(space.word(first + 4 * index));
	};

	return {
		.enabled = !space.bit(kMetering, 8),
		.tap = static_cast<AwbTap>(space.bit(kMetering, 9)),
		.ratios = static_cast<AwbRatios>(space.bit(kAwbMode, 0)),
		.whiteLevel = static_cast<uint16_t>(space.field(kAwbWhiteLevel, 9, 0)),
		.blackLevel = static_cast<uint16_t>(space.field(kAwbBlackLevel, 9, 0)),
		.columns = zoneCount(space.byte(kAwbZones)),
		.rows = zoneCount(space.byte(kAwbZones + 1)),
		.crMax = ratio(kAwbBox, 0),
		.crMin = ratio(kAwbBox, 1),
		.cbMax = ratio(kAwbBox, 2),
		.cbMin = ratio(kAwbBox, 3),
		.crHigh = ratio(kAwbCorners, 0),
		.crLow = ratio(kAwbCorners, 1),
		.cbHigh = ratio(kAwbCorners, 2),
		.cbLow = ratio(kAwbCorners, 3),
	};
}

void decodeSettings(const ConfigSpace &space, IspSettings &settings)
{
	if (!space.bit(kBypassFrontEnd, 0))
		settings.digitalGain = Q5_8::fromBits(space.word(kDigitalGain));
	if (!space.bit(kBypassRaw, 4))
		settings.whiteBalance = bayerGains(space, kWhiteBalance);

	settings.digitalGainOffset = space.field(kDigitalGainOffset, 19, 0);
	settings.blackLevel = blackLevel(space);
	decodeMesh(space, settings.mesh);
	settings.meshSelection = meshSelection(space);
	settings.colourMatrix = colourMatrix(space);
	settings.gamma = { gammaOf(space, FullResolution), gammaOf(space, Downscale) };

	settings.meteringGains = bayerGains(space, kMeteringGains);
	settings.aeHistogram = histogram(space, kAeHistogram, 12);
	settings.aeHistogram.tap = static_cast<HistogramTap>(atMost(space.field(kMetering, 14, 13), 2));
	settings.aeWeights = zoneWeights(space, kAeHistogram);
	settings.iridixHistogram = histogram(space, kIridixHistogram, 16);
	settings.iridixWeights = zoneWeights(space, kIridixHistogram);
	settings.awb = awbConfig(space);

	settings.extension = decodeExtensionRegisters(space);
}

std::string nameOf(Pipe pipe)
{
	return pipe == FullResolution ? "the full-resolution pipe" : "the downscale pipe";
}

/* src/softisp scales from the crop to the writer's size, so the registers between them are only checked. */
bool sizesAgree(const ConfigSpace &space, Pipe pipe, const sim::PipeConfig &config)
{
	constexpr unsigned int kStepFractionBits = 20;

	const uint32_t shift = pipe * ConfigSpace::kPipeStride;
	const base::Size frame = activeSize(space);
	const base::Size cropped{ config.crop.width, config.crop.height };

	if (config.crop.x + cropped.width > frame.width || config.crop.y + cropped.height > frame.height)
		return false;
	if (config.rawBypass || space.bit(kBypassPipe[pipe], BypassScaler))
		return cropped == config.size;

	const auto stepIs = [&](uint32_t address, uint64_t from, uint64_t to) {
		return to && space.word(address + shift) == (from << kStepFractionBits) / to;
	};

	return pairAt(space, kScalerInput + shift) == cropped && pairAt(space, kScalerOutput + shift) == config.size &&
	       stepIs(kScalerStepX, cropped.width, config.size.width) &&
	       stepIs(kScalerStepY, cropped.height, config.size.height);
}

base::Rectangle cropOf(const ConfigSpace &space, Pipe pipe, bool raw)
{
	const uint32_t shift = pipe * ConfigSpace::kPipeStride;
	const bool cropping = !raw && space.bit(kCropEnable + shift, 0) && !space.bit(kBypassPipe[pipe], BypassCrop);
	const base::Size corner = cropping ? pairAt(space, kCrop + shift) : base::Size{};
	const base::Size size = cropping ? pairAt(space, kCrop + shift + 8) : activeSize(space);

	return { static_cast<int>(corner.width), static_cast<int>(corner.height), size.width, size.height };
}

sim::PipeConfig pipeConfig(const ConfigSpace &space, Pipe pipe, Soc &soc)
{
	const uint32_t shift = pipe * ConfigSpace::kPipeStride;
	const uint32_t luma = kWriters[0] + shift;
	const uint32_t chroma = kWriters[1] + shift;

	if (!space.bit(luma, kWriterOnBit))
		return {};

	const uint32_t chromaOrder = space.bit(chroma, kWriterOnBit) ? space.field(chroma, 7, 6) : 0;
	const WriterFormat *format = std::ranges::find_if(kWriterFormats, [&](const WriterFormat &each) {
		return each.mode == space.field(luma, 4, 0) && each.chromaOrder == chromaOrder;
	});
	if (format == std::end(kWriterFormats)) {
		soc.complain(nameOf(pipe) + " has no writer mode " + hex(space.word(luma)) + " with " +
			     hex(space.word(chroma)));
		return {};
	}

	sim::PipeConfig config;
	config.rawBypass = pipe == FullResolution && space.field(kRawRoute, 9, 8) == kRawFromFullResolution;
	config.crop = cropOf(space, pipe, config.rawBypass);
	config.convertToYuv = space.bit(kYuvConfig + shift, 0) && !space.bit(kBypassPipe[pipe], BypassYuv);
	config.format = format->format;
	config.size = halvesOf(space, luma + kWriterSize);

	if (config.rawBypass != (config.format == softisp::OutputFormat::Bayer16))
		soc.complain(nameOf(pipe) +
			     " has a route that does not suit its format, and leaves the buffer as it was");
	else if (!sizesAgree(space, pipe, config))
		soc.complain(nameOf(pipe) + " has a frame, crop, scaler and writer whose sizes disagree");

	for (unsigned int plane = 0; plane < (chromaOrder ? 2 : 1); plane++) {
		const uint32_t writer = kWriters[plane] + shift;
		const uint64_t stride = space.word(writer + kWriterStride);

		if (stride < config.size.width * format->bytesPerPixel) {
			soc.complain(nameOf(pipe) + " has a stride that is shorter than a row");
			return {};
		}

		config.strideBytes[plane] = stride;
		config.planes[plane] = soc.dma(nameOf(pipe), space.word(writer + kWriterAddress),
					       stride * ((config.size.height + plane) >> plane));
		if (!config.planes[plane])
			return {};
	}

	return config;
}

} /* namespace */

/* Only what the driver may leave alone needs a value. They are those of c55::IspSettings. */
ConfigSpace configSpaceAtReset()
{
	ConfigSpace space;

	space.word(kMeshStrength) = Q4_12::kOne;
	space.word(kAwbWhiteLevel) = kAwbMaxLevel;
	space.word(kAwbZones) = kAllZones;

	for (const uint32_t upperLimit : { kAwbBox, kAwbBox + 8, kAwbCorners, kAwbCorners + 8 })
		space.word(upperLimit) = Q4_8::kMask;

	for (const uint32_t first : { kAeHistogram, kIridixHistogram }) {
		space.word(first + kHistogramZones) = kAllZones;
		for (unsigned int zone = 0; zone < kZones; zone += 4)
			space.word(first + kHistogramWeights + zone) = kMaxZoneWeight * 0x01010101;
	}

	resetExtensionRegisters(space);
	return space;
}

base::Size activeSize(const ConfigSpace &space)
{
	return halvesOf(space, kActiveSize);
}

sim::IspConfig decodeConfigSpace(const ConfigSpace &space, Soc &soc)
{
	sim::IspConfig config;

	decodeSettings(space, config.settings);
	config.activeSize = activeSize(space);
	config.order = static_cast<softisp::BayerOrder>(space.field(kBayerOrder, 1, 0));
	config.pipes = { pipeConfig(space, FullResolution, soc), pipeConfig(space, Downscale, soc) };

	return config;
}

} /* namespace acamera::kernel */
