/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A page of plots of a tuning
 */

#pragma once

#include <string>

#include "ipa/core/tuning.h"

namespace acamera::tune {

/** It needs no other file, and holds no script. `source` is the file's bytes, for its opening comment. */
std::string reportPage(const core::Tuning &tuning, const std::string &name, std::string_view source);

} /* namespace acamera::tune */
