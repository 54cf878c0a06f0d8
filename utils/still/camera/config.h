/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What the user wants of the cameras
 */

#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <vector>

#include "ipa/core/common/settings.h"
#include "still/files.h"
#include "still/merge.h"

namespace acamera::still {

using core::NoiseReduction;

/** Moments are on the boot clock, as SensorTimestamp is. */
using Time = std::chrono::nanoseconds;
using Milliseconds = std::chrono::duration<double, std::milli>;

inline constexpr unsigned int kPreviewHeight = 480;

enum class Mode : uint8_t {
	Normal,
	Zsl,
	Burst,
	Bracket,
	Hdr,
	Night,
};

enum class TriggerSource : uint8_t {
	Timer,
	Key,
	Signal,
};

/** One frame of a shot. What is left out is as metered, or as tuned. */
struct Step {
	double factor = 1.0;
	std::optional<std::chrono::microseconds> time;
	std::optional<double> gain;
	std::optional<double> sharpness;
	std::optional<NoiseReduction> noiseReduction;
};

/** \brief What to capture and where to put it, with every option checked and resolved */
struct CaptureConfig {
	static constexpr unsigned int kMaxBracketFrames = 8;
	static constexpr unsigned int kMaxRingFrames = 8;
	static constexpr char kTuningVariable[] = "LIBCAMERA_ACAMERA_TUNING_FILE";

	bool brackets() const { return mode == Mode::Bracket || mode == Mode::Hdr; }
	bool merges() const { return mode == Mode::Hdr || mode == Mode::Night; }

	Mode mode = Mode::Normal;
	/** One for each frame. Only a bracket's differ from each other. */
	std::vector<Step> steps{ Step{} };
	/** So many of the last are taken only if the metered frame is clipped. */
	unsigned int spareSteps = 0;
	Time interval{};
	unsigned int ring = 4;
	Time rollback{};
	MergeOptions merge;

	std::vector<unsigned int> cameras{ 1 };
	Time settleTimeout = std::chrono::seconds(8);
	TriggerSource trigger = TriggerSource::Timer;
	Time delay{};
	unsigned int shots = 1; /* 0 for no limit. */

	Output output;
	base::Size size; /* Empty for the largest. */
	bool dng = false;
	bool fromRaw = false;
	fs::path preview;
	fs::path tuning;
	bool json = false;
};

} /* namespace acamera::still */
