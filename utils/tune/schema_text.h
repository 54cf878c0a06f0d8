/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A schema as JSON Schema, and as a reference page
 */

#pragma once

#include <string>

#include "config/outline.h"

namespace acamera::tune {

std::string jsonSchema(const config::Outline &keys, const std::string &title);
/** A table of every key below `group`, by its path. */
std::string markdownTable(const config::Outline &group);

} /* namespace acamera::tune */
