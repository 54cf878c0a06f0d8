/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The command that runs with the virtual camera
 */

#pragma once

#include <csignal>
#include <optional>
#include <string>
#include <vector>

#include "hardware/unique_fd.h"

namespace acamera::sim {

class Command
{
public:
	/* Blocks the signals that it passes on, so it must be made before any thread. */
	Command();

	/* Returns 0 or a negative error code. */
	int start(std::vector<std::string> arguments);

	/* Readable when a signal has come. */
	int fd() const { return signals_.get(); }
	/* Returns the exit status, as a shell gives it, once the command has ended. */
	std::optional<int> handleSignals();

private:
	sigset_t originalMask_;
	UniqueFd signals_;
	pid_t process_ = 0;
};

/* Sets the environment for the command. Throws std::runtime_error if the library is missing. */
void preloadLibrary(const std::string &runFolder);

} /* namespace acamera::sim */
