/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A folder that lasts as long as a test
 */

#pragma once

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <stdexcept>
#include <string>
#include <string_view>

namespace acamera::test {

class ScratchFolder
{
public:
	ScratchFolder()
	{
		std::string name = std::filesystem::temp_directory_path() / "acamera-test-XXXXXX";
		if (!mkdtemp(name.data()))
			throw std::runtime_error("cannot create " + name);

		path_ = name;
	}

	~ScratchFolder()
	{
		std::error_code ignored;
		std::filesystem::remove_all(path_, ignored);
	}

	ScratchFolder(const ScratchFolder &) = delete;
	ScratchFolder &operator=(const ScratchFolder &) = delete;

	const std::filesystem::path &path() const { return path_; }

	std::filesystem::path write(std::string_view name, std::string_view bytes) const
	{
		std::ofstream(path_ / name, std::ios::binary) << bytes;
		return path_ / name;
	}

	std::string read(std::string_view name) const
	{
		std::ifstream stream(path_ / name, std::ios::binary);
		return { std::istreambuf_iterator<char>(stream), {} };
	}

private:
	std::filesystem::path path_;
};

} /* namespace acamera::test */
