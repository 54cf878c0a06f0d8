/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The peak finder on real focus sweeps
 */

#include "af_sweeps.h"

#include <algorithm>
#include <cmath>

#include "imageio/mosaic.h"
#include "ipa/c55/measurements.h"
#include "ipa/core/af/focus_curve.h"
#include "ipa/core/af/focus_meter.h"

#include "rendering.h"

namespace acamera::bench {

namespace {

std::vector<std::filesystem::path> sorted(const std::filesystem::path &folder)
{
	std::vector<std::filesystem::path> entries(std::filesystem::directory_iterator(folder), {});
	std::sort(entries.begin(), entries.end());

	return entries;
}

/* The fixed window is cut into so many parts a side, and each is a subject. */
constexpr unsigned int kParts = 3;
constexpr base::Size kPart{ c55::kFocusWindowWidth / kParts, c55::kFocusWindowHeight / kParts };

base::Rectangle part(unsigned int index)
{
	return { static_cast<int>(index % kParts * kPart.width), static_cast<int>(index / kParts * kPart.height),
		 kPart.width, kPart.height };
}

/* The usual reference, which shares nothing with the ISP's kernel. It is of the full-colour picture. */
double laplacianEnergy(const imageio::Picture &picture, const base::Rectangle &area)
{
	double edges = 0.0;
	double levels = 0.0;

	for (int y = area.y + 2; y < area.y + static_cast<int>(area.height) - 2; y++) {
		for (int x = area.x + 2; x < area.x + static_cast<int>(area.width) - 2; x++) {
			const auto green = [&](int right, int down) { return picture.row(y + down)[x + right][1]; };

			edges += std::pow(4 * green(0, 0) - green(-2, 0) - green(2, 0) - green(0, -2) - green(0, 2), 2);
			levels += green(0, 0) * green(0, 0);
		}
	}

	return edges / levels;
}

c55::Statistics statisticsOf(const imageio::Picture &picture)
{
	constexpr float kBlack = 256;
	constexpr float kWhite = 4095;

	std::vector<uint16_t> samples;
	for (unsigned int y = 0; y < picture.size.height; y++) {
		for (unsigned int x = 0; x < picture.size.width; x++)
			samples.push_back(std::lerp(
				kBlack, kWhite,
				std::min(picture.row(y)[x][imageio::colourAt(softisp::BayerOrder::RGGB, x, y)], 1.0F)));
	}

	softisp::Processor processor(1);
	return process(processor, { samples.data(), picture.size.width, picture.size, 12 }, {}, {});
}

struct Sweep {
	std::array<std::vector<core::CurvePoint>, kParts * kParts> ours;
	std::array<std::vector<double>, kParts * kParts> reference;
};

Sweep measureSweep(const std::filesystem::path &folder)
{
	Sweep sweep;

	for (const std::filesystem::path &file : sorted(folder)) {
		const imageio::Picture picture = imageio::read(file);
		if (picture.size.width < c55::kFocusWindowWidth || picture.size.height < c55::kFocusWindowHeight)
			throw std::runtime_error(file.string() + ": is smaller than 1920x1080");

		core::Statistics statistics;
		c55::convertStatistics(statisticsOf(picture), 1.0 * picture.size.width * picture.size.height,
				       statistics);

		core::FocusMeter meter;
		meter.configure({ core::Sensor(picture.size), c55::ispInfo({}) });

		for (unsigned int i = 0; i < sweep.ours.size(); i++) {
			meter.aim(std::array{ part(i) });
			sweep.ours[i].push_back(
				{ 1.0 * sweep.ours[i].size(), meter.measure(statistics.focus, 1.0).contrast });
			sweep.reference[i].push_back(laplacianEnergy(picture, part(i)));
		}
	}

	return sweep;
}

} /* namespace */

Result measureAfOnSweeps(const Options &options)
{
	Result result{ .unit = "frames from the sharpest frame, mean",
		       .notes = "Real pictures, through our model of the ISP's statistics. No lens is driven, and the "
				"sharpest frame is the one with the most Laplacian energy." };
	std::vector<double> misses;
	std::vector<double> shares;
	std::vector<Plot> plots;

	for (const std::filesystem::path &folder : sorted(options.data)) {
		if (!std::filesystem::is_directory(folder) || std::filesystem::is_empty(folder))
			continue;

		const Sweep sweep = measureSweep(folder);
		Plot &plot = plots.emplace_back(Plot{ "The sweep " + folder.filename().string(), "frame", "contrast" });

		for (unsigned int i = 0; i < sweep.ours.size(); i++) {
			const std::vector<double> &reference = sweep.reference[i];
			const auto sharpest = std::max_element(reference.begin(), reference.end());
			const double found = core::findPeak(sweep.ours[i]).position;

			misses.push_back(std::abs(found - (sharpest - reference.begin())));
			shares.push_back(reference[std::lround(found)] / *sharpest);

			if (i % kParts != 1)
				continue;

			Plot::Line &line = plot.lines.emplace_back(
				Plot::Line{ std::array{ "top", "middle", "bottom" }[i / kParts] });
			for (const core::CurvePoint &point : sweep.ours[i])
				line.points.push_back({ point.position, point.value });
			result.add(folder.filename().string() + "_" + line.label + "_peak_frame", found);
		}
	}

	if (misses.empty())
		throw std::runtime_error(options.data.string() + ": holds no folder of pictures");

	result.ours = mean(misses);
	result.add("windows", misses.size());
	result.add("windows_within_one_frame",
		   std::count_if(misses.begin(), misses.end(), [](double miss) { return miss < 1; }));
	result.add("worst_miss_frames", quantile(misses, 1));
	result.add("least_share_of_best_sharpness", quantile(shares, 0));
	writePlots(options.plot, plots);

	return result;
}

} /* namespace acamera::bench */
