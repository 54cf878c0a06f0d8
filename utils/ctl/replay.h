/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Run a recording through the IPA again
 */

#pragma once

#include <string>

namespace acamera::ctl {

struct Replayed {
	unsigned int plans = 0;
	unsigned int descriptions = 0;
	unsigned int different = 0;
	std::string firstDifference;
	bool cutShort = false;
};

/* `subject` is status or stats, to print for each frame, or empty. Failures throw std::runtime_error. */
Replayed replay(const std::string &file, const std::string &subject);

} /* namespace acamera::ctl */
