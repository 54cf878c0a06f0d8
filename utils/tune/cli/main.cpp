/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * acamera-tune
 */

#include <iostream>
#include <memory>

#include <CLI/CLI.hpp>

#include "tune/cli/commands.h"

namespace acamera::tune {

namespace {

void addImport(CLI::App &app)
{
	const auto options = std::make_shared<ImportArguments>();

	CLI::App *command = app.add_subcommand("import", "Convert a vendor's calibration tables");
	command->add_option("FILE", options->files, "C files, or an RDK X3 library: the static and the dynamic half")
		->required();
	command->add_option("-o,--output", options->output,
			    "The tuning file to write. A second mode goes to NAME-MODE.yaml.")
		->required();
	command->add_option("--mode", options->mode, "Take only this mode (default: all)")
		->check(CLI::IsMember({ "linear", "fs_lin", "native" }));
	command->add_option("--tuning", options->base,
			    "A tuning for all that the tables lack (default: uncalibrated.yaml)");
	command->add_option("--line-time,--line-time-us", options->lineTimeUs,
			    "Of the mode that was tuned, in microseconds")
		->check(CLI::Range(0.5, 1000.0))
		->capture_default_str();
	command->add_option("--mesh-scale", options->meshScale,
			    "The shading mesh's scale (default: as the register list sets it, or else 1)")
		->check(CLI::Range(0, 7));
	command->add_option("--exposure-scale", options->exposureUnitsPerLine,
			    "AE_EXPOSURE_CORRECTION's value for one line at a gain of 1")
		->check(CLI::Range(1e-3, 1e6))
		->capture_default_str();
	command->add_option("--frame-size", options->frameSize,
			    "WxH of the mode that was tuned (default: twice each radial centre)")
		->delimiter('x')
		->expected(2)
		->check(CLI::Range(16, 16384));
	command->add_flag("--radial", options->radialWithMesh, "Apply radial shading even beside a mesh");
	command->add_option("--macro-dioptres", options->macroDioptres, "Where the lens's macro position is focused")
		->check(CLI::Range(1, 50))
		->capture_default_str();
	command->add_option("--lens-bits", options->lensBits, "Of the lens driver's code")
		->check(CLI::Range(6, 16))
		->capture_default_str();
	command->callback([options] { runImport(*options); });
}

void addCalibrate(CLI::App &app)
{
	const auto options = std::make_shared<CalibrateArguments>();

	CLI::App *command = app.add_subcommand(
		"calibrate", "Make a tuning from raw shots of darkness, flat fields and a ColorChecker");
	command->add_option("DIR", options->folder,
			    "DNG or headerless shots, named like dark_gain8, flat_D65 and chart_2856K_400lux")
		->required();
	command->add_option("-o,--output", options->output, "The tuning file to write")->required();
	command->add_option("--tuning", options->base,
			    "A tuning for all that the shots cannot tell (default: uncalibrated.yaml)");
	command->add_option("--black-level", options->blackLevel, "In the files' codes, in place of a dark frame")
		->check(CLI::Range(0, 32768));
	command->add_option("--binning", options->binning,
			    "2 if the shots are of a 2x2 binned mode, which has less noise")
		->check(CLI::Range(1, 8))
		->capture_default_str();
	command->callback([options] { runCalibrate(*options); });
}

void addTrainAwb(CLI::App &app)
{
	const auto options = std::make_shared<TrainAwbArguments>();

	CLI::App *command =
		app.add_subcommand("train-awb", "Learn a white-balance model from shots whose light is known");
	command->add_option("DIR", options->folder, "Holds ground_truth.csv, with the columns file, r, g and b")
		->required();
	command->add_option("-o,--output", options->output, "The tuning file to write")->required();
	command->add_option("--tuning", options->base,
			    "A tuning to add the model to. Without it a locus is fitted too.");
	command->callback([options] { runTrainAwb(*options); });
}

void addProbeSensor(CLI::App &app)
{
	const auto options = std::make_shared<ProbeSensorArguments>();

	CLI::App *command = app.add_subcommand(
		"probe-sensor", "Measure a camera's sensor, facing a steady scene, and compare it with its helper");
	command->add_option("-c,--camera", options->camera, "Its number in cam --list")
		->check(CLI::Range(1, 64))
		->capture_default_str();
	command->add_option("-o,--output", options->output, "A sensor file to write, with what was measured");
	command->callback([options] { runProbeSensor(*options); });
}

void addCheck(CLI::App &app)
{
	const auto files = std::make_shared<std::vector<std::string>>();

	CLI::App *command = app.add_subcommand("check", "Check tuning files and sensor files as the IPA does");
	command->add_option("FILE", *files, "YAML or JSON")->required();
	command->callback([files] {
		if (!runCheck(*files))
			throw CLI::RuntimeError(1);
	});
}

void addSchema(CLI::App &app)
{
	CLI::App *command = app.add_subcommand("schema", "Print the JSON Schema of tuning files, for editors");
	CLI::Option *sensor = command->add_flag("--sensor")->description("That of sensor files instead");
	const CLI::Option *reference = command->add_flag("--reference")
					       ->description("The keys of both, in Markdown, instead")
					       ->excludes(sensor);

	command->callback([=] {
		if (*reference)
			runSchema(SchemaOutput::Reference);
		else
			runSchema(*sensor ? SchemaOutput::Sensor : SchemaOutput::Tuning);
	});
}

void addShow(CLI::App &app)
{
	const auto paths = std::make_shared<std::pair<std::string, std::string>>();

	CLI::App *command = app.add_subcommand("show", "Plot a tuning on one HTML page");
	command->add_option("FILE", paths->first, "The tuning file")->required()->check([](const std::string &file) {
		return file.empty() ? "is empty" : "";
	});
	command->add_option("-o,--output", paths->second, "The page to write")->required();

	command->callback([paths] { runShow(paths->first, paths->second); });
}

} /* namespace */

} /* namespace acamera::tune */

int main(int argc, char **argv)
try {
	using namespace acamera::tune;

	CLI::App app("Make, check and look at acamera's tuning files.", "acamera-tune");
	app.set_version_flag("--version", "acamera-tune " ACAMERA_VERSION);
	app.require_subcommand(1);

	for (const auto add : { addImport, addCheck, addShow, addCalibrate, addTrainAwb, addProbeSensor, addSchema })
		add(app);

	CLI11_PARSE(app, argc, argv);
	return 0;
} catch (const std::exception &exception) {
	std::cerr << "acamera-tune: " << exception.what() << '\n';
	return 1;
}
