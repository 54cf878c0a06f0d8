/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Writing a file whole or not at all
 */

#include "base/whole_file.h"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <unistd.h>

namespace acamera::base {

bool mayWrite(const std::filesystem::path &file, const std::vector<std::filesystem::path> &inputs, std::string &error)
{
	namespace fs = std::filesystem;

	std::error_code ignored;
	const char *cause = nullptr;

	if (std::ranges::any_of(inputs, [&](const fs::path &input) { return fs::equivalent(file, input, ignored); }))
		cause = "is also an input, and is left as it is";
	else if (fs::is_directory(file, ignored))
		cause = std::strerror(EISDIR);
	else if (!fs::is_other(file, ignored) && access(fs::absolute(file, ignored).parent_path().c_str(), W_OK))
		cause = std::strerror(errno);

	if (cause)
		error = file.string() + ": " + cause;

	return !cause;
}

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
	const auto write = [&](std::FILE *stream) {
		return std::fwrite(bytes.data(), 1, bytes.size(), stream) == bytes.size();
	};

	return writeWhole(file, write, error);
}

} /* namespace acamera::base */
