/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * How acamera-tune reports a failure
 */

#pragma once

#include <filesystem>
#include <stdexcept>
#include <string>

namespace acamera::tune {

/* It reads "FILE: cause", or "FILE:LINE: cause". */
struct Error : std::runtime_error {
	using std::runtime_error::runtime_error;

	Error(const std::filesystem::path &file, const std::string &cause)
		: std::runtime_error(file.string() + ": " + cause)
	{
	}

	Error(const std::filesystem::path &file, unsigned int line, const std::string &cause)
		: Error(file.string() + ":" + std::to_string(line), cause)
	{
	}
};

} /* namespace acamera::tune */
