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
#include <string_view>
#include <utility>
#include <vector>

#include "imageio/plot.h"

namespace acamera::bench {

using plot::Plot;
using plot::writePlots;

/** \brief The command line, as a benchmark sees it */
struct Options {
	std::filesystem::path data{};
	std::filesystem::path tuning{};
	std::string sensor{}; /**< For the picture benchmark. Empty for all sensors. */
	unsigned int frames = 100000; /**< The length of the soak */
	std::filesystem::path plot{}; /**< An SVG file to write, if not empty */
};

/** \brief The figures of one benchmark */
struct Result {
	struct Detail {
		std::string name; /**< In snake case, with the unit last */
		double value;
	};

	void add(std::string name, double value) { details.push_back({ std::move(name), value }); }

	double ours = 0.0;
	std::optional<double> peer{}; /**< None where the peer lacks the feature */
	std::string unit;
	std::string notes{}; /**< What the figures rest on */
	std::vector<Detail> details{};
};

/** \brief Defining one adds it to the program. Its function reports a failure by throwing. */
struct Benchmark {
	using Function = Result (*)(const Options &options);

	Benchmark(const char *benchmarkName, const char *whatItMeasures, Function function);
	static std::vector<const Benchmark *> &all();

	const char *name;
	const char *summary;
	Function run;
};

/** \brief Something to point the simulated camera at */
struct Subject {
	std::string name;
	std::string scene; /**< The text of a scene file */
};

/** \brief The ColorChecker, and then the demo's photograph if it is installed */
const std::vector<Subject> &subjects();

/** \brief The words with underscores between them */
std::string joinKey(std::initializer_list<std::string_view> words);

/** \brief The pictures in a folder, in order of name. Throws if there are none. */
std::vector<std::filesystem::path> picturesIn(const std::filesystem::path &folder);

/** \brief Throws if there are no values */
double mean(const std::vector<double> &values);
/** \brief The value of the nearest rank, with \a share from 0 to 1. Throws if there are no values. */
double quantile(std::vector<double> values, double share);

} /* namespace acamera::bench */
