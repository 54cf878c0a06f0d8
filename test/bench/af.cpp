/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * How quickly the simulated camera finds focus
 */

#include <algorithm>
#include <cmath>
#include <span>
#include <sstream>

#include "support/client.h"

#include "af_sweeps.h"
#include "benchmark.h"
#include "probe.h"

namespace acamera::bench {

namespace {

using namespace libcamera;

constexpr unsigned int kFramesPerSearch = 60;
constexpr double kToleranceDioptres = 0.25;

/* One stream sees all of these in turn, so every search but the first begins with exposure at rest. */
constexpr std::array kDioptres{ 3.3, 0.0, 10.0, 1.2, 6.6, 7.5, 0.4 };
/* Each of these gets a new process. */
constexpr std::array kColdDioptres{ 0.0, 1.2, 6.6, 10.0 };
constexpr std::array kDimAndBrightLux{ 10, 1000 };

/*
 * The simulated IMX415's motor rings at 40 Hz with a damping of 0.6, and is at 0 and 10 dioptres with the codes 120
 * and 900. This tuning takes it for twice as fast, and its map is out by a tenth of the travel in all.
 */
constexpr char kWrongMotor[] = "algorithms:\n  - Af: {map: [0, 90, 10, 950], resonance_hz: 80, damping: 0.8}\n";

enum Column : uint8_t {
	LensDioptres,
	Focused,
};

const Probe kLens("focus-search", [](const Probe::Row &frames) {
	rig::Client client;
	client.configure(formats::RGB565, { 640, 480 });
	const std::vector<rig::Shot> shots = client.run({ .frames = static_cast<unsigned int>(frames.at(0)) });

	const rig::Truth truth = rig::Truth::load();
	std::vector<Probe::Row> rows;
	for (const rig::Truth::Frame &frame : truth.frames())
		rows.push_back({ frame["lens_dioptres"], 0 });
	for (const rig::Shot &shot : shots)
		rows.at(shot.sequence)[Focused] = shot[controls::AfState] == controls::AfStateFocused;

	return rows;
});

enum class Motor : uint8_t {
	AsTuned,
	Mistuned,
};

struct Setup {
	std::string sensor = "imx415";
	int lux;
	Motor motor = Motor::AsTuned;
};

struct Search {
	double subjectDioptres;
	std::vector<double> lensDioptres{}; /* On each frame. */
	unsigned int frames = 0; /* Until it is Focused and within the tolerance for good. */
};

/* One stream, in which the subject stands at each distance in turn. */
std::vector<Search> runSearches(const Setup &setup, std::span<const double> dioptres, const Options &options)
{
	std::ostringstream scene;
	scene << subjects().back().scene << "\nlux: " << setup.lux << "\nevents:\n";
	for (std::size_t i = 0; i < dioptres.size(); i++)
		scene << "  - {frame: " << i * kFramesPerSearch << ", distance: " << 1 / std::max(dioptres[i], 1e-6)
		      << "}\n";

	rig::Simulation simulation = simulationOf(Stack::Ours, scene.str(), options);
	simulation.sensor = setup.sensor;

	if (setup.motor == Motor::Mistuned) {
		const std::string base = options.tuning.empty() ? setup.sensor + ".yaml" : "given.yaml";
		if (!options.tuning.empty())
			simulation.files[base] = simulation.tuning;
		simulation.tuning = "version: 1\nextends: " + base + "\n" + kWrongMotor;
	}

	const std::vector<Probe::Row> rows = kLens.run(simulation, { 1.0 * dioptres.size() * kFramesPerSearch });
	std::vector<Search> searches;

	for (std::size_t i = 0; i < dioptres.size(); i++) {
		Search &search = searches.emplace_back(Search{ .subjectDioptres = dioptres[i] });

		for (unsigned int frame = 0; frame < kFramesPerSearch; frame++) {
			const Probe::Row &row = rows.at(i * kFramesPerSearch + frame);

			search.lensDioptres.push_back(row[LensDioptres]);
			if (std::abs(row[LensDioptres] - dioptres[i]) > kToleranceDioptres || !row[Focused])
				search.frames = frame + 1;
		}
	}

	return searches;
}

struct Summary {
	void add(const std::vector<Search> &searches)
	{
		for (const Search &search : searches) {
			frames.push_back(search.frames);
			errors.push_back(std::abs(search.lensDioptres.back() - search.subjectDioptres));
		}
	}

	void addTo(Result &result, const std::string &prefix) const
	{
		result.add(prefix + "median_frames", quantile(frames, 0.5));
		result.add(prefix + "worst_frames", quantile(frames, 1));
		result.add(prefix + "mean_error_dioptres", mean(errors));
		result.add(prefix + "worst_error_dioptres", quantile(errors, 1));
		result.add(prefix + "searches", frames.size());
		result.add(prefix + "missed_searches", std::ranges::count(frames, kFramesPerSearch));
	}

	std::vector<double> frames;
	std::vector<double> errors;
};

Plot plotOf(const Setup &setup, const std::vector<Search> &searches)
{
	Plot::Line lens{ "lens" };
	Plot::Line subject{ "subject" };

	for (const Search &search : searches) {
		for (const double dioptres : search.lensDioptres) {
			const double frame = lens.points.size();

			lens.points.push_back({ frame, dioptres });
			subject.points.push_back({ frame, search.subjectDioptres });
		}
	}

	return { .title = setup.sensor + " at " + std::to_string(setup.lux) + " lux (simulated)",
		 .xLabel = "frame",
		 .yLabel = "dioptres",
		 .lines = { lens, subject } };
}

void measureWithExactMotor(const Options &options, Result &result)
{
	Summary summary;
	std::vector<Plot> plots;

	for (const std::string sensor : { "imx219", "imx415" }) {
		for (const int lux : { 10, 100, 1000 }) {
			const Setup setup{ .sensor = sensor, .lux = lux };
			const std::vector<Search> searches = runSearches(setup, kDioptres, options);

			summary.add(searches);
			result.add(joinKey({ sensor, std::to_string(lux), "lux_worst_frames" }),
				   std::ranges::max(searches, {}, &Search::frames).frames);
			if (sensor == "imx415" && lux != 100)
				plots.push_back(plotOf(setup, searches));
		}
	}

	result.ours = quantile(summary.frames, 0.5);
	summary.addTo(result, "");
	writePlots(options.plot, plots);
}

Summary measureWithWrongMotor(const Options &options)
{
	Summary summary;
	for (const int lux : kDimAndBrightLux)
		summary.add(runSearches({ .lux = lux, .motor = Motor::Mistuned }, kDioptres, options));

	return summary;
}

Summary measureColdStarts(Motor motor, const Options &options)
{
	Summary summary;
	for (const int lux : kDimAndBrightLux) {
		for (const double dioptres : kColdDioptres)
			summary.add(runSearches({ .lux = lux, .motor = motor }, std::array{ dioptres }, options));
	}

	return summary;
}

Result measure(const Options &options)
{
	if (!options.data.empty())
		return measureAfOnSweeps(options);

	Result result{
		.unit = "frames to Focused within 0.25 dioptre, median; the peer has no AF",
		.notes = "Simulated, with a motor that has no hysteresis. 'ours' rests on a tuning that holds the "
			 "motor's exact constants, and six of every seven searches start warm; the wrong_motor and "
			 "cold_start figures give up each of these. A missed search counts as 60 frames."
	};

	measureWithExactMotor(options, result);
	measureWithWrongMotor(options).addTo(result, "wrong_motor_");
	measureColdStarts(Motor::AsTuned, options).addTo(result, "cold_start_");
	measureColdStarts(Motor::Mistuned, options).addTo(result, "cold_start_wrong_motor_");

	return result;
}

const Benchmark kAf("af", "frames to focus; with --data, the peak finder on folders of real sweeps", measure);

} /* namespace */

} /* namespace acamera::bench */
