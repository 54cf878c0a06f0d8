/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A long stream with faults, and many starts and stops
 */

#include "support/soak.h"

#include <array>
#include <future>

#include "benchmark.h"
#include "probe.h"

namespace acamera::bench {

namespace {

constexpr unsigned int kFramesPerCycle = 50;
constexpr unsigned int kFramesPerFault = 200;
constexpr uint32_t kSeed = 1;

struct Figure {
	const char *name;
	double value;
};

std::vector<Figure> figuresOf(const rig::SoakResult &soak)
{
	return { { "heap_growth_kb", soak.late.heapKilobytes - soak.early.heapKilobytes },
		 { "resident_growth_kb", soak.late.residentKilobytes - soak.early.residentKilobytes },
		 { "ipa_resident_growth_kb", soak.late.workerKilobytes - soak.early.workerKilobytes },
		 { "descriptor_growth", soak.late.descriptors - soak.early.descriptors },
		 { "good_requests", 1.0 * soak.good },
		 { "failed_requests", 1.0 * soak.failed },
		 { "cancelled_requests", 1.0 * soak.cancelled },
		 { "longest_stop_ms", soak.longestStopMs } };
}

std::vector<Probe::Row> rowsOf(const rig::SoakResult &soak)
{
	Probe::Row row;
	for (const Figure &figure : figuresOf(soak))
		row.push_back(figure.value);

	return { row };
}

const Probe kFrames("soak-frames", [](const Probe::Row &count) { return rowsOf(rig::soakFrames(count.at(0), kSeed)); });
const Probe kCycles("soak-cycles", [](const Probe::Row &count) { return rowsOf(rig::soakCycles(count.at(0), kSeed)); });

Probe::Row soak(const Probe &probe, unsigned int count, unsigned int frames, const char *driver)
{
	rig::Simulation simulation = rig::soakSimulation(frames, kFramesPerFault, kSeed);
	simulation.options.insert(simulation.options.end(), { "--driver", driver });

	return probe.run(simulation, { 1.0 * count }).at(0);
}

void report(Result &result, const std::string &prefix, const Probe::Row &row)
{
	const std::vector<Figure> figures = figuresOf({});

	for (std::size_t i = 0; i < figures.size(); i++)
		result.add(prefix + figures[i].name, row.at(i));
	result.ours = std::max(result.ours, row[0]);
}

Result measure(const Options &options)
{
	Result result{ .unit = "kB by which the application's heap grew; the peer survives none of the IPA's faults",
		       .notes = "Simulated, with the faults that acamera-sim can inject." };
	const unsigned int cycles = options.frames / kFramesPerCycle;

	std::future<Probe::Row> cycled =
		std::async(std::launch::async, [&] { return soak(kCycles, cycles, 4 * cycles, "extended"); });

	/* Simulating the extended driver's denoisers would take most of the long stream's time. */
	result.add("frames", options.frames);
	report(result, "stream_", soak(kFrames, options.frames, options.frames, "linux-7.3"));

	result.add("cycles", cycles);
	report(result, "cycles_", cycled.get());

	return result;
}

const Benchmark kSoak(
	"soak", "memory and descriptors over --frames frames with random controls and faults, and a cycle for every 50",
	measure);

} /* namespace */

} /* namespace acamera::bench */
