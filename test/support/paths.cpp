/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Where the source tree and the build are
 */

#include "support/paths.h"

namespace acamera::test {

std::string sourcePath(const std::string &relative)
{
	return SOURCE_DIR "/" + relative;
}

std::string buildPath(const std::string &relative)
{
	return BUILD_DIR "/" + relative;
}

} /* namespace acamera::test */
