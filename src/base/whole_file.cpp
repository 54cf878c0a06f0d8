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

namespace {

int fail(const std::filesystem::path &file, int error, ErrorLog &log)
{
	return log.fail(-error, file.string() + ": " + std::strerror(error));
}

} /* namespace */

int checkWritable(const std::filesystem::path &file, const std::vector<std::filesystem::path> &inputs, ErrorLog &log)
{
	namespace fs = std::filesystem;

	std::error_code ignored;

	if (std::ranges::any_of(inputs, [&](const fs::path &input) { return fs::equivalent(file, input, ignored); }))
		return log.fail(-EEXIST, file.string() + ": is also an input, and is left as it is");
	if (fs::is_directory(file, ignored))
		return fail(file, EISDIR, log);
	if (!fs::is_other(file, ignored) && access(fs::absolute(file, ignored).parent_path().c_str(), W_OK))
		return fail(file, errno, log);

	return 0;
}

int writeWhole(const std::filesystem::path &file, const std::function<bool(std::FILE *)> &write, ErrorLog &log)
{
	/* Renaming over a device or a pipe would replace it. */
	std::error_code ignored;
	const bool inPlace = std::filesystem::is_other(file, ignored);
	const std::string draft = file.string() + (inPlace ? "" : ".part" + std::to_string(getpid()));

	if (std::FILE *stream = std::fopen(draft.c_str(), "wbe")) {
		errno = 0;
		const bool written = write(stream);
		if (!std::fclose(stream) && written && (inPlace || !std::rename(draft.c_str(), file.c_str())))
			return 0;
	}

	const int error = errno ? errno : EIO;
	if (!inPlace)
		unlink(draft.c_str());

	return fail(file, error, log);
}

int writeWhole(const std::filesystem::path &file, std::string_view bytes, ErrorLog &log)
{
	const auto write = [&](std::FILE *stream) {
		return std::fwrite(bytes.data(), 1, bytes.size(), stream) == bytes.size();
	};

	return writeWhole(file, write, log);
}

} /* namespace acamera::base */
