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

/** \brief Escape text for XML, so that it is safe as content and inside either kind of quotes */
std::string escaped(const std::string &text);
/** \brief Draw the plots as one SVG picture, two to a row */
std::string toSvg(const std::vector<Plot> &plots);
/** \brief Write toSvg() to a file, unless the path is empty. A failure throws base::Error. */
void writePlots(const std::filesystem::path &file, const std::vector<Plot> &plots);

} /* namespace acamera::plot */
