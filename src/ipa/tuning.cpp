/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The tuning file
 */

#include "ipa/tuning.h"

#include "config/outline.h"
#include "config/schema_reader.h"

namespace libcamera::ipa::acamera {

namespace {

constexpr unsigned int kMaxFilesExtended = 8;

using Kind = config::FileSource::Kind;

/* What the file extends is read first, so that its values are the defaults. */
bool readOver(Tuning &tuning, const config::FoundFile &file, config::FileSource &files, unsigned int filesLeft,
	      std::string &error)
{
	error = file.error;

	const std::optional<config::Document> document =
		error.empty() ? config::Document::parse(file.bytes, file.path, error) : std::nullopt;
	if (!document)
		return false;

	if (document->root.find("extends")) {
		const config::Reader extends = config::Reader(*document, error)["extends"];
		const config::FoundFile base = filesLeft ? files.find(Kind::Base, extends.text()) : config::FoundFile();

		if (!filesLeft)
			extends.fail("the files extend each other in a circle, or more than " +
				     std::to_string(kMaxFilesExtended) + " deep");
		else if (base.path.empty())
			extends.fail(base.error.empty()
					     ? "there is no such file beside this one, or among the installed ones"
					     : base.error);

		if (extends.failed() || !readOver(tuning, base, files, filesLeft - 1, error))
			return false;
	}

	const bool read = config::readDocument(
		*document, [&](config::Schema &schema) { tuning.defineSchema(schema); }, error);
	tuning.extends.clear();

	return read;
}

} /* namespace */

void PluginTuning::Plugin::defineSchema(config::Schema &schema)
{
	schema.text(
		{ "library", "Beside the tuning file, on ACAMERA_PLUGIN_PATH, or installed.", config::Key::Required },
		library);
	schema.text({ "options", "For the plug-in to read." }, options);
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
			algorithms.member({ "Noise", "The sensor's noise, which the next four go by." }, denoise.noise);
			algorithms.member({ "Dpc", "Defective pixels." }, denoise.defect);
			algorithms.member({ "Sinter", "Spatial denoising." }, denoise.sinter);
			algorithms.member({ "Temper", "Denoising over time." }, denoise.temper);
			algorithms.member({ "Cnr", "Chroma denoising." }, denoise.cnr);
			algorithms.member({ "Demosaic", "The demosaic's sharpening and false colour." }, demosaic);
			algorithms.member({ "Sharpen", "Sharpening at the output." }, sharpen);
			algorithms.member({ "Plugins", "Outside algorithms, in place of the built-in ones." }, plugins);
			algorithms.member({ "Stills", "What acamera-still does to its frames, by ISO." }, stills);
		});
}

std::optional<Tuning> Tuning::load(const std::filesystem::path &file, std::string &error)
{
	config::FileSearch files(file);
	return load(files, error, {});
}

std::optional<Tuning> Tuning::load(config::FileSource &files, std::string &error, const sensors::Traits &sensor)
{
	Tuning tuning;
	if (!sensor.gearsFps.empty())
		tuning.agc.routes.gearsFps = sensor.gearsFps;
	if (sensor.exposure.initial.count() > 0)
		tuning.agc.initialExposure = sensor.exposure.initial;

	if (!readOver(tuning, files.find(Kind::Tuning, {}), files, kMaxFilesExtended, error))
		return std::nullopt;

	return tuning;
}

std::vector<std::filesystem::path> Tuning::filesOf(const std::filesystem::path &file)
{
	std::string ignored;
	config::FileSearch files(file);
	load(files, ignored, {});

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

} /* namespace libcamera::ipa::acamera */
