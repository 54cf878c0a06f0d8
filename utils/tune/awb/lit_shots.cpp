/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Shots whose light is known, as the ISP's statistics see them
 */

#include "tune/awb/lit_shots.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <numeric>

#include "imageio/picture.h"
#include "ipa/c55/blocks.h"
#include "ipa/c55/measurements.h"
#include "softisp/processor.h"
#include "tune/csv.h"

namespace acamera::tune {

namespace {

constexpr unsigned int kSide = c55::kZonesPerSide;
constexpr double kFullScale = 65535;

/* As AE would expose it: for a mean of 18 %, unless that burns out more than this share. */
constexpr double kMeanLevel = 0.18;
constexpr double kMaxClipped = 0.001;
constexpr double kHighlightLevel = 0.92;

std::array<double, 3> meanOf(const imageio::Picture &picture)
{
	std::array<double, 3> sum{};
	std::size_t lit = 0;

	for (const imageio::Rgb &pixel : picture.pixels) {
		lit += pixel[1] > 0;
		for (unsigned int c = 0; c < 3; c++)
			sum[c] += pixel[c];
	}

	for (double &value : sum)
		value /= std::max<std::size_t>(lit, 1);

	return sum;
}

/* White balance that has roughly converged, times the exposure. */
std::array<double, 3> gainsFor(const imageio::Picture &picture, const std::array<double, 3> &mean)
{
	std::vector<float> peaks;
	peaks.reserve(picture.pixels.size());
	for (const imageio::Rgb &pixel : picture.pixels)
		peaks.push_back(std::max({ pixel[0] / mean[0], pixel[1] / mean[1], pixel[2] / mean[2] }));

	const auto highlight = peaks.begin() + static_cast<std::ptrdiff_t>((1 - kMaxClipped) * (peaks.size() - 1));
	std::nth_element(peaks.begin(), highlight, peaks.end());

	const double level = std::min(kMeanLevel, kHighlightLevel / *highlight);
	return { level / mean[0], level / mean[1], level / mean[2] };
}

void measure(const imageio::Picture &picture, const core::AwbTuning &tuning, softisp::Processor &processor,
	     LitShot &shot)
{
	const auto [width, height] = picture.size;
	const std::array<double, 3> mean = meanOf(picture);
	if (std::min(width, height) < 2 * kSide || !(std::min({ mean[0], mean[1], mean[2] }) > 0))
		throw Error(shot.file, "is smaller than 30x30, or lacks a colour altogether");

	const std::array<double, 3> gains = gainsFor(picture, mean);
	std::array<std::vector<uint16_t>, 3> planes;
	std::array<double, c55::kZones> squares{};
	std::array<double, c55::kZones> pixels{};

	for (unsigned int y = 0; y < height; y++) {
		for (unsigned int x = 0; x < width; x++) {
			const imageio::Rgb &pixel = picture.row(y)[x];
			const bool clipped = picture.raw && std::max({ pixel[0], pixel[1], pixel[2] }) >= 1;
			const unsigned int zone = y * kSide / height * kSide + x * kSide / width;

			for (unsigned int c = 0; c < 3; c++) {
				planes[c].push_back(
					std::lround(kFullScale * (clipped ? 1.0 : std::min(pixel[c] * gains[c], 1.0))));

				/* The focus statistics' intensity: of all four Bayer planes, before white balance. */
				squares[zone] +=
					std::pow(std::min(pixel[c] * gains[1], 1.0), 2) * (c == 1 ? 0.5 : 0.25);
			}
			pixels[zone]++;
		}
	}

	c55::IspSettings settings;
	settings.awb = c55::awbConfig(tuning);
	settings.awb.tap = c55::AwbTap::BeforeMatrix;

	const auto view = [&](unsigned int c) {
		return softisp::RawView{ planes[c].data(), picture.size.width, picture.size, 16 };
	};
	c55::Statistics statistics;
	processor.processRgb({ view(0), view(1), view(2) }, settings, {}, statistics);

	std::array<float, c55::kZones> levels;
	for (unsigned int zone = 0; zone < c55::kZones; zone++)
		levels[zone] = std::sqrt(squares[zone] / pixels[zone]);

	core::Frame frame;
	frame.gains = { gains[0], gains[1], gains[2] };

	core::Statistics converted;
	c55::convertStatistics(statistics, std::ranges::min(pixels) * c55::kZones, converted);
	shot.zones = core::zoneColours(converted.colour, levels, frame);
	shot.meanColour = { mean[0] / mean[1], mean[2] / mean[1] };
}

} /* namespace */

std::vector<core::ZoneColour> LitShot::zonesOfUnknownBrightness() const
{
	std::vector<core::ZoneColour> even = zones;
	for (core::ZoneColour &zone : even)
		zone.brightness = 1.0;

	return even;
}

std::vector<LitShot> readLitShots(const std::filesystem::path &folder, const core::AwbTuning &tuning)
{
	const Csv table(folder / kLightsFile);
	softisp::Processor processor(1);
	std::vector<LitShot> shots;

	for (const Csv::Row &row : table.rows()) {
		std::string name = table.text(row, "file");
		std::replace(name.begin(), name.end(), '\\', '/');

		const double green = table.number(row, "g");
		LitShot &shot = shots.emplace_back();
		shot.file = folder / name;
		shot.subset = table.has("subset") ? table.text(row, "subset") : "";
		shot.light = { table.number(row, "r") / green, table.number(row, "b") / green };

		if (!(green > 0 && std::min(shot.light.red, shot.light.blue) > 0.02 &&
		      std::max(shot.light.red, shot.light.blue) < 20))
			throw Error(folder / kLightsFile, row.line, "r and b must be between 0.02 and 20 times g");

		const imageio::Picture picture = imageio::read(shot.file, { .linear = true, .blackLevel = {} });

		measure(picture, tuning, processor, shot);
	}

	return shots;
}

std::vector<unsigned int> assignFolds(const std::vector<LitShot> &shots, unsigned int folds)
{
	std::map<std::string, unsigned int> sizes;
	for (const LitShot &shot : shots)
		sizes[shot.subset]++;

	std::map<std::string, unsigned int> seen;
	std::vector<unsigned int> assigned;
	assigned.reserve(shots.size());
	for (const LitShot &shot : shots)
		assigned.push_back(seen[shot.subset]++ * folds / sizes[shot.subset]);

	return assigned;
}

double degreesBetween(core::Chroma a, core::Chroma b)
{
	const double cosine =
		(a.red * b.red + 1 + a.blue * b.blue) / std::hypot(a.red, 1, a.blue) / std::hypot(b.red, 1, b.blue);

	return std::acos(std::min(cosine, 1.0)) * 180 / std::numbers::pi;
}

ErrorSummary::ErrorSummary(std::vector<double> degrees)
{
	std::sort(degrees.begin(), degrees.end());
	const std::size_t quarter = std::max<std::size_t>(degrees.size() / 4, 1);

	mean = std::accumulate(degrees.begin(), degrees.end(), 0.0) / degrees.size();
	median = (degrees[degrees.size() / 2] + degrees[(degrees.size() - 1) / 2]) / 2;
	worstQuarter = std::accumulate(degrees.end() - quarter, degrees.end(), 0.0) / quarter;
}

} /* namespace acamera::tune */
