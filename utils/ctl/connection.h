/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Reach a running camera
 */

#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "ipc/channel.h"

namespace acamera::ctl {

namespace ipc = libcamera::ipa::acamera;

/** The names of the cameras that are listening. */
std::vector<std::string> listCameras();

/** One command to a camera, and what comes back. Failures throw base::Error. */
class Connection
{
public:
	/** `camera` is the beginning of a name, and must fit only one. */
	Connection(const std::string &camera, const std::vector<std::string> &command);

	/** Nothing once the camera has closed, or SIGINT or SIGTERM has come. An Answer that failed is thrown. */
	std::optional<ipc::Message> next();
	/** The text of the next message, which must be an Answer. */
	std::string answer();

private:
	ipc::Channel channel_;
};

} /* namespace acamera::ctl */
