/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The command's standard streams and exit status
 */

#include "console.h"

#include <algorithm>
#include <cstdio>
#include <system_error>
#include <unistd.h>

namespace acamera::kernel {

/* The whole guest waits with it. An input that cannot be read has ended. */
std::size_t Console::read(uint32_t, std::span<uint8_t> bytes)
{
	return std::max<ssize_t>(TEMP_FAILURE_RETRY(::read(STDIN_FILENO, bytes.data(), bytes.size())), 0);
}

void Console::write(uint32_t offset, std::span<const uint8_t> bytes)
{
	if (offset == BOARD_CONSOLE_EXIT) {
		exitStatus_ = std::stoi(std::string(bytes.begin(), bytes.end()));
		return;
	}

	FILE *stream = offset == BOARD_CONSOLE_STDOUT ? stdout : stderr;
	if (std::fwrite(bytes.data(), 1, bytes.size(), stream) != bytes.size() || std::fflush(stream))
		throw std::system_error(errno, std::generic_category(), "the command's output");
}

} /* namespace acamera::kernel */
