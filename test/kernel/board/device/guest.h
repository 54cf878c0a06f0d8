/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The User-Mode Linux process, and the socket to it
 */

#pragma once

#include <span>
#include <string>
#include <sys/types.h>
#include <vector>

#include "hardware/memory.h"

namespace acamera::kernel {

class Guest
{
public:
	/* What the kernel prints goes to `logFile`. Throws if it cannot be started. */
	Guest(std::vector<std::string> command, const std::string &logFile);
	/* Ends it, if it has not ended. */
	~Guest();

	/* The first thing that a guest sends. Null if it ends before that. */
	std::shared_ptr<sim::Memory> receiveMemory();

	/* Both are false once it has ended. */
	bool receive(void *data, std::size_t size);
	bool send(const void *data, std::size_t size);

private:
	sim::UniqueFd socket_;
	pid_t process_;
};

} /* namespace acamera::kernel */
