/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What a benchmark takes and gives
 */

#include "benchmark.h"

#include <algorithm>
#include <cmath>
#include <iostream>
#include <numeric>
#include <stdexcept>

#include "imageio/picture.h"
#include "world/scene.h"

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

const std::vector<Subject> &subjects()
{
	static const std::vector<Subject> all = [] {
		std::vector<Subject> found{ { .name = "chart", .scene = "chart: colorchecker" } };

		if (std::filesystem::exists(sim::kDemoPicture))
			found.push_back({ .name = "photograph", .scene = std::string("image: ") + sim::kDemoPicture });
		else
			std::cerr << "acamera-bench: measuring on the chart alone, so the figures will differ from the "
				     "manual's. For the photograph, install libjxl-testdata.\n";

		return found;
	}();

	return all;
}

std::string joinKey(std::initializer_list<std::string_view> words)
{
	std::string key;
	for (const std::string_view word : words)
		key.append(key.empty() ? "" : "_").append(word);

	return key;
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
	if (values.empty())
		throw std::runtime_error("nothing was measured");

	return std::accumulate(values.begin(), values.end(), 0.0) / values.size();
}

double quantile(std::vector<double> values, double share)
{
	if (values.empty())
		throw std::runtime_error("nothing was measured");

	const auto rank = values.begin() + std::lround(share * (values.size() - 1));
	std::nth_element(values.begin(), rank, values.end());

	return *rank;
}

} /* namespace acamera::bench */
