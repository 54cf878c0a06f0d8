/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What the benchmarks of stills share
 */

#include "stills.h"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <ctime>
#include <fstream>
#include <malloc.h>

#include "imageio/writer.h"

namespace acamera::bench {

namespace {

double statusMegabytes(const std::string &key)
{
	std::ifstream status("/proc/self/status");

	for (std::string line; std::getline(status, line);) {
		if (line.starts_with(key))
			return std::stod(line.substr(key.size())) * 1024 / 1e6;
	}

	return NAN;
}

bool resetPeakMemory()
{
	malloc_trim(0);
	return static_cast<bool>(std::ofstream("/proc/self/clear_refs") << "5" << std::flush);
}

} /* namespace */

Cost Cost::of(int runs, const std::function<void()> &work)
{
	Cost cost{ INFINITY, INFINITY, NAN };
	const bool reset = resetPeakMemory();
	const double before = statusMegabytes("VmRSS:");

	for (int run = 0; run < runs; run++) {
		const auto start = std::chrono::steady_clock::now();
		const std::clock_t cpuStart = std::clock();
		work();

		cost.cpuSeconds = std::min(cost.cpuSeconds, 1.0 * (std::clock() - cpuStart) / CLOCKS_PER_SEC);
		cost.wallSeconds =
			std::min(cost.wallSeconds,
				 std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
		if (reset && !run)
			cost.peakMegabytes = statusMegabytes("VmHWM:") - before;
	}

	return cost;
}

void Cost::addTo(Result &result, const std::string &name) const
{
	result.add(name + "_wall_s", wallSeconds);
	result.add(name + "_cpu_s", cpuSeconds);
	result.add(name + "_peak_mb", peakMegabytes);
}

std::vector<NamedScene> readScenes(const std::filesystem::path &folder)
{
	std::vector<NamedScene> scenes;
	for (const std::filesystem::path &file : picturesIn(folder))
		scenes.push_back({ file.stem(), imageio::read(file) });

	return scenes;
}

std::vector<photo::Frame> tiled(const std::vector<photo::Frame> &frames, int width, int height)
{
	std::vector<photo::Frame> results;

	for (const photo::Frame &frame : frames) {
		photo::Frame &result = results.emplace_back(width, height);

		for (int y = 0; y < height; y++) {
			for (int x = 0; x < width; x += frame.width()) {
				const int count = std::min(frame.width(), width - x);
				std::copy_n(frame.luma(y % frame.height()), count, result.luma(y) + x);
				std::copy_n(frame.chroma(y % frame.height() / 2), count, result.chroma(y / 2) + x);
			}
		}
	}

	return results;
}

double megabytesOf(const std::vector<photo::Frame> &frames)
{
	return frames.size() * frames[0].bytes().size() / 1e6;
}

void savePicture(const Options &options, const std::string &name, const handheld::Codes &codes)
{
	const base::Size size{ static_cast<unsigned int>(codes.width), static_cast<unsigned int>(codes.height) };

	if (!options.plot.empty())
		imageio::writePng(options.plot.parent_path() / (name + ".png"), size, codes.rgb);
}

} /* namespace acamera::bench */
