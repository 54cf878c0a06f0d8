/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Descriptors of a buffer, which tell when their holder has let go
 */

#include "v4l2/loan.h"

#include <fcntl.h>
#include <string>
#include <sys/file.h>

/* A lock lasts as long as its open file description, which every copy and mapping keeps alive. */

namespace acamera::sim {

UniqueFd lend(int fd, int access)
{
	const std::string path = "/proc/self/fd/" + std::to_string(fd);

	UniqueFd loan(open(path.c_str(), access | O_CLOEXEC | O_NONBLOCK));
	flock(loan.get(), LOCK_SH | LOCK_NB);
	return loan;
}

bool isLent(int fd)
{
	return flock(fd, LOCK_EX | LOCK_NB) || flock(fd, LOCK_UN);
}

} /* namespace acamera::sim */
