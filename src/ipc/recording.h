/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The form of a recording, and where acamera-ctl's sockets are
 */

#pragma once

#include <cstdlib>
#include <filesystem>
#include <string_view>
#include <unistd.h>

#include "config/environment.h"
#include "ipc/wire.h"

namespace libcamera::ipa::acamera {

/* A recording is this line, and then framed messages. */
inline constexpr std::string_view kRecordingHeader = "acamera recording 1\n";

inline constexpr char kSocketSuffix[] = ".acamera";

/* Questions from acamera-ctl change nothing, and are left out. */
inline bool isRecorded(const Message &message)
{
	return message.kind != MessageKind::Query && message.kind != MessageKind::Answer;
}

/* ACAMERA_CTL if it is a path, and otherwise a folder of the user's own. */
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
