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

/**
 * \brief Fill the structure that \a define visits from a document
 * \return 0, or a negative errno, in which case the structure is partly filled and of no use
 *
 * The log line reads "FILE:LINE: path.to.key: cause". A log that already holds a
 * failure stops the reading, and that failure is returned.
 */
[[nodiscard]] int readDocument(const Document &document, const Schema::Body &define, base::ErrorLog &log);
/** \brief Load a file, and then do as readDocument() */
[[nodiscard]] int readFile(const std::filesystem::path &file, const Schema::Body &define, base::ErrorLog &log);

} /* namespace acamera::config */
