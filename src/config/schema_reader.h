/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Fill a structure from a file, as its schema directs
 */

#pragma once

#include <filesystem>
#include <string>

#include "config/schema.h"

namespace acamera::config {

/* On failure `error` reads "FILE:LINE: path.to.key: cause", and the structure is of no use. */
bool readDocument(const Document &document, const Schema::Body &define, std::string &error);
bool readFile(const std::filesystem::path &file, const Schema::Body &define, std::string &error);

} /* namespace acamera::config */
