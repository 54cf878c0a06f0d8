/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The part of a benchmark that runs inside a simulation
 */

#pragma once

#include <array>
#include <string>
#include <vector>

#include "support/simulation.h"

#include "benchmark.h"

namespace acamera::bench {

/** \brief Whose pipeline handler and IPA drive the simulated camera */
enum class Stack : uint8_t {
	Ours,
	Peer, /**< libcamera's own, for the Mali-C55 */
};

inline constexpr std::array kStacks{ Stack::Ours, Stack::Peer };

/** \brief "ours" or "peer", as in the keys of a result */
std::string keyOf(Stack stack);
/** \brief The name of a stack in a plot */
std::string labelOf(Stack stack);

/** \brief The simulated IMX415 looking at \a scene. --tuning applies to our stack alone. */
rig::Simulation simulationOf(Stack stack, const std::string &scene, const Options &options);

/** \brief A function that runs as an application of the simulated camera */
class Probe
{
public:
	using Row = std::vector<double>;
	using Function = std::vector<Row> (*)(const Row &arguments);

	static constexpr char kFlag[] = "--probe";

	Probe(const char *name, Function function);

	/**
	 * \brief Start this program again under acamera-sim, call the function there, and return its rows
	 *
	 * Throws if the run fails, gives no rows or gives a value that is not finite. A key that the simulator's
	 * record lacks reads as NaN, which would otherwise pass every comparison with a tolerance.
	 */
	std::vector<Row> run(const rig::Simulation &simulation, const Row &arguments = {}) const;
	/** \brief The other end of run(). \a words are those after the flag. */
	static void serve(const std::vector<std::string> &words);

private:
	const char *name_;
};

} /* namespace acamera::bench */
