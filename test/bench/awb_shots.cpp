/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The error of the illuminant estimator on real shots
 */

#include "awb_shots.h"

#include <future>

#include "tune/awb/training.h"

namespace acamera::bench {

namespace {

constexpr unsigned int kFolds = 5;

/* In degrees, for each shot. */
struct Errors {
	void add(const tune::LitShot &shot, const core::IlluminantEstimator &estimator)
	{
		const auto errorOf = [&](const auto &zones) {
			return tune::degreesBetween(estimator.estimate(zones, c55::kZonesPerSide).white, shot.light);
		};

		withBrightness.push_back(errorOf(shot.zones));
		withoutBrightness.push_back(errorOf(shot.zonesOfUnknownBrightness()));
	}

	void append(const Errors &other)
	{
		std::ranges::copy(other.withBrightness, std::back_inserter(withBrightness));
		std::ranges::copy(other.withoutBrightness, std::back_inserter(withoutBrightness));
	}

	/* Whether the statistics give each zone's brightness depends on the driver and the frame's size. */
	std::vector<double> withBrightness;
	std::vector<double> withoutBrightness;
};

struct FoldErrors {
	Errors untrained;
	Errors trained;
};

Errors evaluate(const std::vector<tune::LitShot> &shots, const core::IlluminantTuning &tuning)
{
	const core::IlluminantEstimator estimator(tuning);

	Errors errors;
	for (const tune::LitShot &shot : shots)
		errors.add(shot, estimator);

	return errors;
}

/* The locus is fitted without the shots that it is tested on, but to the same camera. */
FoldErrors evaluateFold(const std::vector<tune::LitShot> &shots, unsigned int fold)
{
	const std::vector<unsigned int> folds = tune::assignFolds(shots, kFolds);

	std::vector<tune::LitShot> training;
	std::vector<tune::LitShot> test;
	for (std::size_t i = 0; i < shots.size(); i++)
		(folds[i] == fold ? test : training).push_back(shots[i]);

	if (training.size() < tune::kMinTrainingShots)
		throw std::runtime_error("there are too few shots to cross-validate");

	core::IlluminantTuning untrained;
	untrained.prior.locus = tune::fitLocus(training);
	core::IlluminantTuning trained = untrained;
	trained.model = tune::trainLightModel(training, untrained);

	return { .untrained = evaluate(test, untrained), .trained = evaluate(test, trained) };
}

FoldErrors crossValidate(const std::vector<tune::LitShot> &shots)
{
	std::vector<std::future<FoldErrors>> folds;
	folds.reserve(kFolds);
	for (unsigned int fold = 0; fold < kFolds; fold++)
		folds.push_back(std::async(std::launch::async, evaluateFold, std::cref(shots), fold));

	FoldErrors all;
	for (std::future<FoldErrors> &fold : folds) {
		const FoldErrors errors = fold.get();
		all.untrained.append(errors.untrained);
		all.trained.append(errors.trained);
	}

	return all;
}

/* Returns the mean. */
double report(const std::string &name, const std::vector<double> &errors, Result &result)
{
	const tune::ErrorSummary summary(errors);

	result.add(name + "_mean_degrees", summary.mean);
	result.add(name + "_median_degrees", summary.median);
	result.add(name + "_worst_quarter_degrees", summary.worstQuarter);

	return summary.mean;
}

double report(const std::string &name, const Errors &errors, Result &result)
{
	const double meanError = report(name, errors.withBrightness, result);
	report(name + "_without_brightness", errors.withoutBrightness, result);

	return meanError;
}

Plot::Line distribution(const std::string &label, const std::vector<double> &errors)
{
	Plot::Line line{ label };
	for (unsigned int percent = 0; percent < 100; percent++)
		line.points.push_back({ quantile(errors, percent / 100.0), static_cast<double>(percent) });

	return line;
}

} /* namespace */

Result measureAwbOnShots(const Options &options)
{
	const core::Tuning tuning = tune::loadTuning(options.tuning);
	const std::vector<tune::LitShot> shots = tune::readLitShots(options.data, tuning.awb);

	Result result{ .unit = "degrees, mean; the peer is grey world",
		       .notes = "Real shots, through our model of the ISP's statistics. The uncalibrated figures "
				"use no locus or training from this camera." };
	Plot plot{ .title = "Real scenes", .xLabel = "error (degrees)", .yLabel = "shots within it (%)" };

	if (options.tuning.empty()) {
		const FoldErrors errors = crossValidate(shots);

		report("untrained", errors.untrained, result);
		result.ours = report("ours", errors.trained, result);
		result.notes += " 'ours' is trained on its other shots, and the untrained figures use a locus that is "
				"fitted to them.";
		plot.lines = { distribution("trained", errors.trained.withBrightness),
			       distribution("untrained", errors.untrained.withBrightness) };
	} else {
		const Errors errors = evaluate(shots, tuning.awb.estimator);

		result.ours = report("ours", errors, result);
		plot.lines = { distribution("acamera", errors.withBrightness) };
	}

	/* The defaults, which uncalibrated.yaml leaves as they are. */
	const Errors uncalibrated = evaluate(shots, {});
	report("uncalibrated", uncalibrated, result);
	plot.lines.push_back(distribution("uncalibrated", uncalibrated.withBrightness));

	std::vector<double> greyWorld;
	greyWorld.reserve(shots.size());
	for (const tune::LitShot &shot : shots)
		greyWorld.push_back(tune::degreesBetween(shot.meanColour, shot.light));

	result.peer = report("grey_world", greyWorld, result);
	result.add("shots", shots.size());

	plot.lines.push_back(distribution("grey world", greyWorld));
	writePlots(options.plot, { plot });

	return result;
}

} /* namespace acamera::bench */
