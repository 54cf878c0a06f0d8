/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Record all that passes to and from a camera's IPA
 */

#pragma once

#include <memory>

#include <libcamera/base/unique_fd.h>

#include "ipc/wire.h"
#include "pipeline/common.h"

namespace libcamera::acamera {

class Recorder
{
public:
	/* Null unless ACAMERA_RECORD names a folder that can be written. */
	static std::unique_ptr<Recorder> fromEnvironment(const std::string &model);

	void add(const ipc::Message &message);

private:
	bool write(std::string_view bytes);

	std::string path_;
	UniqueFD file_;
};

/* MODEL-PID-N, which differs for each call. */
std::string uniqueName(const std::string &model);

} /* namespace libcamera::acamera */
