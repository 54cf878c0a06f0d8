/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The subcommands of acamera-tune
 */

#pragma once

#include <CLI/CLI.hpp>

namespace acamera::tune {

/* Each adds a subcommand, which throws an Error if it fails. */
void addTrainAwb(CLI::App &app);

} /* namespace acamera::tune */
