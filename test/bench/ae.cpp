/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * How quickly exposure follows steps of light, and whether it comes to rest
 */

#include <algorithm>
#include <cmath>
#include <sstream>

#include "support/client.h"
#include "support/step_response.h"

#include "benchmark.h"
#include "probe.h"

namespace acamera::bench {

namespace {

/* Long enough for the peer to settle, and in the middle of both stacks' range of exposure. */
constexpr unsigned int kFramesPerStep = 70;
constexpr double kBaseLux = 1000;
constexpr std::array kStops{ 2, -2, 4, -4 };

/* A loop oscillates if its exposure still swings by more than this in the last frames of a step. */
constexpr unsigned int kRestFrames = 20;
constexpr double kMaxRestingSwing = 0.05;

/* A sensor that does not keep to the IMX415's stated delays, which are two frames each. */
struct WrongDelays {
	const char *name;
	const char *delays; /* Of exposure, gain and blanking. */
	double baseLux;
};

/* The last is in dim light, where the gain moves as well as the time. */
constexpr std::array kWrongDelays{
	WrongDelays{ .name = "early_sensor", .delays = "1,1,1", .baseLux = kBaseLux },
	WrongDelays{ .name = "late_sensor", .delays = "3,3,3", .baseLux = kBaseLux },
	WrongDelays{ .name = "split_sensor", .delays = "3,1,3", .baseLux = 60 },
};

const Probe kExposures("exposures", [](const Probe::Row &) {
	rig::Client client;
	client.configure(libcamera::formats::RGB565, { 640, 480 });
	client.run({ .frames = (kStops.size() + 1) * kFramesPerStep });

	std::vector<Probe::Row> rows;
	const rig::Truth truth = rig::Truth::load();
	for (const rig::Truth::Frame &frame : truth.frames())
		rows.push_back({ frame.exposureUs() });

	return rows;
});

struct Step {
	std::vector<double> errorStops; /* Of each frame's exposure, from the last frame's. */
	double settlingFrames;
	double overshoot;
	double swing; /* From peak to peak over the last kRestFrames, as a share. */
};

std::string sceneOf(const Subject &subject, double lux)
{
	std::ostringstream scene;
	scene << subject.scene << "\nlux: " << lux << "\nevents:\n";

	for (std::size_t step = 0; step < kStops.size(); step++) {
		lux *= std::exp2(kStops[step]);
		scene << "  - {frame: " << (step + 1) * kFramesPerStep << ", lux: " << lux << "}\n";
	}

	return scene.str();
}

/* One for each of kStops. */
std::vector<Step> runSteps(const rig::Simulation &simulation)
{
	const std::vector<Probe::Row> rows = kExposures.run(simulation);
	std::vector<Step> steps;

	for (std::size_t step = 0; step < kStops.size(); step++) {
		std::vector<double> exposures(kFramesPerStep);
		for (unsigned int frame = 0; frame < kFramesPerStep; frame++)
			exposures[frame] = rows.at((step + 1) * kFramesPerStep + frame).at(0);

		std::vector<double> stops(kFramesPerStep);
		std::ranges::transform(exposures, stops.begin(),
				       [&](double exposure) { return std::log2(exposure / exposures.back()); });

		const rig::StepResponse response(stops);
		steps.push_back({ .errorStops = stops,
				  .settlingFrames = static_cast<double>(response.settlingFrames),
				  .overshoot = response.overshoot,
				  .swing = rig::peakToPeak({ exposures.end() - kRestFrames, exposures.end() }) });
	}

	return steps;
}

struct Summary {
	void add(const Step &step)
	{
		/* The last frame of a loop that oscillates is no goal, so such a step counts in full. */
		const bool oscillates = step.swing > kMaxRestingSwing;

		frames.push_back(oscillates ? kFramesPerStep : step.settlingFrames);
		oscillatingSteps += oscillates;
		worstOvershoot = std::max(worstOvershoot, step.overshoot);
		worstSwing = std::max(worstSwing, step.swing);
	}

	void addTo(Result &result, const std::string &prefix) const
	{
		result.add(prefix + "_overshoot_percent", 100 * worstOvershoot);
		result.add(prefix + "_oscillating_steps", oscillatingSteps);
		result.add(prefix + "_swing_percent", 100 * worstSwing);
	}

	std::vector<double> frames;
	unsigned int oscillatingSteps = 0;
	double worstOvershoot = 0.0;
	double worstSwing = 0.0;
};

Plot::Line lineOf(Stack stack, const Step &step)
{
	constexpr unsigned int kShownFrames = 40;

	Plot::Line line{ labelOf(stack) };
	for (unsigned int frame = 0; frame <= kShownFrames; frame++)
		line.points.push_back({ static_cast<double>(frame), step.errorStops[frame] });

	return line;
}

void measureWithExactDelays(const Options &options, Result &result)
{
	Summary ours;
	Summary peer;
	std::vector<Plot> plots;
	double worstRatio = 0.0;

	for (const Subject &subject : subjects()) {
		const std::string scene = sceneOf(subject, kBaseLux);
		const std::vector<Step> ourSteps = runSteps(simulationOf(Stack::Ours, scene, options));
		const std::vector<Step> peerSteps = runSteps(simulationOf(Stack::Peer, scene, options));

		/* Only the last subject is plotted. */
		plots.clear();

		for (std::size_t step = 0; step < kStops.size(); step++) {
			const char *direction = kStops[step] > 0 ? "up" : "down";
			const std::string stops = std::to_string(std::abs(kStops[step]));
			const std::string key = joinKey({ subject.name, direction, stops });

			ours.add(ourSteps[step]);
			peer.add(peerSteps[step]);
			result.add(key + "_ours_frames", ours.frames.back());
			result.add(key + "_peer_frames", peer.frames.back());
			worstRatio = std::max(worstRatio, ours.frames.back() / peer.frames.back());

			plots.push_back(
				{ .title = std::string("Light ") + direction + " " + stops + " stops (simulated)",
				  .xLabel = "frames since the step",
				  .yLabel = "exposure error (stops)",
				  .lines = { lineOf(Stack::Ours, ourSteps[step]),
					     lineOf(Stack::Peer, peerSteps[step]) } });
		}
	}

	result.ours = mean(ours.frames);
	result.peer = mean(peer.frames);
	result.add("worst_ratio", worstRatio);
	ours.addTo(result, "ours");
	peer.addTo(result, "peer");
	writePlots(options.plot, plots);
}

void measureWithWrongDelays(const WrongDelays &sensor, Stack stack, const Options &options, Result &result)
{
	rig::Simulation simulation = simulationOf(stack, sceneOf(subjects().front(), sensor.baseLux), options);
	simulation.options = { "--delays", sensor.delays };

	Summary summary;
	for (const Step &step : runSteps(simulation))
		summary.add(step);

	const std::string prefix = joinKey({ sensor.name, keyOf(stack) });
	result.add(prefix + "_mean_frames", mean(summary.frames));
	summary.addTo(result, prefix);
}

Result measure(const Options &options)
{
	Result result{ .unit = "frames to within 5 %",
		       .notes = "Simulated. 'ours' and 'peer' rest on a sensor whose delays are exactly as stated; the "
				"early_sensor, late_sensor and split_sensor figures do not. A step that never comes to "
				"rest counts as 70 frames." };

	measureWithExactDelays(options, result);
	for (const WrongDelays &sensor : kWrongDelays) {
		for (const Stack stack : kStacks)
			measureWithWrongDelays(sensor, stack, options, result);
	}

	return result;
}

const Benchmark kAe("ae", "frames to settle after steps of light, against libcamera's mali-c55 IPA", measure);

} /* namespace */

} /* namespace acamera::bench */
