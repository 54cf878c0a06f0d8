/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A scene seen through a lens and a sensor
 */

#pragma once

#include <array>
#include <chrono>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>

#include "softisp/image.h"
#include "world/fault.h"
#include "world/sensor_model.h"

namespace acamera::sim {

/* The register values in force for one frame, once their delays have passed. */
struct SensorRegisters {
	const SensorMode *mode = nullptr;
	int32_t exposureLines = 0;
	int32_t gainCode = 0;
	int32_t testPattern = 0;
	int32_t digitalGainCode = 0; /* 0 is unity. */
	int32_t hblankPixels = 0;
	int32_t vblankLines = 0;
	bool hflip = false;
	bool vflip = false;
	bool highConversion = false;
	std::array<int32_t, 2> balanceCodes{}; /* Red and blue; 0 is unity. */
};

struct FrameClock {
	uint64_t sceneFrame = 0; /* What the scene's events count. */
	uint64_t sinceStreamOn = 0;
	std::chrono::nanoseconds readoutStart{}; /* When the first row's exposure ends. */
};

/* What really acted on a frame. */
struct FrameTruth {
	std::chrono::duration<double, std::micro> exposure{};
	double analogueGain = 1.0;
	double lensDioptres = 0.0;
	double lux = 0.0;
	double kelvin = 0.0;
	double digitalGain = 1.0;
	std::array<double, 2> white{ 1, 1 }; /* Red and blue over green. */
	std::array<double, 2> balance{ 1, 1 };
	bool highConversion = false;
};

struct ExposedFrame {
	softisp::RawView raw; /* Valid until the next expose(). */
	FrameTruth truth;
};

class Imager
{
public:
	/* With no file, the demo scene. It throws a base::Error that names the file and the cause. */
	Imager(const SensorModel &model, const std::optional<std::filesystem::path> &sceneFile, uint64_t seed);
	~Imager();

	const std::vector<Fault> &faults() const;
	void moveLens(int32_t focusCode, std::chrono::nanoseconds when);
	ExposedFrame expose(const SensorRegisters &registers, const FrameClock &clock);

private:
	class Private;

	std::unique_ptr<Private> d_;
};

} /* namespace acamera::sim */
