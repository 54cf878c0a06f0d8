/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * acamera-tune train-awb
 */

#include <iomanip>
#include <iostream>

#include "tune/awb/training.h"
#include "tune/cli/commands.h"

namespace acamera::tune {

namespace {

double meanError(const std::vector<LitShot> &shots, const core::IlluminantTuning &tuning)
{
	const core::IlluminantEstimator estimator(tuning);

	std::vector<double> errors;
	errors.reserve(shots.size());
	for (const LitShot &shot : shots)
		errors.push_back(degreesBetween(estimator.estimate(shot.zones, c55::kZonesPerSide).white, shot.light));

	return ErrorSummary(errors).mean;
}

} /* namespace */

void runTrainAwb(const TrainAwbArguments &options)
{
	const std::filesystem::path table = std::filesystem::path(options.folder) / kLightsFile;
	checkOutput(options.output, { table });
	checkOutput(options.output, core::Tuning::filesOf(options.base));

	core::Tuning tuning = loadTuning(options.base);
	core::IlluminantTuning &estimator = tuning.awb.estimator;

	const std::vector<LitShot> shots = readLitShots(options.folder, tuning.awb);
	if (shots.size() < kMinTrainingShots)
		throw Error(table, "lists " + std::to_string(shots.size()) + " shots, and training needs " +
					   std::to_string(kMinTrainingShots));
	for (const LitShot &shot : shots)
		checkOutput(options.output, { shot.file });

	std::string comment = "The white-balance model is learnt from " + std::to_string(shots.size()) + " shots in " +
			      options.folder + ".";
	if (options.base.empty()) {
		estimator.prior.locus = fitLocus(shots);
		comment += "\nThe locus is fitted to their lights. Its temperatures are estimates.";
	} else {
		comment += "\nAll else is from " + options.base + ".";
	}

	estimator.model.reset();
	std::cerr << std::fixed << std::setprecision(2) << shots.size() << " shots; untrained, the mean error is "
		  << meanError(shots, estimator) << " degrees\n";

	estimator.model = trainLightModel(shots, estimator, [](double share, double loss) {
		std::cerr << std::setw(3) << std::lround(100 * share) << " %  loss " << loss << '\n';
	});

	writeTuning(options.output, tuning, comment);
	std::cerr << "trained, it is " << meanError(shots, estimator)
		  << " on the same shots; acamera-bench awb --data cross-validates\n";
}

} /* namespace acamera::tune */
