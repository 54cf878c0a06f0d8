/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Bring a tuning that was worked out within what a file may hold
 */

#pragma once

#include <string>
#include <vector>

#include "config/schema.h"

namespace acamera::tune {

struct ClampResult {
	std::vector<std::string> messages; /* A message for each key. */
	std::string brokenRule; /* The first; empty if the result is valid. */
};

/** Clamps every number to its key's range, and rounds it to five digits. */
ClampResult clampToSchema(const config::Schema::Body &define);

} /* namespace acamera::tune */
