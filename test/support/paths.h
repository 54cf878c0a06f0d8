/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Where the source tree and the build are
 */

#pragma once

#include <string>

namespace acamera::test {

/* Only paths.cpp is compiled with these paths, so that another clone can reuse the tests' objects. */
std::string sourcePath(const std::string &relative);
std::string buildPath(const std::string &relative);

} /* namespace acamera::test */
