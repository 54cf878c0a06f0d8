/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * acamera-tune import
 */

#include <iostream>

#include "config/outline.h"
#include "tune/cli/commands.h"
#include "tune/files.h"
#include "tune/vendor/importer.h"

namespace acamera::tune {

namespace {

namespace fs = std::filesystem;

struct Mode {
	std::array<std::optional<vendor::Half>, 2> halves; /* Static, then dynamic. */
};

std::map<std::string, Mode> readModes(const ImportArguments &options)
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

std::string account(const std::string &name, const Mode &mode, const vendor::Imported &imported,
		    const ImportArguments &options)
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

} /* namespace */

void runImport(const ImportArguments &options)
{
	std::vector<fs::path> inputs = core::Tuning::filesOf(options.base);
	inputs.insert(inputs.end(), options.files.begin(), options.files.end());
	checkOutput(options.output, inputs);

	const std::map<std::string, Mode> modes = readModes(options);
	const core::Tuning base =
		loadTuning(options.base.empty() ? installedTuning("uncalibrated") : fs::path(options.base));
	const std::string mainMode = modes.contains("linear") ? "linear" : modes.begin()->first;

	std::vector<std::tuple<fs::path, core::Tuning, std::string>> results;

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

} /* namespace acamera::tune */
