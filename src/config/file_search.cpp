/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Where tuning files, sensor files and plug-ins are
 */

#include "config/file_search.h"

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <sstream>

#include "config/document.h"
#include "config/environment.h"

namespace acamera::config {

namespace {

namespace fs = std::filesystem;

std::vector<fs::path> foldersIn(const char *variable, const char *subfolder)
{
	const char *value = environmentValue(variable);
	std::istringstream list(value ? value : "");

	std::vector<fs::path> folders;
	for (std::string folder; std::getline(list, folder, ':');) {
		if (!folder.empty())
			folders.push_back(fs::path(folder) / subfolder);
	}

	return folders;
}

} /* namespace */

int readUpTo(const fs::path &file, std::size_t maxBytes, std::string &bytes, base::ErrorLog &log)
{
	const auto close = [](std::FILE *stream) { std::fclose(stream); };
	const std::unique_ptr<std::FILE, decltype(close)> stream(std::fopen(file.c_str(), "rbe"), close);

	bytes.clear();
	while (stream && bytes.size() <= maxBytes) {
		char chunk[16384];
		const std::size_t count =
			std::fread(chunk, 1, std::min(sizeof(chunk), maxBytes + 1 - bytes.size()), stream.get());
		if (!count)
			break;
		bytes.append(chunk, count);
	}

	if (stream && !std::ferror(stream.get()))
		return 0;

	const int error = errno ? errno : EIO;
	return log.fail(-error, file.string() + ": " + std::strerror(error));
}

FileSearch::FileSearch(const fs::path &tuningFile) : tuningFiles_{ tuningFile }
{
}

std::vector<fs::path> FileSearch::tuningFolders()
{
	std::vector<fs::path> folders = foldersIn("LIBCAMERA_IPA_CONFIG_PATH", "acamera");
	folders.emplace_back(ACAMERA_DATA_DIR "/ipa/acamera");

	return folders;
}

std::vector<fs::path> FileSearch::placesFor(Kind kind, const std::string &name) const
{
	std::vector<fs::path> folders;

	if (kind == Kind::Base) {
		folders = tuningFolders();
		folders.insert(folders.begin(), tuningFiles_.back().parent_path());
	} else if (kind == Kind::Library) {
		for (const fs::path &file : tuningFiles_)
			folders.push_back(file.parent_path());
		for (const fs::path &folder : foldersIn("ACAMERA_PLUGIN_PATH", ""))
			folders.push_back(folder);
		folders.emplace_back(ACAMERA_PLUGIN_DIR);
	} else if (name.find('/') == std::string::npos) {
		/* A model's name comes from a driver, and must not lead out of the folder. */
		folders = foldersIn("ACAMERA_SENSOR_PATH", "");
		folders.insert(folders.end(), { ACAMERA_SYSCONF_DIR "/sensors", ACAMERA_DATA_DIR "/sensors" });
	}

	for (fs::path &folder : folders)
		folder /= kind == Kind::Sensor ? name + ".yaml" : name;

	return folders;
}

int FileSearch::load(Kind kind, const std::string &name, File &file, base::ErrorLog &log)
{
	if (kind == Kind::Tuning) {
		tuningFiles_.resize(1);
		file.path = tuningFiles_.front();
		return readUpTo(file.path, kMaxFileBytes, file.bytes, log);
	}

	for (const fs::path &place : placesFor(kind, name)) {
		/* A file may extend the installed one of its own name. */
		std::error_code ignored;
		if (!fs::is_regular_file(place, ignored) || fs::equivalent(place, tuningFiles_.back(), ignored))
			continue;

		if (kind == Kind::Base)
			tuningFiles_.push_back(place);

		file.path = place;
		return readUpTo(place, kind == Kind::Library ? kMaxLibraryBytes : kMaxFileBytes, file.bytes, log);
	}

	return -ENOENT;
}

} /* namespace acamera::config */
