/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The error of white balance on the simulated camera
 */

#include <cmath>
#include <map>
#include <numbers>
#include <sstream>

#include "support/client.h"

#include "awb_shots.h"
#include "benchmark.h"
#include "probe.h"

namespace acamera::bench {

namespace {

constexpr unsigned int kFramesPerLight = 60;
constexpr std::array kLights{ "D50", "A", "D65", "F2", "3500", "9000", "F11" };

/* An installed tuning that was not calibrated on the simulated IMX415. */
struct ForeignTuning {
	const char *name;
	const char *file;
};

constexpr std::array kForeignTunings{
	ForeignTuning{ .name = "uncalibrated", .file = "uncalibrated.yaml" },
	ForeignTuning{ .name = "other_module", .file = "imx219.yaml" },
};

/* The angle between the light and the colour that the gains make grey. Both are red and blue over green. */
double errorDegrees(const std::vector<double> &gains, const std::vector<double> &white)
{
	const double red = 1 / gains.at(0);
	const double blue = 1 / gains.at(1);
	const double cosine = (red * white.at(0) + 1 + blue * white.at(1)) /
			      (std::hypot(red, 1.0, blue) * std::hypot(white.at(0), 1.0, white.at(1)));

	return std::acos(std::min(cosine, 1.0)) * 180 / std::numbers::pi;
}

const Probe kWhiteErrors("white-errors", [](const Probe::Row &) {
	rig::Client client;
	client.configure(libcamera::formats::RGB565, { 640, 480 });
	client.run({ .frames = kLights.size() * kFramesPerLight });

	std::vector<Probe::Row> rows;
	const rig::Truth truth = rig::Truth::load();
	for (const rig::Truth::Frame &frame : truth.frames())
		rows.push_back({ errorDegrees(frame.list("colour_gains"), frame.list("white")) });

	return rows;
});

std::string sceneOf(const Subject &subject)
{
	std::ostringstream scene;
	scene << subject.scene << "\nevents:\n";
	for (std::size_t i = 0; i < kLights.size(); i++)
		scene << "  - {frame: " << i * kFramesPerLight << ", illuminant: " << kLights[i] << "}\n";

	return scene.str();
}

double settledError(const std::vector<Probe::Row> &rows, std::size_t light)
{
	return rows.at((light + 1) * kFramesPerLight - 1).at(0);
}

void measureWithOwnTuning(const Options &options, Result &result)
{
	std::map<Stack, std::vector<double>> settled;
	std::vector<Plot> plots;

	for (const Subject &subject : subjects()) {
		Plot &plot =
			plots.emplace_back(Plot{ .title = "The " + subject.name + " under seven lights (simulated)",
						 .xLabel = "frame",
						 .yLabel = "error (degrees)" });

		for (const Stack stack : kStacks) {
			const std::vector<Probe::Row> rows =
				kWhiteErrors.run(simulationOf(stack, sceneOf(subject), options));

			Plot::Line &line = plot.lines.emplace_back(Plot::Line{ labelOf(stack) });
			for (std::size_t frame = 0; frame < rows.size(); frame++)
				line.points.push_back({ static_cast<double>(frame), rows[frame].at(0) });

			for (std::size_t light = 0; light < kLights.size(); light++)
				result.add(joinKey({ subject.name, kLights[light], keyOf(stack), "degrees" }),
					   settled[stack].emplace_back(settledError(rows, light)));
		}
	}

	result.ours = mean(settled[Stack::Ours]);
	result.peer = mean(settled[Stack::Peer]);
	for (const Stack stack : kStacks)
		result.add(keyOf(stack) + "_worst_degrees", quantile(settled[stack], 1));

	writePlots(options.plot, plots);
}

void measureWithForeignTuning(const ForeignTuning &tuning, Result &result)
{
	std::vector<double> settled;

	for (const Subject &subject : subjects()) {
		rig::Simulation simulation = simulationOf(Stack::Ours, sceneOf(subject), {});
		simulation.tuning = std::string("version: 1\nextends: ") + tuning.file + "\n";

		const std::vector<Probe::Row> rows = kWhiteErrors.run(simulation);
		for (std::size_t light = 0; light < kLights.size(); light++)
			settled.push_back(settledError(rows, light));
	}

	result.add(joinKey({ tuning.name, "mean_degrees" }), mean(settled));
	result.add(joinKey({ tuning.name, "worst_degrees" }), quantile(settled, 1));
}

Result measure(const Options &options)
{
	if (!options.data.empty())
		return measureAwbOnShots(options);

	Result result{
		.unit = "degrees, mean",
		.notes = "Simulated. Without --tuning, 'ours' rests on a tuning that was calibrated on this simulated "
			 "module. The peer's white balance has no calibration, so compare it with the "
			 "uncalibrated figures."
	};

	measureWithOwnTuning(options, result);
	for (const ForeignTuning &tuning : kForeignTunings)
		measureWithForeignTuning(tuning, result);

	return result;
}

const Benchmark kAwb(
	"awb", "the error of white, against libcamera's mali-c55 IPA; with --data, on real shots against grey world",
	measure);

} /* namespace */

} /* namespace acamera::bench */
