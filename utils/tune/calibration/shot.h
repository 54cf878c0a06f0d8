/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What calibration keeps of one raw shot
 */

#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "tune/calibration/chart_finder.h"

namespace acamera::tune::calibration {

/** What the words in a shot's path say. */
struct Labels {
	enum class Subject : uint8_t {
		Unknown,
		Dark,
		Flat,
		ColorChecker,
	};

	explicit Labels(const std::filesystem::path &path);

	Subject subject = Subject::Unknown;
	std::string light;
	std::optional<double> kelvin;
	bool offLocus = false;
	std::optional<double> lux;
	std::optional<double> seconds;
	std::optional<double> gain;
};

struct Shot {
	static constexpr unsigned int kColumns = 64;
	static constexpr unsigned int kRows = 48;

	struct Cell {
		Levels mean;
		Levels variance; /* Of what differs from pixel to pixel. */
		bool clipped;
	};

	/** `name` is the part of the path that holds labels. It throws an Error. */
	Shot(const std::filesystem::path &file, const std::filesystem::path &name);

	double gain() const { return labels.gain.value_or(1.0); }

	std::string title;
	/** With what the file's own tags and its content add. */
	Labels labels;
	std::string format; /* Alike for shots of one sensor in one mode. */
	base::Size quads;
	double codes = 0.0;
	std::optional<Levels> statedBlack;

	std::vector<Cell> cells; /* Row by row. */
	std::optional<Chart> chart;
};

} /* namespace acamera::tune::calibration */
