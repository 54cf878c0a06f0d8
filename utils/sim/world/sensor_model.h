/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What a simulated sensor's data sheet and kernel driver would tell
 */

#pragma once

#include <array>
#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "softisp/image.h"

namespace acamera::sim {

struct CodeRange {
	int32_t min = 0;
	int32_t max = 0;
	int32_t initial = 0;
};

struct SensorMode {
	base::Size size;
	base::Rectangle crop; /* On the pixel array, before binning. */
	unsigned int bitDepth = 0;
	uint64_t pixelRateHz = 0;
	CodeRange hblankPixels;
	CodeRange vblankLines;

	std::chrono::duration<double> lineTime(int32_t hblank) const;
};

/* A value written during frame N first acts on frame N + delay. */
struct ControlDelays {
	unsigned int exposureFrames = 2;
	unsigned int gainFrames = 1;
	unsigned int blankingFrames = 2;
	unsigned int conversionGainFrames = 1;
	unsigned int balanceFrames = 1;
};

/* The pixels and the converter behind them. Electrons are those of one unbinned pixel. */
struct PixelModel {
	double pitchMicrons = 3.0;
	/* In a green pixel on the lens's axis, facing a perfect white under D65. */
	double electronsPerLuxSecond = 2500.0;
	double fullWellElectrons = 12000.0;
	double fullScaleElectrons = 10000.0; /* From black to the top code, at gain 1. */
	double blackLevel = 1.0 / 16; /* As a share of 2^bitDepth. */

	bool shotNoise = false;
	double readNoiseElectrons = 0.0; /* Before the gain. */
	double converterNoiseCodes = 0.0; /* After it. */

	/* With the high conversion gain. */
	double conversionRatio = 1.0;
	double highReadNoiseElectrons = 0.0;
};

/* A bell curve with a width of its own on each side of the peak. */
struct Passband {
	double peakNm = 0.0;
	double widthBelowNm = 0.0;
	double widthAboveNm = 0.0;
	double height = 0.0;
};

struct ColourFilters {
	std::array<Passband, 3> bands; /* Red, green, blue. */
	double leak = 0.0; /* What each filter passes outside its band. */
	double infraredCutNm = 0.0;
	/* Oblique light moves that edge towards the blue, and crosses into neighbours. */
	double cornerInfraredCutNm = 0.0;
	double cornerLeak = 0.0;
};

struct LensModel {
	double focalLengthMm = 4.3;
	double fNumber = 1.6;
	double cornerBrightness = 1.0;
	/* Where the axis meets the active area, in shares of its width and height. */
	double axisX = 0.5;
	double axisY = 0.5;

	int32_t infinityCode = 100;
	double codesPerDioptre = 80.0;
	double resonanceHz = 40.0;
	double dampingRatio = 0.6; /* Between 0 and 1, both excluded. */
};

struct TestPattern {
	enum class Kind : uint8_t {
		Off,
		Stripes, /* Of two levels, which may be the same. */
		Bars,
		BarsDown,
		FadingBars,
		Pn9,
	};

	std::string name;
	Kind kind = Kind::Off;
	std::array<double, 2> levels{};
};

struct SensorModel {
	std::string name;
	base::Size pixelArray;
	base::Rectangle activeArea;
	std::vector<SensorMode> modes;
	softisp::BayerOrder order = softisp::BayerOrder::RGGB; /* With no flip. */
	bool flipsChangeOrder = false;

	int32_t minExposureLines = 1;
	int32_t initialExposureLines = 1;
	int32_t exposureMarginLines = 0; /* The longest exposure is the frame less this. */
	CodeRange gainCode;
	std::optional<CodeRange> digitalGainCode; /* Unity at its initial value, and as slow as the other. */
	std::optional<CodeRange> balanceCode; /* For red and for blue, and unity at its initial value. */
	bool dualConversionGain = false;
	bool thermometer = false;
	ControlDelays delays;
	unsigned int junkFirstFrames = 0;

	std::optional<CodeRange> focusCode;
	/* The driver's menu. */
	std::vector<TestPattern> testPatterns{ { "Disabled" },
					       { "Color Bars", TestPattern::Kind::Bars },
					       { "Solid Color", TestPattern::Kind::Stripes, { 1, 1 } },
					       { "Grey Color Bars", TestPattern::Kind::FadingBars },
					       { "PN9", TestPattern::Kind::Pn9 } };

	/* No driver tells the rest: only the Imager, and tests of it, may look. */
	double (*gainOfCode)(int32_t code) = [](int32_t code) { return code / 256.0; };
	PixelModel pixel;
	std::optional<ColourFilters> filters; /* With none, the primaries are sRGB's. */
	LensModel lens;

	softisp::BayerOrder flippedOrder(bool hflip, bool vflip) const;
};

std::vector<std::string_view> sensorNames();
const SensorModel *findSensorModel(std::string_view name);

} /* namespace acamera::sim */
