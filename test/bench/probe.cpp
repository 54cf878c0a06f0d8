/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The part of a benchmark that runs inside a simulation
 */

#include "probe.h"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <iostream>
#include <map>
#include <sstream>
#include <stdexcept>

namespace acamera::bench {

namespace {

std::map<std::string, Probe::Function> &functions()
{
	static std::map<std::string, Probe::Function> all;
	return all;
}

std::string toLine(const Probe::Row &row)
{
	std::ostringstream line;
	for (double value : row)
		line << std::setprecision(17) << value << ' ';

	return line.str();
}

Probe::Row fromLine(const std::string &line)
{
	Probe::Row row;
	std::istringstream words(line);
	for (std::string word; words >> word;)
		row.push_back(std::stod(word));

	return row;
}

} /* namespace */

std::string keyOf(Stack stack)
{
	return stack == Stack::Ours ? "ours" : "peer";
}

std::string labelOf(Stack stack)
{
	return stack == Stack::Ours ? "acamera" : "libcamera mali-c55";
}

rig::Simulation simulationOf(Stack stack, const std::string &scene, const Options &options)
{
	return { .sensor = "imx415",
		 .scene = scene,
		 .tuning = stack == Stack::Ours ? rig::readAll(options.tuning) : "",
		 .peer = stack == Stack::Peer };
}

Probe::Probe(const char *name, Function function) : name_(name)
{
	functions()[name] = function;
}

std::vector<Probe::Row> Probe::run(const rig::Simulation &simulation, const Row &arguments) const
{
	const rig::Outcome outcome =
		simulation.run({ std::filesystem::read_symlink("/proc/self/exe"), kFlag, name_, toLine(arguments) });
	const std::string what = std::string("the simulated run of ") + name_;
	if (outcome.status)
		throw std::runtime_error(what + " failed:\n" + outcome.errors);

	std::vector<Row> rows;
	std::istringstream lines(outcome.output);
	for (std::string line; std::getline(lines, line);) {
		const Row &row = rows.emplace_back(fromLine(line));
		if (!std::ranges::all_of(row, [](double value) { return std::isfinite(value); }))
			throw std::runtime_error(what + " lacks a value in row " + std::to_string(rows.size()));
	}

	if (rows.empty())
		throw std::runtime_error(what + " measured nothing");

	return rows;
}

void Probe::serve(const std::vector<std::string> &words)
{
	for (const Row &row : functions().at(words.at(0))(fromLine(words.at(1))))
		std::cout << toLine(row) << '\n';
}

} /* namespace acamera::bench */
