/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Text as editors save it, brought to one form
 */

#pragma once

#include <string>
#include <string_view>

namespace acamera::config {

inline constexpr std::string_view kReplacementCharacter = "\xef\xbf\xbd";

/**
 * \brief Convert UTF-8 or UTF-16, with any byte-order mark and line ends, to UTF-8 with line feeds
 *
 * A byte of a legacy code page cannot be guessed and becomes
 * the replacement character, which does no harm in a comment.
 */
std::string toUtf8(std::string_view bytes);

} /* namespace acamera::config */
