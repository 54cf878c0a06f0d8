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

namespace acamera::base {

/* To be called before the work, so that none of it is wasted. On failure `error` reads "FILE: cause". */
bool mayWrite(const std::filesystem::path &file, const std::vector<std::filesystem::path> &inputs, std::string &error);

/* On failure `error` reads "FILE: cause", and a file that was there is as it was. */
bool writeWhole(const std::filesystem::path &file, const std::function<bool(std::FILE *)> &write, std::string &error);
bool writeWhole(const std::filesystem::path &file, std::string_view bytes, std::string &error);

} /* namespace acamera::base */
