/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * acamera-tune check, schema and show
 */

#include <iostream>

#include "config/schema_reader.h"
#include "tune/cli/commands.h"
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

	return !hasKeyOf(keysOf<core::Tuning>()) && hasKeyOf(keysOf<sensors::SensorFile>());
}

/* Returns the file's kind, and throws if it is not valid. */
const char *check(const std::string &file)
{
	base::ErrorLog log;
	config::Document document;
	if (config::Document::load(file, document, log))
		throw Error(log);

	if (!isSensorFile(document.root)) {
		loadTuning(file);
		return "tuning";
	}

	sensors::SensorFile sensor;
	const auto define = [&](config::Schema &schema) { sensor.defineSchema(schema); };
	if (config::readDocument(document, define, log))
		throw Error(log);

	return "sensor";
}

std::string referencePage()
{
	const config::Outline tuning = keysOf<core::Tuning>();

	std::string page =
		"# Tuning reference\n\n"
		"`acamera-tune schema --reference` writes this page. [Tuning](tuning.md) explains the files.\n\n"
		"A curve is `[x0, y0, x1, y1, ...]`, or one number for a constant. "
		"It keeps its first and last values beyond its ends.\n"
		"Where x is a gain or an exposure, it is interpolated in stops. "
		"Levels are shares of full scale unless the key says\n"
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

bool runCheck(const std::vector<std::string> &files)
{
	bool allValid = true;

	for (const std::string &file : files) {
		try {
			const char *kind = check(file);
			std::cout << file << ": a valid " << kind << " file\n";
		} catch (const Error &error) {
			std::cerr << error.what() << '\n';
			allValid = false;
		}
	}

	return allValid;
}

void runSchema(SchemaOutput output)
{
	if (output == SchemaOutput::Reference)
		std::cout << referencePage();
	else if (output == SchemaOutput::Sensor)
		std::cout << jsonSchema(keysOf<sensors::SensorFile>(), "acamera sensor file");
	else
		std::cout << jsonSchema(keysOf<core::Tuning>(), "acamera tuning file");
}

void runShow(const std::string &file, const std::string &output)
{
	checkOutput(output, core::Tuning::filesOf(file));
	writeFile(output, reportPage(loadTuning(file), file, readFile(file, config::kMaxFileBytes)));
}

} /* namespace acamera::tune */
