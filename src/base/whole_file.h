/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Writing a file whole or not at all
 */

#pragma once

#include <cstdio>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "base/error_log.h"

namespace acamera::base {

/**
 * \brief Check that \a file can be written and is none of the \a inputs, before any work is spent on it
 * \return 0, or a negative errno
 */
[[nodiscard]] int checkWritable(const std::filesystem::path &file, const std::vector<std::filesystem::path> &inputs,
				ErrorLog &log);

/**
 * \brief Write a file under another name, and rename it when it is complete
 * \param[in] write Writes the contents, and returns whether it wrote them all
 * \return 0, or a negative errno, in which case a file that was there is unchanged
 */
[[nodiscard]] int writeWhole(const std::filesystem::path &file, const std::function<bool(std::FILE *)> &write,
			     ErrorLog &log);
[[nodiscard]] int writeWhole(const std::filesystem::path &file, std::string_view bytes, ErrorLog &log);

} /* namespace acamera::base */
