/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The part of a benchmark that runs inside a simulation
 */

#pragma once

#include <string>
#include <vector>

#include "support/simulation.h"

namespace acamera::bench {

/* run() starts this program again under acamera-sim, calls the function there, and brings back its rows. */
class Probe
{
public:
	using Row = std::vector<double>;
	using Function = std::vector<Row> (*)(const Row &arguments);

	static constexpr char kFlag[] = "--probe";

	Probe(const char *name, Function function);

	std::vector<Row> run(const rig::Simulation &simulation, const Row &arguments = {}) const;
	/* The other end. `words` are those after the flag. */
	static void serve(const std::vector<std::string> &words);

private:
	const char *name_;
};

} /* namespace acamera::bench */
