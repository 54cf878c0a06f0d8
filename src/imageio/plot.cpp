/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Line plots as SVG
 */

#include "imageio/plot.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <iomanip>
#include <sstream>
#include <utility>

#include "base/error.h"
#include "base/whole_file.h"

namespace acamera::plot {

namespace {

constexpr int kWidth = 440;
constexpr int kHeight = 300;
constexpr int kLeft = 56;
constexpr int kRight = kWidth - 16;
constexpr int kTop = 48;
constexpr int kBottom = kHeight - 44;

/* Okabe and Ito's, which the colour-blind can tell apart. */
constexpr std::array kColours{ "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9" };

/* From one round number to another. */
struct Axis {
	Axis(const Plot &plot, double Plot::Point::*coordinate, int from, int to) : startPixel(from), endPixel(to)
	{
		for (const Plot::Line &line : plot.lines) {
			for (const Plot::Point &point : line.points) {
				if (std::isfinite(point.*coordinate)) {
					min = std::min(min, point.*coordinate);
					max = std::max(max, point.*coordinate);
				}
			}
		}

		min = std::isfinite(min) ? min : 0.0;
		max = max > min ? max : min + 1;

		const double decade = std::pow(10.0, std::floor(std::log10((max - min) / 4)));
		const double decades = (max - min) / 4 / decade;

		step = decade * (decades >= 4 ? 5 : (decades >= 1.6 ? 2 : 1));
		min = std::floor(min / step) * step;
		ticks = std::ceil((max - min) / step - 1e-9);
	}

	double tick(int index) const { return std::round(min / step + index) * step + 0.0; }
	double pixel(double value) const { return std::lerp(startPixel, endPixel, (value - min) / (ticks * step)); }

	double startPixel;
	double endPixel;
	double min = HUGE_VAL;
	double max = -HUGE_VAL;
	double step = 1.0;
	int ticks = 1;
};

std::ostream &text(std::ostream &out, double x, double y, const std::string &attributes)
{
	return out << "<text x='" << x << "' y='" << y << "' " << attributes << '>';
}

void draw(std::ostream &out, const Plot &plot)
{
	const Axis x(plot, &Plot::Point::x, kLeft, kRight);
	const Axis y(plot, &Plot::Point::y, kBottom, kTop);

	text(out, kLeft, 20, "font-weight='bold'") << escaped(plot.title) << "</text>\n";
	text(out, (kLeft + kRight) / 2.0, kHeight - 10, "text-anchor='middle'") << escaped(plot.xLabel) << "</text>\n";
	text(out, -(kTop + kBottom) / 2.0, 14, "text-anchor='middle' transform='rotate(-90)'")
		<< escaped(plot.yLabel) << "</text>\n";

	for (int i = 0; i <= x.ticks; i++)
		text(out, x.pixel(x.tick(i)), kBottom + 16, "text-anchor='middle'") << x.tick(i) << "</text>\n";

	for (int i = 0; i <= y.ticks; i++) {
		out << "<path stroke='#ddd' d='M" << kLeft << ' ' << y.pixel(y.tick(i)) << 'H' << kRight << "'/>";
		text(out, kLeft - 6, y.pixel(y.tick(i)) + 4, "text-anchor='end'") << y.tick(i) << "</text>\n";
	}

	double legendX = kLeft;
	for (std::size_t i = 0; i < plot.lines.size(); i++) {
		const std::string colour = kColours[i % kColours.size()];

		const bool dots = plot.lines[i].dots || plot.lines[i].points.size() == 1;
		const char *move = "M";

		out << "<path fill='none' stroke-linecap='round' stroke-width='" << (dots ? 7 : 2) << "' stroke='"
		    << colour << "' d='";
		for (const Plot::Point &point : plot.lines[i].points) {
			if (std::isfinite(point.x) && std::isfinite(point.y))
				out << std::exchange(move, dots ? "M" : " ") << x.pixel(point.x) << ','
				    << y.pixel(point.y) << (dots ? "h0" : "");
		}
		out << "'/>\n";

		text(out, legendX, 38, "fill='" + colour + "'") << escaped(plot.lines[i].label) << "</text>\n";
		legendX += 7 * plot.lines[i].label.size() + 14;
	}
}

} /* namespace */

std::string escaped(const std::string &text)
{
	std::string safe;
	for (const unsigned char letter : text) {
		if (std::string_view("<>&'\"").find(letter) != std::string_view::npos)
			safe += "&#" + std::to_string(letter) + ';';
		else
			safe += letter < ' ' && letter != '\n' ? ' ' : letter;
	}

	return safe;
}

std::string toSvg(const std::vector<Plot> &plots)
{
	const std::size_t width = std::min<std::size_t>(plots.size(), 2) * kWidth;
	const std::size_t height = (plots.size() + 1) / 2 * kHeight;

	std::ostringstream out;
	out << std::setprecision(4) << "<svg xmlns='http://www.w3.org/2000/svg' width='" << width << "' height='"
	    << height
	    << "' font-family='sans-serif' font-size='12'>\n<rect width='100%' height='100%' fill='white'/>\n";

	for (std::size_t i = 0; i < plots.size(); i++) {
		out << "<g transform='translate(" << i % 2 * kWidth << ' ' << i / 2 * kHeight << ")'>\n";
		draw(out, plots[i]);
		out << "</g>\n";
	}

	return out.str() + "</svg>\n";
}

void writePlots(const std::filesystem::path &file, const std::vector<Plot> &plots)
{
	if (base::ErrorLog log; !file.empty() && base::writeWhole(file, toSvg(plots), log))
		throw base::Error(log);
}

} /* namespace acamera::plot */
