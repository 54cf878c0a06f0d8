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

#include "base/error_log.h"

namespace acamera::config {

inline constexpr std::size_t kMaxLibraryBytes = 16 << 20;

/** \brief A file that has been found and read */
struct File {
	std::string path;
	std::string bytes;
};

/** \brief Provides the files that the IPA needs. In its sandbox it cannot open them, and has them from the handler. */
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

	/**
	 * \brief Find and read a file
	 * \return 0, or a negative errno. A search that finds nothing returns -ENOENT
	 * and logs nothing, because only the caller knows whether that is a failure.
	 */
	[[nodiscard]] virtual int load(Kind kind, const std::string &name, File &file, base::ErrorLog &log) = 0;
};

/** \brief Looks for files beside the tuning file, along the search paths, and where acamera is installed */
class FileSearch : public FileSource
{
public:
	explicit FileSearch(const std::filesystem::path &tuningFile = {});

	[[nodiscard]] int load(Kind kind, const std::string &name, File &file, base::ErrorLog &log) override;

	/** \return The folders along LIBCAMERA_IPA_CONFIG_PATH, and then the installed one */
	static std::vector<std::filesystem::path> tuningFolders();

	/** \return The tuning file, and those that it has been found to extend */
	const std::vector<std::filesystem::path> &tuningFiles() const { return tuningFiles_; }

private:
	std::vector<std::filesystem::path> placesFor(Kind kind, const std::string &name) const;

	std::vector<std::filesystem::path> tuningFiles_;
};

/**
 * \brief Read a file, stopping one byte past \a maxBytes so that the caller can tell that there was more
 * \return 0, or a negative errno
 */
[[nodiscard]] int readUpTo(const std::filesystem::path &file, std::size_t maxBytes, std::string &bytes,
			   base::ErrorLog &log);

} /* namespace acamera::config */
