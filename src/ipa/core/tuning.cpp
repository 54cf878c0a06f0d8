/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The tuning file
 */

#include "ipa/core/tuning.h"

#include "config/outline.h"
#include "config/schema_reader.h"

#include <tuple>

namespace acamera::core {

namespace {

constexpr unsigned int kMaxFilesExtended = 8;

using Kind = config::FileSource::Kind;

/* What the file extends is read first, so that its values are the defaults. */
int readOver(Tuning &tuning, const config::File &file, config::FileSource &files, unsigned int filesLeft,
	     base::ErrorLog &log)
{
	config::Document document;
	if (const int ret = config::Document::parse(file.bytes, file.path, document, log))
		return ret;

	if (document.root.find("extends")) {
		const config::Reader extends = config::Reader(document, log)["extends"];
		base::ErrorLog search;
		config::File extended;

		if (!filesLeft)
			extends.fail("the files extend each other in a circle, or more than " +
				     std::to_string(kMaxFilesExtended) + " deep");
		else if (files.load(Kind::Base, extends.text(), extended, search))
			extends.fail(search.error()
					     ? search.message()
					     : "there is no such file beside this one, or among the installed ones");

		if (const int ret =
			    extends.failed() ? log.error() : readOver(tuning, extended, files, filesLeft - 1, log))
			return ret;
	}

	const int ret = config::readDocument(
		document, [&](config::Schema &schema) { tuning.defineSchema(schema); }, log);
	tuning.extends.clear();

	return ret;
}

} /* namespace */

void PluginTuning::Plugin::defineSchema(config::Schema &schema)
{
	schema.text({ "library",
		      "The library's name. It may be beside the tuning file, on ACAMERA_PLUGIN_PATH, or installed.",
		      config::Key::Required },
		    library);
	schema.text({ "options", "A string that is passed to the plug-in." }, options);
}

void PluginTuning::defineSchema(config::Schema &schema)
{
	schema.member({ "ae", "Exposure." }, algorithms[0]);
	schema.member({ "awb", "White balance." }, algorithms[1]);
	schema.member({ "af", "Focus." }, algorithms[2]);
}

void Tuning::defineSchema(config::Schema &schema)
{
	using config::Key;

	schema.integer({ "version", "The format's version.", Key::Required }, version, { 1, 1 });
	schema.text({ "extends", "A file whose values this one changes. Lists and curves are replaced whole." },
		    extends);
	schema.sections(
		{ "algorithms", "In any order. One that is left out runs with its defaults.",
		  extends.empty() ? Key::Required : Key::Optional },
		[&](config::Schema &algorithms) {
			algorithms.member({ "BlackLevel", "The level of black in each channel." }, blackLevel);
			algorithms.member({ "Lux", "The scale of the lux estimate." }, lux);
			algorithms.member({ "Agc", "Exposure and gain." }, agc);
			algorithms.member({ "Awb", "White balance." }, awb);
			algorithms.member({ "Af", "Focus." }, af);
			algorithms.member({ "Lsc", "Lens shading." }, shading);
			algorithms.member({ "Ccm", "The colour matrix." }, colour);
			algorithms.member(
				{ "Wdr", "Highlights saved by exposure, and shadows lifted by a tone curve." }, tone);
			algorithms.member({ "Iridix", "How the extended driver applies Wdr's curve." }, iridix);
			algorithms.member({ "Gamma", "The output curve." }, gamma);
			algorithms.member({ "Noise", "The sensor's noise model, on which Dpc, Sinter, Temper and Cnr "
						     "base their thresholds." },
					  denoise.noise);
			algorithms.member({ "Dpc", "Defective pixels." }, denoise.defect);
			algorithms.member({ "Sinter", "Spatial denoising." }, denoise.sinter);
			algorithms.member({ "Temper", "Denoising over time." }, denoise.temper);
			algorithms.member({ "Cnr", "Chroma denoising." }, denoise.cnr);
			algorithms.member({ "Demosaic", "The demosaic's sharpening and false colour." }, demosaic);
			algorithms.member({ "Sharpen", "Sharpening at the output." }, sharpen);
			algorithms.member({ "Plugins", "Libraries that replace the built-in AE, AWB or AF." }, plugins);
			algorithms.member({ "Stills", "What acamera-still does to its frames, by ISO." }, stills);
		});
}

int Tuning::load(const std::filesystem::path &file, base::ErrorLog &log)
{
	config::FileSearch files(file);
	return load(files, {}, log);
}

int Tuning::load(config::FileSource &files, const sensors::Traits &sensor, base::ErrorLog &log)
{
	Tuning tuning;
	if (!sensor.frameRateSteps.empty())
		tuning.agc.routes.frameRateSteps = sensor.frameRateSteps;
	if (sensor.exposure.initial.count() > 0)
		tuning.agc.initialExposure = sensor.exposure.initial;

	config::File file;
	if (const int ret = files.load(Kind::Tuning, {}, file, log))
		return log.fail(ret, "there is no tuning file");
	if (const int ret = readOver(tuning, file, files, kMaxFilesExtended, log))
		return ret;

	*this = std::move(tuning);
	return 0;
}

std::vector<std::filesystem::path> Tuning::filesOf(const std::filesystem::path &file)
{
	base::ErrorLog ignored;
	config::FileSearch files(file);
	std::ignore = Tuning().load(files, {}, ignored);

	return files.tuningFiles();
}

std::optional<std::filesystem::path> Tuning::findInstalled(const std::string &name)
{
	for (const std::filesystem::path &folder : config::FileSearch::tuningFolders()) {
		if (std::error_code ignored; std::filesystem::exists(folder / name, ignored))
			return folder / name;
	}

	return std::nullopt;
}

std::string Tuning::toYaml(const std::string &comment) const
{
	const auto outline = [](Tuning tuning) {
		return config::Outline::ofValues([&](config::Schema &schema) { tuning.defineSchema(schema); });
	};

	return outline(*this).toYaml(outline({}), comment);
}

} /* namespace acamera::core */
