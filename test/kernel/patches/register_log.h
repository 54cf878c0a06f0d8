/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The ISP's registers, as a test in the guest can see them
 */

#pragma once

#include <array>
#include <vector>

#include "config_space.h"

namespace acamera::test {

/* Reads the folder that `utils/kernel/run --registers` writes, which ACAMERA_TEST_REGISTERS names. */
class RegisterLog
{
public:
	RegisterLog();

	/* What the first frames since construction ran with. Throws unless they took the two spaces in turn. */
	std::vector<kernel::ConfigSpace> frames(unsigned int count) const;

private:
	unsigned int first_;
};

/* Ping and pong, as they are now. */
std::array<kernel::ConfigSpace, 2> bothSpaces();

} /* namespace acamera::test */
