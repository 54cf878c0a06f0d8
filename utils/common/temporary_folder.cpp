/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A folder that lasts as long as an object
 */

#include "common/temporary_folder.h"

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <sstream>

#include "base/error.h"

namespace acamera::tools {

TemporaryFolder::TemporaryFolder()
{
	std::string name = std::filesystem::temp_directory_path() / "acamera-XXXXXX";
	if (!mkdtemp(name.data()))
		throw base::Error(name, std::strerror(errno));

	path_ = name;
}

TemporaryFolder::~TemporaryFolder()
{
	std::error_code ignored;
	std::filesystem::remove_all(path_, ignored);
}

std::filesystem::path TemporaryFolder::write(std::string_view name, std::string_view bytes) const
{
	std::filesystem::path file = path_ / name;
	if (!(std::ofstream(file, std::ios::binary) << bytes << std::flush))
		throw base::Error(file, "cannot be written");

	return file;
}

std::string TemporaryFolder::read(std::string_view name) const
{
	std::ostringstream bytes;
	bytes << std::ifstream(path_ / name, std::ios::binary).rdbuf();

	return bytes.str();
}

} /* namespace acamera::tools */
