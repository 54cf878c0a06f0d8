/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A folder that lasts as long as an object
 */

#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace acamera::tools {

/** \brief A private folder that is removed with all that it holds. A failure throws base::Error. */
class TemporaryFolder
{
public:
	TemporaryFolder();
	~TemporaryFolder();

	TemporaryFolder(const TemporaryFolder &) = delete;
	TemporaryFolder &operator=(const TemporaryFolder &) = delete;

	const std::filesystem::path &path() const { return path_; }

	/** \return The path of the file that was written */
	std::filesystem::path write(std::string_view name, std::string_view bytes) const;
	/** \return The contents of a file, or nothing if there is no such file */
	std::string read(std::string_view name) const;

private:
	std::filesystem::path path_;
};

} /* namespace acamera::tools */
