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
void addCalibrate(CLI::App &app);
void addCheck(CLI::App &app);
void addImport(CLI::App &app);
void addProbeSensor(CLI::App &app);
void addSchema(CLI::App &app);
void addShow(CLI::App &app);
void addTrainAwb(CLI::App &app);

} /* namespace acamera::tune */
