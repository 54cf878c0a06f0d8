/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * acamera-tune
 */

#include <iostream>

#include "tune/commands.h"

int main(int argc, char **argv)
try {
	using namespace acamera::tune;

	CLI::App app("Make, check and look at acamera's tuning files.", "acamera-tune");
	app.set_version_flag("--version", "acamera-tune " ACAMERA_VERSION);
	app.require_subcommand(1);

	for (const auto add : { addImport, addCheck, addShow, addCalibrate, addTrainAwb, addProbeSensor, addSchema })
		add(app);

	CLI11_PARSE(app, argc, argv);
	return 0;
} catch (const std::exception &exception) {
	std::cerr << "acamera-tune: " << exception.what() << '\n';
	return 1;
}
