/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Descriptors of a buffer, which tell when their holder has let go
 */

#pragma once

#include "hardware/unique_fd.h"

namespace acamera::sim {

/* Opens the same memory anew, with its own access mode. Invalid if that cannot be done. */
UniqueFd lend(int fd, int access);
/* Whether any loan of this memory is still open or mapped, in any process. `fd` must not be one. */
bool isLent(int fd);

} /* namespace acamera::sim */
