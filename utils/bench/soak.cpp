/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A long stream with faults, and many starts and stops
 */

#include "rig/soak.h"

#include <array>
#include <future>

#include "benchmark.h"
#include "probe.h"

namespace acamera::bench {

namespace {

constexpr unsigned int kFramesPerCycle = 50;
constexpr unsigned int kFramesPerFault = 200;
constexpr uint32_t kSeed = 1;

std::vector<Probe::Row> rowsOf(const rig::SoakResult &result)
{
	const auto &[early, late, good, failed, cancelled, stopMs] = result;

	return { { late.heapKilobytes - early.heapKilobytes, late.residentKilobytes - early.residentKilobytes, late.workerKilobytes - early.workerKilobytes,
		   late.descriptors - early.descriptors, 1.0 * good, 1.0 * failed, 1.0 * cancelled, stopMs } };
}

const Probe kFrames("soak-frames", [](const Probe::Row &count) { return rowsOf(rig::soakFrames(count.at(0), kSeed)); });
const Probe kCycles("soak-cycles", [](const Probe::Row &count) { return rowsOf(rig::soakCycles(count.at(0), kSeed)); });

Result measure(const Options &options)
{
	constexpr std::array kNames{ "heap_growth_kb", "resident_growth_kb", "ipa_resident_growth_kb", "descriptor_growth",
				     "good_requests", "failed_requests", "cancelled_requests", "longest_stop_ms" };

	Result result{ .peer = {}, .unit = "kB by which the application's heap grew; the peer survives none of the IPA's faults" };
	const unsigned int cycles = options.frames / kFramesPerCycle;

	const auto run = [&](bool streaming) {
		rig::Simulation simulation = rig::soakSimulation(streaming ? options.frames : 4 * cycles, kFramesPerFault, kSeed);
		/* Simulating the denoisers would take most of the long stream's time. */
		simulation.options.insert(simulation.options.end(), { "--driver", streaming ? "linux-7.3" : "extended" });

		return (streaming ? kFrames : kCycles).run(simulation, { 1.0 * (streaming ? options.frames : cycles) }).at(0);
	};

	std::future<Probe::Row> cycled = std::async(std::launch::async, run, false);

	for (const bool streaming : { true, false }) {
		const Probe::Row row = streaming ? run(true) : cycled.get();
		const std::string prefix = streaming ? "stream_" : "cycles_";

		result.add(streaming ? "frames" : "cycles", streaming ? options.frames : cycles);
		for (std::size_t i = 0; i < kNames.size(); i++)
			result.add(prefix + kNames[i], row.at(i));
		result.ours = std::max(result.ours, row[0]);
	}

	return result;
}

const Benchmark kSoak("soak", "memory and descriptors over --frames frames with random controls and faults, and a cycle for every 50", measure);

} /* namespace */

} /* namespace acamera::bench */
