/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * acamera-tune import
 */

#include <iostream>

#include "config/outline.h"
#include "tune/commands.h"
#include "tune/files.h"
#include "tune/vendor/importer.h"

namespace acamera::tune {

namespace {

namespace fs = std::filesystem;

struct Options : vendor::ImportOptions {
	std::vector<std::string> files;
	std::string output;
	std::string base;
	std::string mode;
};

struct Mode {
	std::array<std::optional<vendor::Half>, 2> halves; /* Static, then dynamic. */
};

std::map<std::string, Mode> readModes(const Options &options)
{
	std::map<std::string, Mode> modes;

	for (const std::string &file : options.files) {
		const vendor::VendorFile read = vendor::readVendorFile(readFile(file, vendor::kMaxFileBytes), file);
		for (const std::string &warning : read.warnings)
			std::cerr << "warning: " << warning << '\n';
		for (const std::string &note : read.notes)
			std::cout << "note: " << note << '\n';

		for (const vendor::Half &half : read.halves) {
			if (!options.mode.empty() && half.mode != options.mode)
				continue;

			std::optional<vendor::Half> &place = modes[half.mode].halves[half.dynamic];
			if (place && place->tables != half.tables)
				throw Error(file, std::string("holds a ") + (half.dynamic ? "dynamic" : "static") +
							  " half for mode " + half.mode + ", and so does " +
							  place->file + "; import them apart");
			place = half;
		}
	}

	if (modes.empty())
		throw Error(options.files.front(), "holds nothing for mode " + options.mode);

	return modes;
}

std::string account(const std::string &name, const Mode &mode, const vendor::Imported &imported, const Options &options)
{
	std::string text = "Imported from a vendor's tables, for mode " + name + ". Their licence may apply to it.\n";
	for (const std::optional<vendor::Half> &half : mode.halves) {
		if (half)
			text += (half->dynamic ? "Dynamic half: " : "Static half: ") +
				fs::path(half->file).filename().string() + '\n';
	}

	text += "A line is taken to last " + config::numberText(options.lineTimeUs) + " us.\n\n" +
		std::to_string(imported.converted.size()) + " tables are converted:\n";
	for (const std::string &table : imported.converted)
		text += "  " + table + '\n';

	text += std::to_string(imported.unused.size()) + " are not used:\n";
	for (const auto &[table, reason] : imported.unused)
		text.append("  ").append(table).append(": ").append(reason).append("\n");

	return text;
}

void run(const Options &options)
{
	std::vector<fs::path> inputs = ipa::Tuning::filesOf(options.base);
	inputs.insert(inputs.end(), options.files.begin(), options.files.end());
	checkOutput(options.output, inputs);

	const std::map<std::string, Mode> modes = readModes(options);
	const ipa::Tuning base =
		loadTuning(options.base.empty() ? installedTuning("uncalibrated") : fs::path(options.base));
	const std::string mainMode = modes.contains("linear") ? "linear" : modes.begin()->first;

	std::vector<std::tuple<fs::path, ipa::Tuning, std::string>> results;

	for (const auto &[name, mode] : modes) {
		fs::path output = options.output;
		if (name != mainMode)
			output.replace_filename(output.stem().string() + "-" + name + output.extension().string());
		checkOutput(output, inputs);

		/* Where both halves have a table, the dynamic one counts. */
		std::map<std::string, vendor::Table> tables;
		for (const std::optional<vendor::Half> &half : { mode.halves[1], mode.halves[0] }) {
			if (half)
				tables.insert(half->tables.begin(), half->tables.end());
		}

		vendor::Imported imported = vendor::importTables(tables, options, base);
		if (!mode.halves[0] || !mode.halves[1])
			imported.warnings.push_back("mode " + name + " has no " +
						    (mode.halves[0] ? "dynamic" : "static") +
						    " half, so defaults stand in");
		if (name != "linear")
			imported.warnings.push_back("mode " + name +
						    " was tuned for merged exposures, and will be used on single ones");

		std::string comment = account(name, mode, imported, options);
		std::cout << output.string() << '\n' << comment << std::flush;

		for (const std::string &warning : imported.warnings) {
			std::cerr << "warning: " << warning << '\n';
			comment += "Warning: " + warning + '\n';
		}

		if (imported.converted.empty())
			throw Error(mode.halves[!mode.halves[0]]->file,
				    "none of the tables of mode " + name + " can be converted");
		results.emplace_back(output, imported.tuning, comment);
	}

	for (const auto &[output, tuning, comment] : results)
		writeTuning(output, tuning, comment);
}

} /* namespace */

void addImport(CLI::App &app)
{
	const auto options = std::make_shared<Options>();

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
	command->callback([options] { run(*options); });
}

} /* namespace acamera::tune */
