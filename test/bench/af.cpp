/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The benchmark of focus
 */

#include <algorithm>
#include <cmath>
#include <sstream>

#include "imageio/mosaic.h"
#include "ipa/algorithms/focus_curve.h"
#include "ipa/algorithms/focus_meter.h"
#include "softisp/processor.h"
#include "support/client.h"

#include "benchmark.h"
#include "probe.h"
#include "studio.h"

namespace acamera::bench {

namespace {

using namespace libcamera;

constexpr unsigned int kFramesPerSubject = 60;
constexpr double kToleranceDioptres = 0.25;

/* The first is found from a cold start, and each other by noticing that the subject has moved. */
constexpr std::array kDioptres{ 3.3, 0.0, 10.0, 1.2, 6.6, 7.5, 0.4 };

const Probe kLens("lens", [](const Probe::Row &) {
	rig::Client client;
	client.configure(formats::RGB565, { 640, 480 });
	const std::vector<rig::Shot> shots = client.run({ .frames = kDioptres.size() * kFramesPerSubject });

	const rig::Truth truth = rig::Truth::load();
	std::vector<Probe::Row> rows;
	for (const rig::Truth::Frame &frame : truth.frames())
		rows.push_back({ frame["lens_dioptres"], 0 });
	for (const rig::Shot &shot : shots)
		rows.at(shot.sequence)[1] = shot[controls::AfState] == controls::AfStateFocused;

	return rows;
});

std::string sceneText(const std::string &subject, int lux)
{
	std::ostringstream scene;
	scene << subject << "\nlux: " << lux << "\nevents:\n";
	for (std::size_t i = 0; i < kDioptres.size(); i++)
		scene << "  - {frame: " << i * kFramesPerSubject << ", distance: " << 1 / std::max(kDioptres[i], 1e-6)
		      << "}\n";

	return scene.str();
}

Result measureInClosedLoop(const Options &options)
{
	Result result{ .peer = {}, .unit = "frames to Focused within 0.25 dioptre, median; the peer has no AF" };
	std::vector<double> frames;
	std::vector<double> errors;
	std::vector<Plot> plots;

	for (const std::string sensor : { "imx219", "imx415" }) {
		for (const int lux : { 10, 100, 1000 }) {
			const std::vector<Probe::Row> rows = kLens.run({ .sensor = sensor,
									 .scene = sceneText(usualSubject(), lux),
									 .tuning = rig::readAll(options.tuning) });
			Plot plot{ sensor + " at " + std::to_string(lux) + " lux (simulated)",
				   "frame",
				   "dioptres",
				   { { "lens" }, { "subject" } } };

			for (std::size_t i = 0; i < kDioptres.size(); i++) {
				unsigned int needed = 0;

				for (unsigned int frame = 0; frame < kFramesPerSubject; frame++) {
					const Probe::Row &row = rows.at(i * kFramesPerSubject + frame);
					if (std::abs(row[0] - kDioptres[i]) > kToleranceDioptres || !row[1])
						needed = frame + 1;

					plot.lines[0].points.push_back({ 1.0 * i * kFramesPerSubject + frame, row[0] });
					plot.lines[1].points.push_back(
						{ 1.0 * i * kFramesPerSubject + frame, kDioptres[i] });
				}

				frames.push_back(needed);
				errors.push_back(std::abs(plot.lines[0].points.back().y - kDioptres[i]));
			}

			result.add(sensor + "_" + std::to_string(lux) + "_lux_worst_frames",
				   *std::max_element(frames.end() - kDioptres.size(), frames.end()));
			if (sensor == "imx415" && lux != 100)
				plots.push_back(plot);
		}
	}

	result.ours = quantile(frames, 0.5);
	result.add("worst_frames", quantile(frames, 1));
	result.add("mean_error_dioptres", mean(errors));
	result.add("worst_error_dioptres", quantile(errors, 1));
	writePlots(options.plot, plots);

	return result;
}

std::vector<std::filesystem::path> sorted(const std::filesystem::path &folder)
{
	std::vector<std::filesystem::path> entries(std::filesystem::directory_iterator(folder), {});
	std::sort(entries.begin(), entries.end());

	return entries;
}

/* The fixed window is cut into so many parts a side, and each is a subject. */
constexpr unsigned int kParts = 3;
constexpr Size kPart{ c55::kFocusWindowWidth / kParts, c55::kFocusWindowHeight / kParts };

Rectangle part(unsigned int index)
{
	return { static_cast<int>(index % kParts * kPart.width), static_cast<int>(index / kParts * kPart.height),
		 kPart };
}

/* The usual yardstick, which shares nothing with the ISP's kernel. It is of the full-colour picture. */
double laplacianEnergy(const imageio::Picture &picture, const Rectangle &area)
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

	c55::Statistics statistics;
	softisp::Processor(1).process({ samples.data(), picture.size.width, picture.size, 12 }, {}, {}, statistics);

	return statistics;
}

struct Sweep {
	std::array<std::vector<ipa::CurvePoint>, kParts * kParts> ours;
	std::array<std::vector<double>, kParts * kParts> yardstick;
};

Sweep measureSweep(const std::filesystem::path &folder)
{
	Sweep sweep;

	for (const std::filesystem::path &file : sorted(folder)) {
		std::string error = file.string() + ": is smaller than 1920x1080";
		const std::optional<imageio::Picture> picture = imageio::read(file, {}, error);
		if (!picture || picture->size.width < c55::kFocusWindowWidth ||
		    picture->size.height < c55::kFocusWindowHeight)
			throw std::runtime_error(error);

		const Size size(picture->size.width, picture->size.height);
		const ipa::Geometry geometry{ size, size.width, size, Rectangle(size) };
		const c55::Statistics statistics = statisticsOf(*picture);

		ipa::FocusMeter meter;
		meter.configure(geometry, { geometry, { c55::kFocusWindowWidth, c55::kFocusWindowHeight } }, {});

		for (unsigned int i = 0; i < sweep.ours.size(); i++) {
			meter.aim(std::array{ part(i) });
			sweep.ours[i].push_back(
				{ 1.0 * sweep.ours[i].size(), meter.measure(statistics.focus, 1.0).contrast });
			sweep.yardstick[i].push_back(laplacianEnergy(*picture, part(i)));
		}
	}

	return sweep;
}

Result measureOnSweeps(const Options &options)
{
	Result result{ .peer = {}, .unit = "frames from the sharpest frame, mean" };
	std::vector<double> misses;
	std::vector<double> shares;
	std::vector<Plot> plots;

	for (const std::filesystem::path &folder : sorted(options.data)) {
		if (!std::filesystem::is_directory(folder) || std::filesystem::is_empty(folder))
			continue;

		const Sweep sweep = measureSweep(folder);
		Plot &plot = plots.emplace_back(Plot{ "The sweep " + folder.filename().string(), "frame", "contrast" });

		for (unsigned int i = 0; i < sweep.ours.size(); i++) {
			const std::vector<double> &yardstick = sweep.yardstick[i];
			const auto sharpest = std::max_element(yardstick.begin(), yardstick.end());
			const double found = ipa::findPeak(sweep.ours[i]).position;

			misses.push_back(std::abs(found - (sharpest - yardstick.begin())));
			shares.push_back(yardstick[std::lround(found)] / *sharpest);

			if (i % kParts != 1)
				continue;

			Plot::Line &line = plot.lines.emplace_back(
				Plot::Line{ std::array{ "top", "middle", "bottom" }[i / kParts] });
			for (const ipa::CurvePoint &point : sweep.ours[i])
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

Result measure(const Options &options)
{
	return options.data.empty() ? measureInClosedLoop(options) : measureOnSweeps(options);
}

const Benchmark kAf("af", "frames to focus; with --data, the peak finder on folders of real sweeps", measure);

} /* namespace */

} /* namespace acamera::bench */
