/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The benchmark of the ISP's speed
 */

#include <chrono>
#include <malloc.h>

#include "support/client.h"

#include "benchmark.h"
#include "probe.h"
#include "soft_isp.h"
#include "studio.h"

namespace acamera::bench {

namespace {

constexpr softisp::Size kFullHd{ 1920, 1080 };
constexpr unsigned int kRounds = 60;

template<typename Work> double milliseconds(const Work &work)
{
	const auto began = std::chrono::steady_clock::now();
	work();

	return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - began).count();
}

class Job
{
public:
	/* The source is repeated to fill the size. */
	Job(const softisp::RawView &source, softisp::Size size, const c55::IspSettings &settings,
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
		const softisp::Output output{
			softisp::OutputFormat::XBGR32,
			{ 0, 0, raw.size.width, raw.size.height },
			raw.size,
			false,
			{ { { reinterpret_cast<uint8_t *>(pixels_.data()), raw.size.width * sizeof(uint32_t) } } }
		};
		processor_.process(raw, settings_, { output }, statistics_);
	}

	double medianMilliseconds(unsigned int rounds)
	{
		std::vector<double> times(rounds);
		for (double &time : times)
			time = milliseconds([&] { process(); });

		return quantile(times, 0.5);
	}

	softisp::RawView raw;

private:
	c55::IspSettings settings_;
	std::vector<uint16_t> samples_;
	std::vector<uint32_t> pixels_;
	c55::Statistics statistics_;
	softisp::Processor processor_;
};

/* Its statistics are a histogram and colour sums, of some of the pixels of every fourth frame. Ours are of every frame.
 */
c55::IspSettings likeSoftIsp(c55::IspSettings settings)
{
	settings.extension = {};
	settings.extension.defect.enabled = settings.extension.focus.enabled = settings.extension.fiveBin.enabled =
		false;
	settings.mesh.enabled = false;
	settings.aeHistogram.skipY = 2;

	return settings;
}

c55::IspSettings withEveryBlock(Studio &studio)
{
	studio.controls().tone.wdr = ipa::WdrMode::Exponential;
	c55::IspSettings settings = studio.plan();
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

void measureGrowth(const softisp::RawView &source, const c55::IspSettings &settings, Result &result)
{
	std::vector<std::pair<double, double>> perPixel;

	for (const softisp::Size size : { softisp::Size{ 1344, 756 }, softisp::Size{ 4224, 2376 } }) {
		const double pixels = 1.0 * size.width * size.height;
		Job job(source, size, settings);

		const double before = heapBytes();
		const double time = job.medianMilliseconds(static_cast<unsigned int>(2e8 / pixels));
		perPixel.emplace_back(time * 1e6 / pixels, (heapBytes() - before) / pixels);

		const std::string name = pixels < 2e6 ? "1_megapixel" : "10_megapixels";
		result.add(name + "_ns_per_pixel", perPixel.back().first);
		result.add(name + "_working_bytes_per_pixel", perPixel.back().second);
	}

	result.add("time_growth_percent", 100 * (perPixel[1].first / perPixel[0].first - 1));
	result.add("memory_growth_percent", 100 * (perPixel[1].second / perPixel[0].second - 1));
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
	Studio studio({ .scene = usualSubject(), .tuning = options.tuning, .gain = 16 });
	const c55::IspSettings everyBlock = withEveryBlock(studio);
	const softisp::RawView source = studio.expose(0);

	Job ours(source, kFullHd, likeSoftIsp(everyBlock), softisp::DemosaicMethod::Bilinear);
	SoftIsp peer(ours.raw);

	/* In turns, so that both meet the same load. */
	std::array<std::vector<double>, 2> times;
	for (unsigned int round = 0; round < kRounds; round++) {
		times[0].push_back(milliseconds([&] { ours.process(); }));
		times[1].push_back(milliseconds([&] { peer.process(); }));
	}

	Result result{ .ours = quantile(times[0], 0.5),
		       .peer = quantile(times[1], 0.5),
		       .unit = "ms for a 1080p frame on 2 threads, with the peer's stages" };
	result.add("speed_ratio", quantile(times[1], 0.5) / result.ours);
	result.add("every_block_fps", 1e3 / Job(source, kFullHd, everyBlock).medianMilliseconds(kRounds));
	measureGrowth(source, everyBlock, result);

	for (const int lux : { 400, 30 }) {
		const rig::Simulation simulation{ .sensor = "imx415",
						  .scene = usualSubject() + "\nlux: " + std::to_string(lux),
						  .options = { "--clock", "real" } };
		result.add("simulator_720p_" + std::to_string(lux) + "_lux_fps",
			   kFrameRate.run(simulation).at(0).at(0));
	}

	return result;
}

const Benchmark kIsp("isp", "the CPU ISP's speed, against libcamera's DebayerCpu", measure);

} /* namespace */

} /* namespace acamera::bench */
