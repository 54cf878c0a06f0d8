/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * acamera-sim's command line
 */

#pragma once

#include <string>
#include <variant>
#include <vector>

#include "drivers/board.h"

namespace acamera::sim {

struct Options {
	BoardSetup board;
	bool fastClock = false;
	std::string truthFile;
	std::vector<std::string> command;
};

/* Or, after help or an error has been printed, the status to exit with. */
std::variant<Options, int> parseOptions(int argc, char **argv);

} /* namespace acamera::sim */
