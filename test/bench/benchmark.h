/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What a benchmark takes and gives
 */

#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "imageio/plot.h"

namespace acamera::bench {

using plot::Plot;
using plot::writePlots;

struct Options {
	std::filesystem::path data;
	std::filesystem::path tuning;
	std::string sensor; /* For those that can try only one. */
	unsigned int frames = 0; /* For the soak. */
	std::filesystem::path plot; /* An SVG file to write, if not empty. */
};

struct Result {
	void add(std::string name, double value) { details.emplace_back(std::move(name), value); }

	double ours = 0.0;
	std::optional<double> peer; /* None where the peer lacks the feature. */
	std::string unit;
	/* Named in snake case, with the unit last. */
	std::vector<std::pair<std::string, double>> details{};
};

/* Defining one adds it to the program. It reports a failure by throwing std::runtime_error. */
struct Benchmark {
	using Function = Result (*)(const Options &options);

	Benchmark(const char *benchmarkName, const char *whatItMeasures, Function function);
	static std::vector<const Benchmark *> &all();

	const char *name;
	const char *summary;
	Function run;
};

/* In order of name. A folder with none is a failure. */
std::vector<std::filesystem::path> picturesIn(const std::filesystem::path &folder);

double mean(const std::vector<double> &values);
/* By the nearest rank, with `share` from 0 to 1. */
double quantile(std::vector<double> values, double share);

} /* namespace acamera::bench */
