/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The benchmark of the ISP's speed
 */

#include <chrono>
#include <ctime>
#include <malloc.h>

#include "support/client.h"

#include "benchmark.h"
#include "offline_pipeline.h"
#include "probe.h"
#include "rendering.h"
#include "soft_isp.h"

namespace acamera::bench {

namespace {

constexpr base::Size kFullHd{ 1920, 1080 };
constexpr unsigned int kRounds = 60;

class Timings
{
public:
	template<typename Work> void time(const Work &work)
	{
		const auto began = std::chrono::steady_clock::now();
		const std::clock_t cpuBegan = std::clock();

		work();

		cpuMs_.push_back(1e3 * (std::clock() - cpuBegan) / CLOCKS_PER_SEC);
		wallMs_.push_back(
			std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - began).count());
	}

	/* Both are medians, and the CPU time is summed over the threads. */
	double wallMs() const { return quantile(wallMs_, 0.5); }
	double cpuMs() const { return quantile(cpuMs_, 0.5); }

	void addTo(Result &result, const std::string &name) const
	{
		result.add(name + "_wall_ms", wallMs());
		result.add(name + "_cpu_ms", cpuMs());
	}

private:
	std::vector<double> wallMs_;
	std::vector<double> cpuMs_;
};

class Job
{
public:
	/* The source is repeated to fill the size. */
	Job(const softisp::RawView &source, base::Size size, const c55::IspSettings &settings,
	    softisp::DemosaicMethod demosaic = {})
		: settings_(settings), pixels_(std::size_t{ size.width } * size.height),
		  processor_(SoftIsp::kThreads, demosaic)
	{
		samples_.reserve(pixels_.size());
		for (std::size_t i = 0; i < pixels_.size(); i++)
			samples_.push_back(source.samples[i / size.width % source.size.height * source.samplesPerRow +
							  i % size.width % source.size.width]);

		raw = { samples_.data(), size.width, size, source.bitDepth, source.order };
		settings_.extension.focus.roi_x[1] = size.width - 1;
		settings_.extension.focus.roi_y[1] = size.height - 1;
	}

	void process()
	{
		const softisp::Output output{ .format = softisp::OutputFormat::XBGR32,
					      .crop = { 0, 0, raw.size.width, raw.size.height },
					      .size = raw.size,
					      .planes = { { { reinterpret_cast<uint8_t *>(pixels_.data()),
							      raw.size.width * sizeof(uint32_t) } } } };
		bench::process(processor_, raw, settings_, { output });
	}

	softisp::RawView raw;

private:
	c55::IspSettings settings_;
	std::vector<uint16_t> samples_;
	std::vector<uint32_t> pixels_;
	softisp::Processor processor_;
};

/* What Linux 7.3 can set: shading, the matrix, gamma and all statistics, but no denoising or sharpening. */
c55::IspSettings withMainlineBlocks(c55::IspSettings settings)
{
	settings.extension = {};

	return settings;
}

/* The peer's statistics are a histogram and colour sums, of part of every fourth frame. Ours are of every frame. */
c55::IspSettings withPeerStages(c55::IspSettings settings)
{
	settings.extension = {};
	settings.extension.defect.enabled = false;
	settings.extension.focus.enabled = false;
	settings.extension.fiveBin.enabled = false;
	settings.mesh.enabled = false;
	settings.aeHistogram.skipY = 2;

	return settings;
}

c55::IspSettings withEveryBlock(OfflinePipeline &pipeline)
{
	pipeline.controls().tone.wdr = core::WdrMode::Exponential;
	c55::IspSettings settings = pipeline.prepare();
	c55::ExtensionSettings &extension = settings.extension;

	extension.iridixGain.gain = 300;
	extension.iridix.enabled = true;
	extension.iridix.strength_inside = extension.iridix.strength_outside = 500;
	extension.iridix.dark_enhance = 1000;
	extension.demosaic.directional = 24;
	settings.iridixHistogram.enabled = true;

	if (!extension.sinter.enabled || !extension.temper.enabled || !extension.cnr.enabled ||
	    !extension.sharpen[0].enabled)
		throw std::runtime_error("the tuning leaves a block off");

	return settings;
}

double heapBytes()
{
	const auto heap = mallinfo2();

	return static_cast<double>(heap.uordblks + heap.hblkhd);
}

struct PixelCost {
	double nanoseconds;
	double workingBytes;
};

PixelCost measurePixelCost(const softisp::RawView &source, base::Size size, const c55::IspSettings &settings)
{
	const double pixels = 1.0 * size.width * size.height;
	const auto rounds = static_cast<unsigned int>(2e8 / pixels);
	Job job(source, size, settings);

	const double before = heapBytes();
	Timings timings;
	for (unsigned int round = 0; round < rounds; round++)
		timings.time([&] { job.process(); });

	return { .nanoseconds = timings.wallMs() * 1e6 / pixels, .workingBytes = (heapBytes() - before) / pixels };
}

void measureGrowth(const softisp::RawView &source, const c55::IspSettings &settings, Result &result)
{
	const PixelCost small = measurePixelCost(source, { 1344, 756 }, settings);
	const PixelCost large = measurePixelCost(source, { 4224, 2376 }, settings);

	result.add("1_megapixel_ns_per_pixel", small.nanoseconds);
	result.add("1_megapixel_working_bytes_per_pixel", small.workingBytes);
	result.add("10_megapixels_ns_per_pixel", large.nanoseconds);
	result.add("10_megapixels_working_bytes_per_pixel", large.workingBytes);
	result.add("time_growth_percent", 100 * (large.nanoseconds / small.nanoseconds - 1));
	result.add("memory_growth_percent", 100 * (large.workingBytes / small.workingBytes - 1));
}

struct Path {
	const char *name;
	Job job;
	Timings timings{};
};

void measureAgainstPeer(const softisp::RawView &source, const c55::IspSettings &defaults,
			const c55::IspSettings &everyBlock, Result &result)
{
	const c55::IspSettings peerStages = withPeerStages(everyBlock);
	std::array paths{
		Path{ .name = "bilinear", .job = { source, kFullHd, peerStages, softisp::DemosaicMethod::Bilinear } },
		Path{ .name = "edge_directed", .job = { source, kFullHd, peerStages } },
		Path{ .name = "mainline", .job = { source, kFullHd, withMainlineBlocks(defaults) } },
		Path{ .name = "default", .job = { source, kFullHd, defaults } },
		Path{ .name = "every_block", .job = { source, kFullHd, everyBlock } },
	};

	SoftIsp peer(paths.front().job.raw);
	Timings remapping;
	Timings mappedOnce;

	/* In turns, so that all meet the same load. */
	for (unsigned int round = 0; round < kRounds; round++) {
		for (Path &path : paths)
			path.timings.time([&] { path.job.process(); });
		mappedOnce.time([&] { peer.process(SoftIsp::Buffers::MappedOnce); });
		remapping.time([&] { peer.process(SoftIsp::Buffers::MappedForEachFrame); });
	}

	result.ours = paths.front().timings.wallMs();
	result.peer = remapping.wallMs();
	result.add("speed_ratio", remapping.wallMs() / result.ours);
	result.add("every_block_fps", 1e3 / paths.back().timings.wallMs());

	remapping.addTo(result, "peer_remapping");
	mappedOnce.addTo(result, "peer_mapped_once");
	for (const Path &path : paths) {
		path.timings.addTo(result, path.name);
		result.add(joinKey({ path.name, "cpu_ratio" }), path.timings.cpuMs() / mappedOnce.cpuMs());
	}
}

/* By the wall clock, since the simulator's own slips when it falls behind. */
const Probe kFrameRate("frame-rate", [](const Probe::Row &) {
	constexpr unsigned int kFrames = 150;

	rig::Client client;
	client.configure(libcamera::formats::NV12, { 1280, 720 });

	std::vector<std::chrono::steady_clock::time_point> times;
	client.run({ .frames = kFrames + 10, .eachShot = [&](const rig::Shot &, const libcamera::Request &) {
			    times.push_back(std::chrono::steady_clock::now());
		    } });

	return std::vector<Probe::Row>{
		{ kFrames / std::chrono::duration<double>(times.back() - times.rbegin()[kFrames]).count() }
	};
});

Result measure(const Options &options)
{
	OfflinePipeline pipeline({ .scene = subjects().back().scene, .tuning = options.tuning, .gain = 16 });
	const c55::IspSettings defaults = pipeline.prepare();
	const c55::IspSettings everyBlock = withEveryBlock(pipeline);
	const softisp::RawView source = pipeline.expose(0);

	Result result{
		.unit = "ms for a 1080p frame on 2 threads, with the peer's stages",
		.notes = "'ours' is a bilinear path that no program of ours uses, and 'peer' maps its buffers for "
			 "each frame. Programs run the mainline and default paths. Each cpu_ratio is our CPU time "
			 "over that of the peer with its buffers mapped once."
	};

	measureAgainstPeer(source, defaults, everyBlock, result);
	measureGrowth(source, everyBlock, result);

	for (const int lux : { 400, 30 }) {
		const rig::Simulation simulation{ .sensor = "imx415",
						  .scene = subjects().back().scene + "\nlux: " + std::to_string(lux),
						  .options = { "--clock", "real" } };
		result.add("simulator_720p_" + std::to_string(lux) + "_lux_fps",
			   kFrameRate.run(simulation).at(0).at(0));
	}

	return result;
}

const Benchmark kIsp("isp", "the CPU ISP's speed, against libcamera's DebayerCpu", measure);

} /* namespace */

} /* namespace acamera::bench */
