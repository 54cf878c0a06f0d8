/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Where tuning files, sensor files and plug-ins are
 */

#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

namespace acamera::config {

inline constexpr std::size_t kMaxLibraryBytes = 16 << 20;

/* With neither a path nor an error, there is no such file. */
struct FoundFile {
	std::string path;
	std::string bytes;
	std::string error; /* It reads "FILE: cause". */
};

/* The IPA cannot open files, and has them from the handler. */
class FileSource
{
public:
	enum class Kind : uint8_t {
		Tuning, /* The one that all began with. It needs no name. */
		Base, /* What the last tuning file extends. */
		Sensor, /* By model. */
		Library,
	};

	virtual ~FileSource() = default;
	virtual FoundFile find(Kind kind, const std::string &name) = 0;
};

class FileSearch : public FileSource
{
public:
	explicit FileSearch(const std::filesystem::path &tuningFile = {});

	FoundFile find(Kind kind, const std::string &name) override;

	/* Along LIBCAMERA_IPA_CONFIG_PATH, and then where we are installed. */
	static std::vector<std::filesystem::path> tuningFolders();

	/* The tuning file, and those that it has been found to extend. */
	const std::vector<std::filesystem::path> &tuningFiles() const { return tuningFiles_; }

private:
	std::vector<std::filesystem::path> placesFor(Kind kind, const std::string &name) const;

	std::vector<std::filesystem::path> tuningFiles_;
};

/* It stops one byte past `mostBytes`, so that the caller can tell that there was more. */
FoundFile readUpTo(const std::filesystem::path &file, std::size_t mostBytes);

} /* namespace acamera::config */
