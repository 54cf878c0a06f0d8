/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The tuning file
 */

#include "ipa/tuning.h"

#include <libcamera/base/utils.h>

#include "config/outline.h"
#include "config/schema_reader.h"

namespace libcamera::ipa::acamera {

namespace {

constexpr unsigned int kMostFilesExtended = 8;

std::vector<std::filesystem::path> installedPlaces(const std::string &name)
{
	std::vector<std::filesystem::path> places;

	if (const char *folders = utils::secure_getenv("LIBCAMERA_IPA_CONFIG_PATH")) {
		for (const std::string &folder : utils::split(folders, ":"))
			places.push_back(std::filesystem::path(folder) / "acamera" / name);
	}

	return places;
}

std::optional<std::filesystem::path> firstThere(const std::vector<std::filesystem::path> &places, const std::filesystem::path &except)
{
	for (const std::filesystem::path &place : places) {
		std::error_code ignored;
		if (std::filesystem::exists(place, ignored) && !std::filesystem::equivalent(place, except, ignored))
			return place;
	}

	return std::nullopt;
}

/* Beside the file that names it, or else among the IPA's own. */
std::optional<std::filesystem::path> findBase(const std::filesystem::path &file, const std::string &name)
{
	std::vector<std::filesystem::path> places = installedPlaces(name);
	places.insert(places.begin(), file.parent_path() / name);

	return firstThere(places, file);
}

/* What the file extends is read first, so that its values are the defaults. */
bool readOver(Tuning &tuning, const std::filesystem::path &file, unsigned int filesLeft, std::string &error)
{
	const std::optional<config::Document> document = config::Document::load(file, error);
	if (!document)
		return false;

	if (document->root.find("extends")) {
		error.clear();

		const config::Reader extends = config::Reader(*document, error)["extends"];
		const std::optional<std::filesystem::path> base = findBase(file, extends.text());

		if (!base)
			extends.fail("there is no such file beside this one, or among the installed ones");
		else if (!filesLeft)
			extends.fail("the files extend each other in a circle, or more than " +
				     std::to_string(kMostFilesExtended) + " deep");

		if (extends.failed() || !readOver(tuning, *base, filesLeft - 1, error))
			return false;
	}

	const bool read = config::readDocument(
		*document, [&](config::Schema &schema) { tuning.describe(schema); }, error);
	tuning.extends.clear();

	return read;
}

} /* namespace */

void Tuning::describe(config::Schema &schema)
{
	using config::Key;

	schema.integer({ "version", "The format's version.", Key::Required }, version, { 1, 1 });
	schema.text({ "extends", "A file whose values this one changes. Lists and curves are replaced whole." }, extends);
	schema.sections({ "algorithms", "In any order. One that is left out runs with its defaults.",
			  extends.empty() ? Key::Required : Key::Optional },
			[&](config::Schema &algorithms) {
				algorithms.member({ "BlackLevel", "The level of black in each channel." }, blackLevel);
				algorithms.member({ "Lux", "The scale of the lux estimate." }, lux);
				algorithms.member({ "Agc", "Exposure and gain." }, agc);
				algorithms.member({ "Awb", "White balance." }, awb);
				algorithms.member({ "Af", "Focus." }, af);
				algorithms.member({ "Lsc", "Lens shading." }, shading);
				algorithms.member({ "Ccm", "The colour matrix." }, colour);
				algorithms.member({ "Wdr", "Highlights saved by exposure, and shadows lifted by a tone curve." }, tone);
				algorithms.member({ "Iridix", "How the extended driver applies Wdr's curve." }, iridix);
				algorithms.member({ "Gamma", "The output curve." }, gamma);
				algorithms.member({ "Noise", "The sensor's noise, which the next four go by." }, denoise.noise);
				algorithms.member({ "Dpc", "Defective pixels." }, denoise.defect);
				algorithms.member({ "Sinter", "Spatial denoising." }, denoise.sinter);
				algorithms.member({ "Temper", "Denoising over time." }, denoise.temper);
				algorithms.member({ "Cnr", "Chroma denoising." }, denoise.cnr);
				algorithms.member({ "Demosaic", "The demosaic's sharpening and false colour." }, demosaic);
				algorithms.member({ "Sharpen", "Sharpening at the output." }, sharpen);
				algorithms.member({ "Stills", "What acamera-still does to its frames, by ISO." }, stills);
			});
}

std::optional<Tuning> Tuning::load(const std::filesystem::path &file, std::string &error, const sensors::Traits &sensor)
{
	Tuning tuning;
	if (!sensor.gearsFps.empty())
		tuning.agc.routes.gearsFps = sensor.gearsFps;
	if (sensor.exposure.initial.count() > 0)
		tuning.agc.initialExposure = sensor.exposure.initial;

	if (!readOver(tuning, file, kMostFilesExtended, error))
		return std::nullopt;

	return tuning;
}

std::vector<std::filesystem::path> Tuning::filesOf(const std::filesystem::path &file)
{
	std::vector<std::filesystem::path> files{ file };

	while (files.size() <= kMostFilesExtended) {
		std::string ignored;
		const std::optional<config::Document> document = config::Document::load(files.back(), ignored);
		const config::Node *extends = document ? document->root.find("extends") : nullptr;
		const std::optional<std::filesystem::path> base = extends ? findBase(files.back(), extends->text) : std::nullopt;
		if (!base)
			break;

		files.push_back(*base);
	}

	return files;
}

std::optional<std::filesystem::path> Tuning::findInstalled(const std::string &name)
{
	return firstThere(installedPlaces(name), {});
}

std::string Tuning::toYaml(const std::string &comment) const
{
	const auto outline = [](Tuning tuning) {
		return config::Outline::ofValues([&](config::Schema &schema) { tuning.describe(schema); });
	};

	return outline(*this).toYaml(outline({}), comment);
}

} /* namespace libcamera::ipa::acamera */
