/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The benchmark of white balance
 */

#include <cmath>
#include <future>
#include <sstream>

#include "support/client.h"
#include "tune/awb/training.h"
#include "world/scene.h"

#include "benchmark.h"
#include "probe.h"

namespace acamera::bench {

namespace {

namespace ipa = tune::ipa;

constexpr unsigned int kFolds = 5;
constexpr unsigned int kFramesPerLight = 60;
constexpr std::array kLights{ "D50", "A", "D65", "F2", "3500", "9000", "F11" };

using Errors = std::vector<double>;

/* With each zone's brightness, and without. */
void addErrors(const tune::LitShot &shot, const ipa::LightFinder &finder, std::array<Errors, 2> &errors)
{
	errors[0].push_back(tune::degreesBetween(finder.find(shot.zones, c55::kZonesPerSide).white, shot.light));
	errors[1].push_back(tune::degreesBetween(finder.find(shot.zonesOfUnknownBrightness(), c55::kZonesPerSide).white,
						 shot.light));
}

struct FoldErrors {
	std::array<Errors, 2> untrained;
	std::array<Errors, 2> trained;
};

/* Even the locus is fitted without the shots that it is judged on. */
FoldErrors judgeFold(const std::vector<tune::LitShot> &shots, unsigned int fold)
{
	const std::vector<unsigned int> folds = tune::assignFolds(shots, kFolds);

	std::vector<tune::LitShot> training;
	for (std::size_t i = 0; i < shots.size(); i++) {
		if (folds[i] != fold)
			training.push_back(shots[i]);
	}
	if (training.size() < tune::kMinTrainingShots)
		throw std::runtime_error("there are too few shots to cross-validate");

	ipa::LightFinderTuning plain;
	plain.prior.locus = tune::fitLocus(training);
	ipa::LightFinderTuning learnt = plain;
	learnt.model = tune::trainLightModel(training, plain);

	const ipa::LightFinder untrained(plain);
	const ipa::LightFinder trained(learnt);
	FoldErrors errors;

	for (std::size_t i = 0; i < shots.size(); i++) {
		if (folds[i] == fold) {
			addErrors(shots[i], untrained, errors.untrained);
			addErrors(shots[i], trained, errors.trained);
		}
	}

	return errors;
}

FoldErrors crossValidate(const std::vector<tune::LitShot> &shots)
{
	std::vector<std::future<FoldErrors>> folds;
	folds.reserve(kFolds);
	for (unsigned int fold = 0; fold < kFolds; fold++)
		folds.push_back(std::async(std::launch::async, judgeFold, std::cref(shots), fold));

	FoldErrors all;
	for (std::future<FoldErrors> &fold : folds) {
		const FoldErrors errors = fold.get();
		for (unsigned int i = 0; i < 2; i++) {
			all.untrained[i].insert(all.untrained[i].end(), errors.untrained[i].begin(),
						errors.untrained[i].end());
			all.trained[i].insert(all.trained[i].end(), errors.trained[i].begin(), errors.trained[i].end());
		}
	}

	return all;
}

double report(const std::string &name, const Errors &errors, Result &result)
{
	const tune::ErrorSummary summary(errors);

	result.add(name + "_mean_degrees", summary.mean);
	result.add(name + "_median_degrees", summary.median);
	result.add(name + "_worst_quarter_degrees", summary.worstQuarter);

	return summary.mean;
}

Plot::Line distribution(const std::string &label, const Errors &errors)
{
	Plot::Line line{ label };
	for (unsigned int percent = 0; percent < 100; percent++)
		line.points.push_back({ quantile(errors, percent / 100.0), static_cast<double>(percent) });

	return line;
}

Result measureOnShots(const Options &options)
{
	const ipa::Tuning tuning = tune::loadTuning(options.tuning);
	const std::vector<tune::LitShot> shots = tune::readLitShots(options.data, tuning.awb);

	Result result{ .peer = {}, .unit = "degrees, mean; the peer is grey world" };
	Plot plot{ "Real scenes", "error (degrees)", "shots within it (%)" };
	std::array<Errors, 2> ours;

	if (options.tuning.empty()) {
		const FoldErrors errors = crossValidate(shots);

		ours = errors.trained;
		report("untrained", errors.untrained[0], result);
		report("untrained_without_brightness", errors.untrained[1], result);
		plot.lines = { distribution("trained", ours[0]), distribution("untrained", errors.untrained[0]) };
	} else {
		const ipa::LightFinder finder(tuning.awb.finder);

		for (const tune::LitShot &shot : shots)
			addErrors(shot, finder, ours);
		plot.lines = { distribution("acamera", ours[0]) };
	}

	Errors greyWorld;
	for (const tune::LitShot &shot : shots)
		greyWorld.push_back(tune::degreesBetween(shot.meanColour, shot.light));

	result.ours = report("ours", ours[0], result);
	report("ours_without_brightness", ours[1], result);
	result.peer = report("grey_world", greyWorld, result);
	result.add("shots", shots.size());

	plot.lines.push_back(distribution("grey world", greyWorld));
	writePlots(options.plot, { plot });

	return result;
}

const Probe kWhiteErrors("white-errors", [](const Probe::Row &) {
	rig::Client client;
	client.configure(libcamera::formats::RGB565, { 640, 480 });
	client.run({ .frames = kLights.size() * kFramesPerLight });

	std::vector<Probe::Row> rows;
	const rig::Truth truth = rig::Truth::load();
	for (const rig::Truth::Frame &frame : truth.frames()) {
		const std::vector<double> gains = frame.list("colour_gains");
		const std::vector<double> white = frame.list("white");

		rows.push_back(
			{ tune::degreesBetween({ 1 / gains.at(0), 1 / gains.at(1) }, { white.at(0), white.at(1) }) });
	}

	return rows;
});

/* The error on each frame, as the light goes through kLights. */
Errors follow(const std::string &subject, const Options &options, bool peer)
{
	std::ostringstream scene;
	scene << subject << "\nevents:\n";
	for (std::size_t i = 0; i < kLights.size(); i++)
		scene << "  - {frame: " << i * kFramesPerLight << ", illuminant: " << kLights[i] << "}\n";

	const rig::Simulation simulation{ .sensor = "imx415",
					  .scene = scene.str(),
					  .tuning = peer ? "" : rig::readAll(options.tuning),
					  .peer = peer };
	Errors errors;
	for (const Probe::Row &row : kWhiteErrors.run(simulation))
		errors.push_back(row.at(0));

	return errors;
}

Result measureInClosedLoop(const Options &options)
{
	std::vector<std::pair<std::string, std::string>> subjects{ { "chart", "chart: colorchecker" } };
	if (std::filesystem::exists(sim::kDemoPicture))
		subjects.emplace_back("photograph", "image: " + std::string(sim::kDemoPicture));

	Result result{ .peer = {}, .unit = "degrees, mean" };
	std::array<Errors, 2> settled;
	std::vector<Plot> plots;

	for (const auto &[name, subject] : subjects) {
		Plot &plot = plots.emplace_back(
			Plot{ "The " + name + " under seven lights (simulated)", "frame", "error (degrees)" });

		for (const bool peer : { false, true }) {
			const Errors errors = follow(subject, options, peer);

			Plot::Line &line =
				plot.lines.emplace_back(Plot::Line{ peer ? "libcamera mali-c55" : "acamera" });
			for (std::size_t frame = 0; frame < errors.size(); frame++)
				line.points.push_back({ static_cast<double>(frame), errors[frame] });

			for (std::size_t i = 0; i < kLights.size(); i++) {
				settled[peer].push_back(errors.at((i + 1) * kFramesPerLight - 1));
				result.add(name + "_" + kLights[i] + (peer ? "_peer_degrees" : "_ours_degrees"),
					   settled[peer].back());
			}
		}
	}

	result.ours = mean(settled[0]);
	result.peer = mean(settled[1]);
	writePlots(options.plot, plots);

	return result;
}

Result measure(const Options &options)
{
	return options.data.empty() ? measureInClosedLoop(options) : measureOnShots(options);
}

const Benchmark kAwb(
	"awb", "the error of white, against libcamera's mali-c55 IPA; with --data, on real shots against grey world",
	measure);

} /* namespace */

} /* namespace acamera::bench */
