/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * acamera-tune calibrate
 */

#include <algorithm>
#include <cctype>
#include <iostream>
#include <map>

#include "tune/calibration/calibrator.h"
#include "tune/cli/commands.h"
#include "tune/files.h"
#include "tune/schema_clamp.h"

namespace acamera::tune {

namespace {

namespace fs = std::filesystem;

using calibration::Shot;
using Subject = calibration::Labels::Subject;

constexpr std::size_t kMaxShots = 256;
constexpr int kMaxDepth = 2;

std::vector<fs::path> listShots(const fs::path &folder)
{
	std::error_code failure;
	std::vector<fs::path> files;

	for (fs::recursive_directory_iterator entry(folder, failure), end; !failure && entry != end;
	     entry.increment(failure)) {
		const bool hidden = entry->path().filename().string().starts_with('.');
		if (hidden || entry.depth() == kMaxDepth)
			entry.disable_recursion_pending();

		std::string extension = entry->path().extension();
		std::ranges::transform(extension, extension.begin(), [](unsigned char c) { return std::tolower(c); });
		if (!hidden && (extension == ".dng" || extension == ".raw"))
			files.push_back(entry->path());
		if (files.size() > kMaxShots)
			throw Error(folder, "holds more than the limit of " + std::to_string(kMaxShots) + " shots");
	}

	if (failure)
		throw Error(folder, failure.message());
	if (files.empty())
		throw Error(folder, "holds no *.dng, and no headerless *_WxH_Nbit_PATTERN.raw");

	std::ranges::sort(files);
	return files;
}

std::string contentOf(const Shot &shot)
{
	if (shot.chart) {
		const auto place = [&](unsigned int patch) {
			const calibration::Point at = (*shot.chart)[patch].centre * 2.0;
			return "(" + std::to_string(std::lround(at.real())) + ", " +
			       std::to_string(std::lround(at.imag())) + ")";
		};

		return "a ColorChecker, from dark skin at " + place(0) + " to black at " +
		       place(imageio::kChartPatches - 1);
	}

	if (shot.labels.subject == Subject::Dark || shot.labels.subject == Subject::Flat)
		return shot.labels.subject == Subject::Dark ? "a dark frame" : "a flat field";

	return {};
}

} /* namespace */

void runCalibrate(const CalibrateArguments &options)
{
	std::vector<fs::path> files = listShots(options.folder);
	checkOutput(options.output, files);
	checkOutput(options.output, core::Tuning::filesOf(options.base));

	const core::Tuning base =
		loadTuning(options.base.empty() ? installedTuning("uncalibrated") : fs::path(options.base));

	std::map<std::string, std::vector<Shot>> sensors;
	for (std::size_t i = 0; i < files.size(); i++) {
		Shot shot(files[i], files[i].lexically_relative(options.folder));
		const std::string content = contentOf(shot);

		std::cerr << '[' << i + 1 << '/' << files.size() << "] " << shot.title << ": "
			  << (content.empty() ? "no ColorChecker is found, nor is it dark or flat, so it is left out"
					      : content)
			  << '\n';
		if (!content.empty())
			sensors[shot.format].push_back(std::move(shot));
	}

	if (sensors.empty())
		throw Error(options.folder, "no shot is a dark frame, a flat field or a ColorChecker");

	/* Shots in another size or order may be of another sensor. They are reported, but never mixed in. */
	const std::string chosen =
		std::ranges::max_element(sensors, {}, [](const auto &sensor) { return sensor.second.size(); })->first;
	core::Tuning result;

	for (const auto &[format, shots] : sensors) {
		core::Tuning tuning = base;

		std::cout << '\n'
			  << format << ", " << shots.size() << " shots"
			  << (format == chosen ? "" : ", which are not written, since the others differ") << '\n';
		calibrate(shots, options, tuning, std::cout);
		if (format == chosen)
			result = tuning;
	}

	for (const std::string &message :
	     clampToSchema([&](config::Schema &schema) { result.defineSchema(schema); }).messages)
		std::cout << "warning: " << message << '\n';

	writeTuning(options.output, result,
		    "Calibrated from " + std::to_string(sensors[chosen].size()) + " shots of " + chosen + " in " +
			    options.folder + ".\nWhat they could not tell is from " +
			    (options.base.empty() ? "uncalibrated.yaml" : options.base) + ".");
}

} /* namespace acamera::tune */
