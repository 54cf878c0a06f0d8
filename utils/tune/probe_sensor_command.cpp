/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * acamera-tune probe-sensor
 */

#include <iostream>

#include "config/outline.h"
#include "tune/commands.h"
#include "tune/confine.h"
#include "tune/files.h"
#include "tune/probe/prober.h"

namespace acamera::tune {

namespace {

struct Options {
	unsigned int camera = 1;
	std::string output;
};

config::Outline outlineOf(sensors::SensorFile file)
{
	const auto define = [&](config::Schema &schema) { file.defineSchema(schema); };

	confine(define);
	return config::Outline::ofValues(define);
}

void run(const Options &options)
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

} /* namespace */

void addProbeSensor(CLI::App &app)
{
	const auto options = std::make_shared<Options>();

	CLI::App *command = app.add_subcommand(
		"probe-sensor", "Measure a camera's sensor, facing a steady scene, and compare it with its helper");
	command->add_option("-c,--camera", options->camera, "Its number in cam --list")
		->check(CLI::Range(1, 64))
		->capture_default_str();
	command->add_option("-o,--output", options->output, "A sensor file to write, with what was measured");
	command->callback([options] { run(*options); });
}

} /* namespace acamera::tune */
