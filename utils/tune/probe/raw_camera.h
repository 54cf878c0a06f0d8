/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Drive a sensor by its own codes, and measure its raw frames
 */

#pragma once

#include <array>
#include <memory>
#include <optional>

#include "common/camera_client.h"
#include "common/temporary_folder.h"

#include "sensor_helper.h"

namespace acamera::tune::probe {

struct Setting {
	double microseconds = 0.0;
	int32_t gainCode = 0;
	bool highConversion = false;
	double digitalGain = 1.0;
	double frameUs = 0.0; /* 0 is the usual rate. */

	bool operator==(const Setting &) const = default;
};

struct Reading {
	static constexpr unsigned int kCells = 16 * 12;

	/** Shares of full scale, for R, Gr, Gb and B as the format names them. */
	using Levels = std::array<double, 4>;

	std::array<Levels, kCells> cells{};
	std::array<bool, kCells> clipped{};

	unsigned int sequence = 0;
	double startUs = 0.0;
	/** As the driver's line time gives them. */
	double microseconds = 0.0;
	double frameUs = 0.0;
};

/**
 * The IPA is given a sensor file that maps gains to codes one to one, so that nothing
 * measured depends on the helper that is being checked. It throws base::Error.
 */
class RawCamera
{
public:
	/** What the handler is told of every control. One that acts a frame late has one more. */
	static constexpr int kAssumedDelay = 2;

	explicit RawCamera(unsigned int index);

	const std::string &model() const { return model_; }
	/** With libcamera's delays, if it has none of its own. */
	const sensors::SensorHelper &helper() const { return helper_; }
	int32_t minGainCode() const { return minGainCode_; }
	int32_t maxGainCode() const { return maxGainCode_; }
	bool hasConversionGain() const { return hasConversionGain_; }
	double minMicroseconds() const { return minMicroseconds_; }
	double lineMicroseconds() const { return lineMicroseconds_; }
	double usualFrameUs() const { return usualFrameUs_; }
	unsigned int bitDepth() const { return bitDepth_; }

	/** The raw format's name; nothing if the sensor cannot be flipped so. */
	std::optional<std::string> configure(libcamera::Orientation orientation);
	/** A stream of its own, with one frame for each setting. */
	std::vector<Reading> take(const std::vector<Setting> &settings);

private:
	std::vector<Reading> stream(const std::vector<Setting> &settings);
	void pointIpaAtOwnFiles();
	void apply(const Setting &setting, libcamera::ControlList &controls) const;

	tools::TemporaryFolder folder_;
	std::string model_;
	sensors::SensorHelper helper_;
	std::unique_ptr<tools::CameraClient> client_;

	int32_t minGainCode_ = 0;
	int32_t maxGainCode_ = 0;
	bool hasConversionGain_ = false;
	double minMicroseconds_ = 0.0;
	double lineMicroseconds_ = 0.0;
	double usualFrameUs_ = 0.0;
	unsigned int bitDepth_ = 16;
};

} /* namespace acamera::tune::probe */
