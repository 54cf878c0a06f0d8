/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What a sensor does that its driver does not tell
 */

#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "config/schema.h"

namespace acamera::sensors {

inline constexpr config::Range kDelayFrames{ 0, 8 };

struct ExposureLaw {
	void defineSchema(config::Schema &schema);

	int minLines = 1;
	int stepLines = 1;
	int marginLines = 0;
	double offsetLines = 0.0;
	double lineTimeFactor = 1.0;
	std::chrono::duration<double> initial{};
};

struct ConversionGain {
	void defineSchema(config::Schema &schema);

	std::string control;
	double ratio = 2.0;
	double highFromGain = 6.0;
	double lowBelowGain = 4.0;
	int delay = 2;
};

struct SensorBalance {
	void defineSchema(config::Schema &schema);

	int unityCode = 1024;
	double maxGain = 3.9;
	int delay = 1;
};

struct TemperatureScale {
	void defineSchema(config::Schema &schema);

	std::string control;
	double celsiusPerCode = 1.0;
	double celsiusAtZero = 0.0;
};

struct Traits {
	void defineSchema(config::Schema &schema);

	int maxGainCode = INT32_MAX;
	int gainCodeStep = 1;
	int unityDigitalCode = 0;
	ExposureLaw exposure;
	std::vector<double> frameRateSteps;
	std::optional<ConversionGain> conversionGain;
	std::optional<SensorBalance> whiteBalance;
	std::optional<TemperatureScale> temperature;
};

} /* namespace acamera::sensors */
