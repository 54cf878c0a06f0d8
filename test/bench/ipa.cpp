/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What the IPA costs
 */

#include <fstream>
#include <stdexcept>
#include <utility>

#include "support/client.h"
#include "support/soak.h"

#include "benchmark.h"
#include "probe.h"

namespace acamera::bench {

namespace {

constexpr unsigned int kFrames = 600;
constexpr unsigned int kWarmUpFrames = 10;

/* Light, colour and distance keep changing, so that no algorithm rests. */
std::string busyScene()
{
	std::string scene = "chart: colorchecker\nflicker: 100\nevents:\n";

	for (unsigned int step = 1; step < kFrames / 60; step++)
		scene += "  - {frame: " + std::to_string(step * 60) + ", ramp: 20, " +
			 (step % 2 ? "lux: 30, illuminant: 3000, distance: 0.2}\n"
				   : "lux: 2000, illuminant: 7000, distance: 3}\n");

	return scene;
}

std::filesystem::path findWorker()
{
	if (const std::optional<pid_t> worker = rig::findWorker())
		return "/proc/" + std::to_string(*worker);

	throw std::runtime_error("the IPA has no process of its own");
}

double cpuMilliseconds(const std::filesystem::path &process)
{
	double nanoseconds = 0.0;
	if (!(std::ifstream(process / "schedstat") >> nanoseconds))
		throw std::runtime_error(process.string() + "/schedstat: cannot be read");

	return nanoseconds / 1e6;
}

double peakResidentMegabytes(const std::filesystem::path &process)
{
	std::ifstream status(process / "status");
	std::string word;
	while (status >> word && word != "VmHWM:") {
	}

	status >> word;
	return std::stod(word) * 1024 / 1e6;
}

/* Where libcamera runs a signed IPA, such as its own. */
std::filesystem::path findIpaThread()
{
	for (const auto &task : std::filesystem::directory_iterator("/proc/self/task")) {
		if (rig::readAll(task.path() / "comm").starts_with("IPAProxy"))
			return task.path();
	}

	throw std::runtime_error("the IPA has no thread of its own");
}

/* A row for each frame: the CPU time since the last, and the peak memory. */
std::vector<Probe::Row> watch(std::filesystem::path (*findTask)())
{
	rig::Client client;
	client.configure(libcamera::formats::RGB565, { 640, 480 });

	std::vector<Probe::Row> rows;
	std::filesystem::path task;
	double before = 0.0;

	client.run({ .frames = kFrames, .eachShot = [&](const rig::Shot &, const libcamera::Request &) {
			    if (task.empty())
				    task = findTask();

			    const double now = cpuMilliseconds(task);
			    rows.push_back({ now - std::exchange(before, now), peakResidentMegabytes(task) });
		    } });

	return rows;
}

const Probe kProcessCost("process-cost", [](const Probe::Row &) {
	setenv("LIBCAMERA_IPA_FORCE_ISOLATION", "1", 1);
	return watch(findWorker);
});

const Probe kThreadCost("thread-cost", [](const Probe::Row &) { return watch(findIpaThread); });

/* Our IPA never runs in a thread, so it logs what that would have cost. */
const Probe kLoggedCost("logged-cost", [](const Probe::Row &) {
	const rig::TemporaryFolder folder;
	setenv("LIBCAMERA_LOG_LEVELS", "IPAAcameraCost:DEBUG", 1);
	if (!freopen((folder.path() / "log").c_str(), "w", stderr))
		throw std::runtime_error("cannot capture the IPA's log");

	watch(findWorker);

	std::vector<Probe::Row> rows;
	std::ifstream log(folder.path() / "log");
	for (std::string word; log >> word;) {
		if (word == "ms:" && log >> word)
			rows.push_back({ std::stod(word) });
	}

	return rows;
});

std::vector<double> costsOf(const std::vector<Probe::Row> &rows)
{
	std::vector<double> costs;
	for (std::size_t frame = kWarmUpFrames; frame < rows.size(); frame++)
		costs.push_back(rows[frame].at(0));

	return costs;
}

Result measure(const Options &options)
{
	Result result{ .peer = {}, .unit = "ms of the algorithms' CPU time a frame, 99th percentile" };

	for (const bool peer : { false, true }) {
		const rig::Simulation simulation{ .sensor = "imx415",
						  .scene = busyScene(),
						  .tuning = peer ? "" : rig::readAll(options.tuning),
						  .peer = peer };
		const std::string who = peer ? "peer" : "ours";

		const std::vector<double> algorithms = costsOf((peer ? kThreadCost : kLoggedCost).run(simulation));
		(peer ? result.peer.emplace() : result.ours) = quantile(algorithms, 0.99);
		result.add(who + "_algorithms_median_ms", quantile(algorithms, 0.5));

		const std::vector<Probe::Row> process = kProcessCost.run(simulation);
		result.add(who + "_isolated_process_median_ms", quantile(costsOf(process), 0.5));
		result.add(who + "_isolated_process_resident_mb", process.back().at(1));
	}

	return result;
}

const Benchmark kIpa("ipa", "CPU time and memory of the IPA, against libcamera's mali-c55 IPA", measure);

} /* namespace */

} /* namespace acamera::bench */
