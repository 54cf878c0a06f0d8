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

namespace acamera::plot {

struct Plot {
	struct Point {
		double x;
		double y;
	};

	struct Line {
		std::string label;
		std::vector<Point> points{};
		bool dots = false; /* Instead of a line. */
	};

	std::string title;
	std::string xLabel;
	std::string yLabel;
	std::vector<Line> lines{};
};

/* Safe as text, and inside either kind of quotes. */
std::string escaped(const std::string &text);
/* Two to a row. */
std::string toSvg(const std::vector<Plot> &plots);
/* An empty path writes nothing, and a failure throws std::runtime_error. */
void writePlots(const std::filesystem::path &file, const std::vector<Plot> &plots);

} /* namespace acamera::plot */
