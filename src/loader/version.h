/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Tell whether a libcamera is the one that we were built for
 */

#pragma once

#include <cstdio>
#include <cstring>
#include <string>

#include "loader/built_for.h"

namespace acamera::loader {

/* CameraManager::version_, which every release has. */
inline constexpr char kVersionSymbol[] = "_ZN9libcamera13CameraManager8version_B5cxx11E";

/*
 * A handler uses libcamera's internal classes, which change between releases that share
 * a soname. So nothing but the very same version will do. Says why, if it is another.
 */
inline bool acceptLibcamera(const std::string *version, const char *library)
{
	if (version && !std::strcmp(version->c_str(), kBuiltForVersion))
		return true;

	std::fprintf(stderr, "acamera: %s is libcamera %s, and acamera works only with libcamera %s\n", library,
		     version ? version->c_str() : "of an unknown version", kBuiltForVersion);
	return false;
}

} /* namespace acamera::loader */
