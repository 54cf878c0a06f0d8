/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Line plots as SVG
 */

#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace acamera::bench {

struct Plot {
	struct Point {
		double x;
		double y;
	};

	struct Line {
		std::string label;
		std::vector<Point> points{};
	};

	std::string title;
	std::string xLabel;
	std::string yLabel;
	std::vector<Line> lines{};
};

/* Two to a row. An empty path writes nothing, and a failure throws std::runtime_error. */
void writePlots(const std::filesystem::path &file, const std::vector<Plot> &plots);

} /* namespace acamera::bench */
