/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What a simulated sensor's data sheet and kernel driver would tell
 */

#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "isp/image.h"

namespace acamera::sim {

struct CodeRange {
	int32_t min = 0;
	int32_t max = 0;
	int32_t initial = 0;
};

struct SensorMode {
	isp::Size size;
	isp::Rectangle crop; /* On the pixel array, before binning. */
	unsigned int bitDepth = 0;
	uint64_t pixelRateHz = 0;
	CodeRange hblankPixels;
	CodeRange vblankLines;
};

/* A value written during frame N first acts on frame N + delay. */
struct ControlDelays {
	unsigned int exposureFrames = 2;
	unsigned int gainFrames = 1;
	unsigned int blankingFrames = 2;
};

struct SensorModel {
	std::string name;
	isp::Size pixelArray;
	isp::Rectangle activeArea;
	std::vector<SensorMode> modes;
	isp::BayerOrder order = isp::BayerOrder::RGGB; /* With no flip. */
	bool flipsChangeOrder = false;

	int32_t minExposureLines = 1;
	int32_t initialExposureLines = 1;
	int32_t exposureMarginLines = 0; /* The longest exposure is the frame less this. */
	CodeRange gainCode;
	ControlDelays delays;
	unsigned int junkFirstFrames = 0;

	std::optional<CodeRange> focusCode;

	isp::BayerOrder flippedOrder(bool hflip, bool vflip) const;
};

std::vector<std::string_view> sensorNames();
const SensorModel *findSensorModel(std::string_view name);

} /* namespace acamera::sim */
