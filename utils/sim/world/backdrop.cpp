/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The picture or chart that fills the sensor's view
 */

#include "world/backdrop.h"

#include <algorithm>
#include <cmath>

#include "base/srgb.h"
#include "imageio/colorchecker.h"

namespace acamera::sim {

namespace {

constexpr float kGreyCard = 0.18f;

/* Darker than the black patch, and such that the whole chart averages a grey card. */
constexpr float kChartBorder = 0.014f;

std::vector<double> chartEdges(unsigned int cells)
{
	std::vector<double> edges{ 0 };

	for (unsigned int cell = 0; cell < cells; cell++) {
		edges.push_back((cell + 0.5 - imageio::kChartPatchShare / 2) / cells);
		edges.push_back((cell + 0.5 + imageio::kChartPatchShare / 2) / cells);
	}

	edges.push_back(1);
	return edges;
}

std::vector<double> centredEdges(unsigned int pixels, double pitch)
{
	std::vector<double> edges(pixels + 1);
	for (unsigned int i = 0; i <= pixels; i++)
		edges[i] = 0.5 + (i - pixels / 2.0) * pitch;

	return edges;
}

} /* namespace */

/* Output pixel i is the weighted sum of the taps from begin[i] up to begin[i + 1]. */
struct Backdrop::Taps {
	struct Tap {
		unsigned int source;
		float weight;
	};

	std::vector<unsigned int> begin{ 0 };
	std::vector<Tap> taps;
};

Backdrop Backdrop::colorChecker(bool sensorColours)
{
	Backdrop chart;
	imageio::Picture &cells = chart.picture_;

	cells.size = { 2 * imageio::kChartColumns + 1, 2 * imageio::kChartRows + 1 };
	cells.pixels.assign(cells.size.width * cells.size.height, { kChartBorder, kChartBorder, kChartBorder });

	for (unsigned int patch = 0; patch < imageio::kChartSrgb.size(); patch++) {
		imageio::Rgb &colour =
			cells.row(patch / imageio::kChartColumns * 2 + 1)[patch % imageio::kChartColumns * 2 + 1];
		for (unsigned int c = 0; c < 3; c++)
			colour[c] = base::srgbToLinear(imageio::kChartSrgb[patch][c] / 255.0f);
	}

	chart.columns_.edges = chartEdges(imageio::kChartColumns);
	chart.rows_.edges = chartEdges(imageio::kChartRows);
	chart.sensorColours_ = sensorColours;
	return chart;
}

Backdrop Backdrop::grey(bool sensorColours)
{
	Backdrop card;

	card.picture_ = { { 1, 1 }, { { kGreyCard, kGreyCard, kGreyCard } }, false };
	card.columns_.edges = { 0, 1 };
	card.rows_.edges = { 0, 1 };
	card.sensorColours_ = sensorColours;
	return card;
}

Backdrop Backdrop::photograph(imageio::Picture picture, bool sensorColours, base::Size activeArea)
{
	const base::Size size = picture.size;
	const double enlargement = std::max(static_cast<double>(activeArea.width) / size.width,
					    static_cast<double>(activeArea.height) / size.height);
	const double pitchX = enlargement / activeArea.width;
	const double pitchY = enlargement / activeArea.height;

	Backdrop photograph;
	photograph.columns_ = { centredEdges(size.width, pitchX), pitchX };
	photograph.rows_ = { centredEdges(size.height, pitchY), pitchY };
	photograph.sensorColours_ = sensorColours || picture.raw;
	photograph.relative_ = true;
	photograph.picture_ = std::move(picture);
	return photograph;
}

Backdrop::Taps Backdrop::tapsFor(const Grid &grid, const Axis &axis)
{
	/* Rounding must not let in a sliver of a neighbour, which may be the sun. */
	constexpr double kMinWeight = 1e-7;

	const std::vector<double> &edges = grid.edges;
	const double reach = std::max(std::abs(axis.step), grid.leastFootprint) / 2;
	Taps result;

	for (unsigned int pixel = 0; pixel < axis.pixels; pixel++) {
		const double centre = std::clamp(axis.centre(pixel), edges.front(), edges.back());
		const double from = std::max(centre - reach, edges.front());
		const double to = std::min(centre + reach, edges.back());

		unsigned int cell = std::upper_bound(edges.begin(), edges.end(), from) - edges.begin() - 1;
		for (; edges[cell] < to; cell++) {
			const double weight =
				(std::min(edges[cell + 1], to) - std::max(edges[cell], from)) / (to - from);
			if (weight > kMinWeight)
				result.taps.push_back({ cell, static_cast<float>(weight) });
		}

		result.begin.push_back(result.taps.size());
	}

	return result;
}

void Backdrop::resample(const View &view, float scale, RgbPlanes &planes) const
{
	const Taps across = tapsFor(columns_, view.x);
	const Taps down = tapsFor(rows_, view.y);
	std::vector<imageio::Rgb> line(picture_.size.width);

	for (Plane &plane : planes)
		plane.resize(view.size());

	for (unsigned int y = 0; y < view.y.pixels; y++) {
		std::fill(line.begin(), line.end(), imageio::Rgb{});

		for (unsigned int i = down.begin[y]; i < down.begin[y + 1]; i++) {
			const imageio::Rgb *source = picture_.row(down.taps[i].source);
			const float weight = down.taps[i].weight * scale;

			for (std::size_t x = 0; x < line.size(); x++) {
				for (unsigned int c = 0; c < 3; c++)
					line[x][c] += weight * source[x][c];
			}
		}

		const std::array<float *, 3> rows{ planes[0].row(y), planes[1].row(y), planes[2].row(y) };

		for (unsigned int x = 0; x < view.x.pixels; x++) {
			imageio::Rgb sum{};
			for (unsigned int i = across.begin[x]; i < across.begin[x + 1]; i++) {
				for (unsigned int c = 0; c < 3; c++)
					sum[c] += across.taps[i].weight * line[across.taps[i].source][c];
			}

			for (unsigned int c = 0; c < 3; c++)
				rows[c][x] = sum[c];
		}
	}
}

/* Over the whole active area, so that a mode's crop does not change the brightness. */
float Backdrop::scaleToGreyCard() const
{
	constexpr Axis kOnePixel{ 1, 0, 1 };

	RgbPlanes mean;
	resample({ kOnePixel, kOnePixel }, 1, mean);

	const float green = *mean[1].row(0);
	const double level =
		sensorColours_ && green > 0 ? green : base::luminance(*mean[0].row(0), green, *mean[2].row(0));

	return level > 0 ? kGreyCard / level : 0;
}

void Backdrop::render(const View &view, RgbPlanes &planes) const
{
	resample(view, relative_ ? scaleToGreyCard() : 1, planes);
}

} /* namespace acamera::sim */
