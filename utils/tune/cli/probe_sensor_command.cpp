/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * acamera-tune probe-sensor
 */

#include <iostream>

#include "config/outline.h"
#include "tune/cli/commands.h"
#include "tune/files.h"
#include "tune/probe/prober.h"
#include "tune/schema_clamp.h"

namespace acamera::tune {

namespace {

config::Outline outlineOf(sensors::SensorFile file)
{
	const auto define = [&](config::Schema &schema) { file.defineSchema(schema); };

	clampToSchema(define);
	return config::Outline::ofValues(define);
}

} /* namespace */

void runProbeSensor(const ProbeSensorArguments &options)
{
	if (!options.output.empty())
		checkOutput(options.output, {});

	probe::RawCamera camera(options.camera - 1);
	if (!options.output.empty())
		checkOutput(options.output, { camera.helper().path });

	const probe::Findings findings = probe::probeSensor(camera, std::cout);

	if (!options.output.empty())
		writeFile(options.output,
			  outlineOf(findings.file)
				  .toYaml(outlineOf({}), "The helper of " + camera.model() +
								 ", as acamera-tune probe-sensor has corrected it."));
	if (findings.disagreements)
		throw Error(camera.model(),
			    "the sensor and what is known of it disagree on " + std::to_string(findings.disagreements) +
				    (findings.disagreements == 1 ? " point" : " points") +
				    (options.output.empty() ? "; -o writes a sensor file that fits" : ""));

	std::cout << "The sensor agrees with its helper.\n";
}

} /* namespace acamera::tune */
