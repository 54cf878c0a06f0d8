/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The CPU time and memory that the handler and the IPA cost
 */

#include <fstream>
#include <stdexcept>
#include <unistd.h>
#include <utility>

#include "support/client.h"
#include "support/soak.h"

#include "benchmark.h"
#include "probe.h"

namespace acamera::bench {

namespace {

namespace fs = std::filesystem;

constexpr unsigned int kFrames = 600;
constexpr unsigned int kWarmUpFrames = 10;

/* The times are CPU time since the frame before. */
enum Column : uint8_t {
	IpaMs,
	HandlerMs,
	TotalMs,
	IpaPeakMegabytes,
};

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

double threadMilliseconds(const fs::path &thread)
{
	double nanoseconds = 0.0;
	if (!(std::ifstream(thread / "schedstat") >> nanoseconds))
		throw std::runtime_error(thread.string() + "/schedstat: cannot be read");

	return nanoseconds / 1e6;
}

double peakResidentMegabytes(const fs::path &process)
{
	std::ifstream status(process / "status");
	for (std::string word; status >> word;) {
		if (word == "VmHWM:" && status >> word)
			return std::stod(word) * 1024 / 1e6;
	}

	throw std::runtime_error(process.string() + "/status: has no peak memory");
}

/* Where the kernel accounts for a stack's work. It is the same for both stacks, and needs no help from either. */
class Accounts
{
public:
	struct Times {
		double ipaMs = 0.0;
		double handlerMs = 0.0;
	};

	Accounts()
	{
		if (const std::optional<pid_t> worker = rig::findWorker())
			ipaProcess_ = "/proc/" + std::to_string(*worker);
	}

	bool isolated() const { return !ipaProcess_.empty(); }
	fs::path ipaProcess() const { return isolated() ? ipaProcess_ : "/proc/self"; }

	/* The main thread is the application's. Every other is the handler's, unless it runs a signed IPA. */
	Times read() const
	{
		Times times;

		for (const fs::path &thread : fs::directory_iterator("/proc/self/task")) {
			if (thread.filename() == std::to_string(getpid()))
				continue;

			const bool runsIpa = !isolated() && rig::readAll(thread / "comm").starts_with("IPAProxy");
			(runsIpa ? times.ipaMs : times.handlerMs) += threadMilliseconds(thread);
		}

		if (isolated()) {
			for (const fs::path &thread : fs::directory_iterator(ipaProcess_ / "task"))
				times.ipaMs += threadMilliseconds(thread);
		}

		if (!times.ipaMs || !times.handlerMs)
			throw std::runtime_error("no CPU time is recorded for the IPA, or for the handler");

		return times;
	}

private:
	fs::path ipaProcess_;
};

enum class IpaHost : uint8_t {
	Thread,
	Process,
};

/* A row for each frame. */
std::vector<Probe::Row> stream(IpaHost host)
{
	if (host == IpaHost::Process)
		setenv("LIBCAMERA_IPA_FORCE_ISOLATION", "1", 1);

	rig::Client client;
	client.configure(libcamera::formats::RGB565, { 640, 480 });

	std::vector<Probe::Row> rows;
	std::optional<Accounts> accounts;
	Accounts::Times before;

	const auto sample = [&](const rig::Shot &, const libcamera::Request &) {
		if (!accounts && accounts.emplace().isolated() != (host == IpaHost::Process))
			throw std::runtime_error("the IPA does not run where it is to be measured");

		const Accounts::Times now = accounts->read();
		Probe::Row &row = rows.emplace_back(IpaPeakMegabytes + 1);

		row[IpaMs] = now.ipaMs - before.ipaMs;
		row[HandlerMs] = now.handlerMs - before.handlerMs;
		row[TotalMs] = row[IpaMs] + row[HandlerMs];
		row[IpaPeakMegabytes] = peakResidentMegabytes(accounts->ipaProcess());
		before = now;
	};

	client.run({ .frames = kFrames, .eachShot = sample });
	return rows;
}

const Probe kProcessCost("process-cost", [](const Probe::Row &) { return stream(IpaHost::Process); });
const Probe kThreadCost("thread-cost", [](const Probe::Row &) { return stream(IpaHost::Thread); });

/* Our IPA's own timing of its algorithms, which leaves out its IPC. Only IpaMs is filled. */
const Probe kLoggedCost("logged-cost", [](const Probe::Row &) {
	const rig::TemporaryFolder folder;
	setenv("LIBCAMERA_LOG_LEVELS", "IPAAcameraCost:DEBUG", 1);
	if (!freopen((folder.path() / "log").c_str(), "w", stderr))
		throw std::runtime_error("cannot capture the IPA's log");

	stream(IpaHost::Process);

	std::vector<Probe::Row> rows;
	std::ifstream log(folder.path() / "log");
	for (std::string word; log >> word;) {
		if (word == "ms:" && log >> word)
			rows.push_back({ std::stod(word) });
	}

	return rows;
});

std::vector<double> valuesOf(const std::vector<Probe::Row> &rows, Column column)
{
	std::vector<double> values;
	for (std::size_t frame = kWarmUpFrames; frame < rows.size(); frame++)
		values.push_back(rows[frame].at(column));

	return values;
}

/* Returns the mean of the total. */
double reportTotal(const std::string &name, const std::vector<Probe::Row> &rows, Result &result)
{
	const std::vector<double> total = valuesOf(rows, TotalMs);

	result.add(name + "_handler_mean_ms", mean(valuesOf(rows, HandlerMs)));
	result.add(name + "_ipa_mean_ms", mean(valuesOf(rows, IpaMs)));
	result.add(name + "_total_mean_ms", mean(total));
	result.add(name + "_total_99th_percentile_ms", quantile(total, 0.99));

	return mean(total);
}

void reportProcess(const std::string &name, const std::vector<Probe::Row> &rows, Result &result)
{
	result.add(name + "_isolated_process_median_ms", quantile(valuesOf(rows, IpaMs), 0.5));
	result.add(name + "_isolated_process_resident_mb", rows.back().at(IpaPeakMegabytes));
}

Result measure(const Options &options)
{
	const rig::Simulation ourCamera = simulationOf(Stack::Ours, busyScene(), options);
	const rig::Simulation peerCamera = simulationOf(Stack::Peer, busyScene(), options);

	/* Ours runs between the two that it is compared with, so that a drift in load favours neither side. */
	const std::vector<Probe::Row> logged = kLoggedCost.run(ourCamera);
	const std::vector<Probe::Row> peer = kThreadCost.run(peerCamera);
	const std::vector<Probe::Row> ours = kProcessCost.run(ourCamera);
	const std::vector<Probe::Row> isolatedPeer = kProcessCost.run(peerCamera);

	Result result{
		.ours = quantile(valuesOf(logged, IpaMs), 0.99),
		.peer = quantile(valuesOf(peer, IpaMs), 0.99),
		.unit = "ms of the algorithms' CPU time a frame, 99th percentile",
		.notes = "Simulated. 'ours' is the sections that our IPA times itself and 'peer' is a whole thread, "
			 "so they are not alike. Compare the totals, which are all the CPU time of the handler, the "
			 "IPC and the IPA; total_ratio is ours over the peer's."
	};

	result.add("ours_algorithms_median_ms", quantile(valuesOf(logged, IpaMs), 0.5));
	reportProcess("ours", ours, result);
	result.add("peer_algorithms_median_ms", quantile(valuesOf(peer, IpaMs), 0.5));
	reportProcess("peer", isolatedPeer, result);

	const double ourTotal = reportTotal("ours", ours, result);
	const double peerTotal = reportTotal("peer", peer, result);
	const double isolatedPeerTotal = reportTotal("peer_isolated", isolatedPeer, result);
	result.add("total_ratio", ourTotal / peerTotal);
	result.add("isolated_total_ratio", ourTotal / isolatedPeerTotal);

	return result;
}

const Benchmark kIpa("ipa", "CPU time and memory of the handler and the IPA, against libcamera's mali-c55", measure);

} /* namespace */

} /* namespace acamera::bench */
