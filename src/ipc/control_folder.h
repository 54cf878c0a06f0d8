/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Where acamera-ctl's sockets are
 */

#pragma once

#include <filesystem>
#include <string>
#include <unistd.h>

#include "config/environment.h"

namespace libcamera::ipa::acamera {

inline constexpr char kSocketSuffix[] = ".acamera";

/** ACAMERA_CTL if it is a path, and otherwise a folder of the user's own. */
inline std::filesystem::path controlFolder()
{
	const char *setting = ::acamera::config::environmentValue("ACAMERA_CTL");
	const char *runtime = ::acamera::config::environmentValue("XDG_RUNTIME_DIR");

	if (setting && *setting == '/')
		return setting;

	return runtime && *runtime == '/' ? std::filesystem::path(runtime) / "acamera"
					  : std::filesystem::path("/tmp/acamera-" + std::to_string(geteuid()));
}

} /* namespace libcamera::ipa::acamera */
