/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Writing a file whole or not at all
 */

#include "picture/whole_file.h"

#include <cerrno>
#include <cstring>
#include <unistd.h>

namespace acamera::picture {

bool writeWhole(const std::filesystem::path &file, const std::function<bool(std::FILE *)> &write, std::string &error)
{
	/* Renaming over a device or a pipe would replace it. */
	std::error_code ignored;
	const bool inPlace = std::filesystem::is_other(file, ignored);
	const std::string draft = file.string() + (inPlace ? "" : ".part" + std::to_string(getpid()));

	if (std::FILE *stream = std::fopen(draft.c_str(), "wbe")) {
		errno = 0;
		const bool written = write(stream);
		if (!std::fclose(stream) && written && (inPlace || !std::rename(draft.c_str(), file.c_str())))
			return true;
	}

	error = file.string() + ": " + std::strerror(errno ? errno : EIO);
	if (!inPlace)
		unlink(draft.c_str());

	return false;
}

bool writeWhole(const std::filesystem::path &file, std::string_view bytes, std::string &error)
{
	const auto write = [&](std::FILE *stream) { return std::fwrite(bytes.data(), 1, bytes.size(), stream) == bytes.size(); };

	return writeWhole(file, write, error);
}

} /* namespace acamera::picture */
