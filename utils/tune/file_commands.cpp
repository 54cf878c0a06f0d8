/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * acamera-tune check, schema and show
 */

#include <iostream>

#include "config/schema_reader.h"
#include "tune/commands.h"
#include "tune/files.h"
#include "tune/report.h"
#include "tune/schema_text.h"

#include "sensor_helper.h"

namespace acamera::tune {

namespace {

template<typename File> config::Outline keysOf()
{
	File file;
	return config::Outline::ofKeys([&](config::Schema &schema) { file.defineSchema(schema); });
}

/* One that has none of a tuning file's keys, and one of its own. */
bool isSensorFile(const config::Node &root)
{
	const auto hasKeyOf = [&](const config::Outline &keys) {
		return std::ranges::any_of(keys.children, [&](const config::Outline &key) {
			return key.key.name != "version" && root.find(key.key.name);
		});
	};

	return !hasKeyOf(keysOf<ipa::Tuning>()) && hasKeyOf(keysOf<sensors::SensorFile>());
}

void check(const std::vector<std::string> &files)
{
	bool failed = false;

	for (const std::string &file : files) {
		std::string error;
		sensors::SensorFile sensor;
		const auto define = [&](config::Schema &schema) { sensor.defineSchema(schema); };

		const std::optional<config::Document> document = config::Document::load(file, error);
		const bool ofSensor = document && isSensorFile(document->root);

		if (ofSensor ? config::readDocument(*document, define, error)
			     : document && ipa::Tuning::load(file, error)) {
			std::cout << file << ": a valid " << (ofSensor ? "sensor" : "tuning") << " file\n";
		} else {
			std::cerr << error << '\n';
			failed = true;
		}
	}

	if (failed)
		throw CLI::RuntimeError(1);
}

std::string referencePage()
{
	const config::Outline tuning = keysOf<ipa::Tuning>();

	std::string page =
		"# Tuning reference\n\n"
		"`acamera-tune schema --reference` writes this page. [Tuning](tuning.md) explains the files.\n\n"
		"A curve is `[x0, y0, x1, y1, ...]`, or one number for a constant. It is level beyond its ends. "
		"Against a gain or an\n"
		"exposure it runs straight in stops. Levels are shares of full scale unless the key says "
		"otherwise.\n\n" +
		markdownTable(tuning);

	for (const config::Outline &section : tuning.children.back().children)
		page.append("\n## ")
			.append(section.key.name)
			.append("\n\n")
			.append(section.key.meaning)
			.append("\n\n")
			.append(markdownTable(section));

	return page + "\n## Sensor files\n\n" + markdownTable(keysOf<sensors::SensorFile>());
}

} /* namespace */

void addCheck(CLI::App &app)
{
	const auto files = std::make_shared<std::vector<std::string>>();

	CLI::App *command = app.add_subcommand("check", "Check tuning files and sensor files as the IPA does");
	command->add_option("FILE", *files, "YAML or JSON")->required();
	command->callback([files] { check(*files); });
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
			std::cout << referencePage();
		else if (*sensor)
			std::cout << jsonSchema(keysOf<sensors::SensorFile>(), "acamera sensor file");
		else
			std::cout << jsonSchema(keysOf<ipa::Tuning>(), "acamera tuning file");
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

	command->callback([paths] {
		const auto &[file, output] = *paths;

		checkOutput(output, ipa::Tuning::filesOf(file));
		writeFile(output, reportPage(loadTuning(file), file, readFile(file, config::kMaxFileBytes)));
	});
}

} /* namespace acamera::tune */
