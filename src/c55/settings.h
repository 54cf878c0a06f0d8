/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The ISP's programmable blocks as plain values
 */

#pragma once

#include <array>
#include <cstdint>

#include "c55/extension.h"
#include "c55/fixed_point.h"
#include "c55/hardware.h"

namespace acamera::c55 {

/** Arrays of four are in the order R, Gr, Gb, B whatever the sensor's Bayer order. */
struct BlackLevel {
	bool enabled = false;
	std::array<uint32_t, 4> offsets{}; /* On the 20-bit scale. */

	bool operator==(const BlackLevel &) const = default;
};

struct BayerGains {
	std::array<Q4_8, 4> gains{ Q4_8::one(), Q4_8::one(), Q4_8::one(), Q4_8::one() };

	bool operator==(const BayerGains &) const = default;
};

enum class HistogramTap : uint8_t {
	WhiteBalance = 0, /* After digital gain, black level and the metering gains; before shading. */
	FrameStitch = 1,
	TestPattern = 2,
};

enum class HistogramPlanes : uint8_t {
	Combined = 0,
	Separate = 1,
	Focus00 = 4,
	Focus01 = 5,
	Focus10 = 6,
	Focus11 = 7,
};

struct HistogramConfig {
	bool enabled = false;
	uint8_t skipX = 0; /* Codes for every 2nd, 3rd, 4th, 5th, 8th and 9th column. */
	uint8_t skipY = 0; /* Codes for every row, then as skipX. */
	bool offsetX = false;
	bool offsetY = false;
	uint8_t scaleBottom = 0; /* Powers of two. */
	uint8_t scaleTop = 0;
	HistogramPlanes planes = HistogramPlanes::Combined;
	HistogramTap tap = HistogramTap::WhiteBalance;

	bool operator==(const HistogramConfig &) const = default;
};

struct ZoneWeights {
	ZoneWeights() { weights.fill(kMaxZoneWeight); }

	uint8_t columns = kZonesPerSide;
	uint8_t rows = kZonesPerSide;
	std::array<uint8_t, kZones> weights{}; /* Raster order, `columns` to a row. */

	bool operator==(const ZoneWeights &) const = default;
};

enum class AwbTap : uint8_t {
	BeforeMatrix = 0,
	AfterMatrix = 1,
};

enum class AwbRatios : uint8_t {
	OverRed = 0, /* G/R and B/R. */
	OverGreen = 1, /* R/G and B/G. */
};

struct AwbConfig {
	bool enabled = false;
	AwbTap tap = AwbTap::BeforeMatrix;
	AwbRatios ratios = AwbRatios::OverRed;
	uint16_t whiteLevel = kAwbMaxLevel;
	uint16_t blackLevel = 0;
	uint8_t columns = kZonesPerSide;
	uint8_t rows = kZonesPerSide;

	/** A box in (R/G, B/G), whose corners the high and low values trim. */
	Q4_8 crMax = Q4_8::max();
	Q4_8 crMin;
	Q4_8 cbMax = Q4_8::max();
	Q4_8 cbMin;
	Q4_8 crHigh = Q4_8::max();
	Q4_8 crLow;
	Q4_8 cbHigh = Q4_8::max();
	Q4_8 cbLow;

	bool operator==(const AwbConfig &) const = default;
};

struct MeshTables {
	using Table = std::array<uint8_t, kMeshNodes>; /* Always kMeshSide nodes to a row. */

	/** The gain that a coefficient stands for at a given scale. */
	static constexpr double gain(uint8_t scale, double coefficient)
	{
		return scale < 4 ? coefficient * (2 << scale) / 256 : 1 + coefficient * (1 << (scale - 4)) / 256;
	}

	bool enabled = false;
	bool show = false;
	uint8_t scale = 0;
	std::array<uint8_t, 3> pageOfColour{ 0, 1, 2 };
	uint8_t columns = kMeshSide;
	uint8_t rows = kMeshSide;
	std::array<std::array<Table, kMeshLights>, 3> pages{};

	bool operator==(const MeshTables &) const = default;
};

enum class MeshBank : uint8_t {
	Lights0And1 = 0,
	Lights1And2 = 1,
	Lights0And2 = 4,
};

struct MeshSelection {
	std::array<MeshBank, 3> banks{};
	std::array<uint8_t, 3> blend{}; /* The second light's share, in 256ths. */
	Q4_12 strength = Q4_12::one();

	bool operator==(const MeshSelection &) const = default;
};

/** Applied ahead of the matrix or curve: subtract a 12-bit offset, then multiply. */
struct RgbLevels {
	std::array<Q4_8, 3> gains{ Q4_8::one(), Q4_8::one(), Q4_8::one() };
	std::array<uint16_t, 3> offsets{};

	bool operator==(const RgbLevels &) const = default;
};

struct ColourMatrix {
	bool enabled = false;
	std::array<SignedQ4_8, 9> coefficients{}; /* Row by row. */
	RgbLevels levels;

	bool operator==(const ColourMatrix &) const = default;
};

struct Gamma {
	bool enabled = false;
	std::array<uint16_t, kGammaNodes> curve{}; /* 12-bit, evenly spaced. */
	RgbLevels levels;

	bool operator==(const Gamma &) const = default;
};

/** \brief Everything that parameter buffers can set. The defaults are the driver's. */
struct IspSettings {
	Q5_8 digitalGain = Q5_8::one();
	/** The level that digital gain pivots on. The driver derives it from the black level. */
	uint32_t digitalGainOffset = 0;
	BlackLevel blackLevel;
	MeshTables mesh;
	MeshSelection meshSelection;
	BayerGains whiteBalance;
	ColourMatrix colourMatrix;
	std::array<Gamma, kPipes> gamma;

	BayerGains meteringGains;
	HistogramConfig aeHistogram;
	ZoneWeights aeWeights;
	HistogramConfig iridixHistogram;
	ZoneWeights iridixWeights;
	AwbConfig awb;

	ExtensionSettings extension;

	bool operator==(const IspSettings &) const = default;
};

} /* namespace acamera::c55 */
