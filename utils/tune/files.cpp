/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The tool's input and output files
 */

#include "tune/files.h"

#include <cerrno>
#include <cmath>
#include <cstring>
#include <fstream>
#include <unistd.h>

#include "base/whole_file.h"
#include "config/schema_reader.h"

namespace acamera::tune {

namespace fs = std::filesystem;

std::string readFile(const fs::path &file, std::size_t maxBytes)
{
	std::error_code failure;
	const std::uintmax_t size = fs::file_size(file, failure);
	if (failure)
		throw Error(file, failure == std::errc::not_supported ? "not a regular file" : failure.message());
	if (size > maxBytes)
		throw Error(file, "larger than the limit of " + std::to_string(maxBytes >> 20) + " MiB");

	std::string bytes(size, '\0');
	if (!std::ifstream(file, std::ios::binary).read(bytes.data(), bytes.size()))
		throw Error(file, std::strerror(errno));

	return bytes;
}

fs::path installedTuning(const std::string &sensor)
{
	for (const std::string &name : { sensor + ".yaml", std::string("uncalibrated.yaml") }) {
		if (const std::optional<fs::path> file = core::Tuning::findInstalled(name))
			return *file;
	}

	throw Error(sensor + ".yaml", "is not installed; check LIBCAMERA_IPA_CONFIG_PATH");
}

core::Tuning loadTuning(const fs::path &file)
{
	base::ErrorLog log;
	core::Tuning tuning;
	if (!file.empty() && tuning.load(file, log))
		throw Error(log.message());

	return tuning;
}

void checkOutput(const fs::path &output, const std::vector<fs::path> &inputs)
{
	if (base::ErrorLog log; base::checkWritable(output, inputs, log))
		throw Error(log);
}

void writeFile(const fs::path &file, const std::string &text)
{
	if (base::ErrorLog log; base::writeWhole(file, text, log))
		throw Error(log);
}

void writeTuning(const fs::path &file, const core::Tuning &tuning, const std::string &comment)
{
	const std::string text = tuning.toYaml(comment);

	base::ErrorLog log;
	config::Document document;
	core::Tuning reread;
	const auto define = [&](config::Schema &schema) { reread.defineSchema(schema); };

	if (config::Document::parse(text, file, document, log) || config::readDocument(document, define, log))
		throw Error("nothing is written, since the result would not load: " + log.message());

	writeFile(file, text);
}

double rounded(double value, int digits)
{
	if (!std::isnormal(value))
		return std::isfinite(value) ? 0.0 : value;

	const int decimals = digits - 1 - static_cast<int>(std::floor(std::log10(std::abs(value))));
	const double scale = std::pow(10.0, std::abs(decimals));

	return decimals < 0 ? std::round(value / scale) * scale : std::round(value * scale) / scale;
}

} /* namespace acamera::tune */
