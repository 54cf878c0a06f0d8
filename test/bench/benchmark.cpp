/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What a benchmark takes and gives
 */

#include "benchmark.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "imageio/picture.h"

namespace acamera::bench {

Benchmark::Benchmark(const char *benchmarkName, const char *whatItMeasures, Function function)
	: name(benchmarkName), summary(whatItMeasures), run(function)
{
	all().push_back(this);
}

std::vector<const Benchmark *> &Benchmark::all()
{
	static std::vector<const Benchmark *> benchmarks;
	return benchmarks;
}

std::vector<std::filesystem::path> picturesIn(const std::filesystem::path &folder)
{
	std::vector<std::filesystem::path> files;
	for (const auto &entry : std::filesystem::directory_iterator(folder)) {
		if (imageio::isPicture(entry.path()))
			files.push_back(entry.path());
	}

	if (files.empty())
		throw std::runtime_error(folder.string() + ": holds no picture");

	std::sort(files.begin(), files.end());
	return files;
}

double mean(const std::vector<double> &values)
{
	return std::accumulate(values.begin(), values.end(), 0.0) / values.size();
}

double quantile(std::vector<double> values, double share)
{
	if (values.empty())
		return NAN;

	const auto rank = values.begin() + std::lround(share * (values.size() - 1));
	std::nth_element(values.begin(), rank, values.end());

	return *rank;
}

} /* namespace acamera::bench */
