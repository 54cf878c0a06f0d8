/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * acamera-bench: measure acamera and a peer in the same run
 */

#include <iomanip>
#include <iostream>

#include <CLI/CLI.hpp>

#include "base/json.h"

#include "benchmark.h"
#include "probe.h"

namespace {

using namespace acamera::bench;

void printJson(const Result &result)
{
	acamera::base::JsonWriter json;
	json.beginObject().member("unit", result.unit).member("ours", result.ours).member("peer", result.peer);
	for (const auto &[name, value] : result.details)
		json.member(name, value);
	json.member("notes", result.notes).endObject();

	std::cout << json.text() << '\n';
}

void printTable(const Result &result)
{
	std::cout << std::setprecision(4);
	for (const auto &[name, value] : result.details)
		std::cout << std::left << std::setw(52) << name << ' ' << value << '\n';

	std::cout << "\nours: " << result.ours << ' ' << result.unit << '\n';
	if (result.peer)
		std::cout << "peer: " << *result.peer << ' ' << result.unit << '\n';
	std::cout << '\n' << result.notes << '\n';
}

} /* namespace */

int main(int argc, char **argv)
try {
	if (argc > 1 && argv[1] == std::string(Probe::kFlag)) {
		Probe::serve({ argv + 2, argv + argc });
		return 0;
	}

	std::map<std::string, const Benchmark *> benchmarks;
	std::vector<std::string> names;
	std::string list = "Benchmarks:";

	for (const Benchmark *benchmark : Benchmark::all()) {
		benchmarks[benchmark->name] = benchmark;
		names.emplace_back(benchmark->name);
		list.append("\n  ").append(benchmark->name).append(": ").append(benchmark->summary);
	}

	std::string name;
	Options options;
	bool json = false;

	CLI::App app("Measure acamera and a peer in the same run, on the virtual camera.", "acamera-bench");
	app.add_option("NAME", name, "The benchmark")->required()->check(CLI::IsMember(names));
	app.add_flag("--json", json, "Print one line of JSON");
	app.add_option("--data", options.data, "A folder of real data, for those that use one")
		->check(CLI::ExistingDirectory);
	app.add_option("--tuning", options.tuning, "A tuning file to use instead of the sensor's")
		->check(CLI::ExistingFile);
	app.add_option("--sensor", options.sensor, "The one simulated sensor that the picture benchmark is to try");
	app.add_option("--frames", options.frames, "The length of the soak")
		->check(CLI::Range(1000, 1000000))
		->capture_default_str();
	const CLI::Option *plotOption =
		app.add_option("--plot", options.plot, "Write plots to this SVG file (default: NAME.svg)")
			->expected(0, 1);
	app.set_version_flag("--version", "acamera-bench " ACAMERA_VERSION);
	app.footer(list);
	CLI11_PARSE(app, argc, argv);

	if (plotOption->count() && options.plot.empty())
		options.plot = name + ".svg";

	const Result result = benchmarks.at(name)->run(options);

	if (json)
		printJson(result);
	else
		printTable(result);

	return 0;
} catch (const std::exception &exception) {
	std::cerr << "acamera-bench: " << exception.what() << '\n';
	return 1;
}
