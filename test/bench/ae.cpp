/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * How quickly exposure follows steps of light
 */

#include <cmath>
#include <sstream>

#include "support/client.h"
#include "support/step_response.h"
#include "world/scene.h"

#include "benchmark.h"
#include "probe.h"

namespace acamera::bench {

namespace {

/* Long enough for the peer to settle, and in the middle of both stacks' range of exposure. */
constexpr unsigned int kFramesPerStep = 70;
constexpr double kBaseLux = 1000;
constexpr std::array kStops{ 2, -2, 4, -4 };

const Probe kExposures("exposures", [](const Probe::Row &arguments) {
	rig::Client client;
	client.configure(libcamera::formats::RGB565, { 640, 480 });
	client.run({ .frames = static_cast<unsigned int>(arguments.at(0)) });

	std::vector<Probe::Row> rows;
	const rig::Truth truth = rig::Truth::load();
	for (const rig::Truth::Frame &frame : truth.frames())
		rows.push_back({ frame.exposureUs() });

	return rows;
});

/* For each of kStops, the exposure on each frame in stops from where it ends. */
std::vector<std::vector<double>> respond(const std::string &subject, const Options &options, bool peer)
{
	std::ostringstream scene;
	scene << subject << "\nlux: " << kBaseLux << "\nevents:\n";

	double lux = kBaseLux;
	for (std::size_t step = 0; step < kStops.size(); step++)
		scene << "  - {frame: " << (step + 1) * kFramesPerStep << ", lux: " << (lux *= std::exp2(kStops[step]))
		      << "}\n";

	const rig::Simulation simulation{ .sensor = "imx415",
					  .scene = scene.str(),
					  .tuning = peer ? "" : rig::readAll(options.tuning),
					  .peer = peer };
	const std::vector<Probe::Row> rows = kExposures.run(simulation, { (kStops.size() + 1.0) * kFramesPerStep });

	std::vector<std::vector<double>> responses(kStops.size());
	for (std::size_t step = 0; step < kStops.size(); step++) {
		const std::size_t end = (step + 2) * kFramesPerStep;
		for (std::size_t frame = end - kFramesPerStep; frame < end; frame++)
			responses[step].push_back(std::log2(rows.at(frame).at(0) / rows.at(end - 1).at(0)));
	}

	return responses;
}

Plot::Line lineOf(const std::string &label, const std::vector<double> &stops)
{
	constexpr unsigned int kShownFrames = 40;

	Plot::Line line{ label };
	for (unsigned int frame = 0; frame <= kShownFrames; frame++)
		line.points.push_back({ static_cast<double>(frame), stops[frame] });

	return line;
}

Result measure(const Options &options)
{
	std::vector<std::pair<std::string, std::string>> subjects{ { "chart", "chart: colorchecker" } };
	if (std::filesystem::exists(sim::kDemoPicture))
		subjects.emplace_back("photograph", "image: " + std::string(sim::kDemoPicture));

	Result result{ .peer = {}, .unit = "frames to within 5 %" };
	std::array<std::vector<double>, 2> frames;
	std::array<double, 2> overshoot{};
	std::vector<Plot> plots;
	double worstRatio = 0.0;

	for (const auto &[name, subject] : subjects) {
		const std::array responses{ respond(subject, options, false), respond(subject, options, true) };
		plots.clear();

		for (std::size_t step = 0; step < kStops.size(); step++) {
			const std::string change =
				(kStops[step] > 0 ? "up " : "down ") + std::to_string(std::abs(kStops[step]));
			std::string key = name;
			key.append("_").append(change);
			key[key.find(' ')] = '_';

			for (const bool peer : { false, true }) {
				const rig::StepResponse response(responses[peer][step]);

				frames[peer].push_back(response.settlingFrames);
				overshoot[peer] = std::max(overshoot[peer], response.overshoot);
				result.add(key + (peer ? "_peer_frames" : "_ours_frames"), response.settlingFrames);
			}

			worstRatio = std::max(worstRatio, frames[0].back() / frames[1].back());
			plots.push_back({ "Light " + change + " stops (simulated)",
					  "frames since the step",
					  "exposure error (stops)",
					  { lineOf("acamera", responses[0][step]),
					    lineOf("libcamera mali-c55", responses[1][step]) } });
		}
	}

	result.ours = mean(frames[0]);
	result.peer = mean(frames[1]);
	result.add("worst_ratio", worstRatio);
	result.add("ours_overshoot_percent", 100 * overshoot[0]);
	result.add("peer_overshoot_percent", 100 * overshoot[1]);
	writePlots(options.plot, plots);

	return result;
}

const Benchmark kAe("ae", "frames to settle after steps of light, against libcamera's mali-c55 IPA", measure);

} /* namespace */

} /* namespace acamera::bench */
