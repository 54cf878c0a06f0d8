/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Shots whose light is known, as the ISP's statistics see them
 */

#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "c55/hardware.h"
#include "tune/files.h"

namespace acamera::tune {

struct LitShot {
	/** As they are where the focus window misses part of the frame. */
	std::vector<core::ZoneColour> zonesOfUnknownBrightness() const;

	std::filesystem::path file;
	std::string subset;
	core::Chroma light;
	core::Chroma meanColour; /* Grey world's answer. */
	std::vector<core::ZoneColour> zones;
};

inline constexpr char kLightsFile[] = "ground_truth.csv";

std::vector<LitShot> readLitShots(const std::filesystem::path &folder, const core::AwbTuning &tuning);
/** Each subset is cut into `folds` runs, so that neighbouring shots stay together. */
std::vector<unsigned int> assignFolds(const std::vector<LitShot> &shots, unsigned int folds);

double degreesBetween(core::Chroma a, core::Chroma b);

struct ErrorSummary {
	explicit ErrorSummary(std::vector<double> degrees);

	double mean;
	double median;
	double worstQuarter;
};

} /* namespace acamera::tune */
