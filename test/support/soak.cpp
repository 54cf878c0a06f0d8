/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Long runs with random controls and faults
 */

#include "support/soak.h"

#include <fstream>
#include <malloc.h>
#include <random>
#include <sstream>

#include "support/client.h"

namespace acamera::rig {

using namespace libcamera;

namespace {

constexpr Size kSize{ 640, 480 };

/* A longer frame only makes the run wait. */
constexpr int64_t kLongestFrameUs = 100000;

double residentKilobytes(const std::string &process)
{
	std::ifstream status("/proc/" + process + "/status");
	double kilobytes = 0.0;

	for (std::string word; status >> word;) {
		if (word == "RssAnon:")
			status >> kilobytes;
	}

	return kilobytes;
}

template<typename T> ControlValue randomNumbers(const ControlId &id, T lowest, T highest, std::mt19937 &random)
{
	std::vector<T> values(id.isArray() ? id.size() : 1);
	for (T &value : values) {
		/* Most are near the low end, where times and gains are of use, and a few are out of range. */
		const double share = std::pow(std::uniform_real_distribution(0.0, 1.02)(random), 3);
		value = static_cast<T>(std::lerp(static_cast<double>(lowest), static_cast<double>(highest), share));
	}

	return id.isArray() ? ControlValue(Span<const T>(values)) : ControlValue(values[0]);
}

ControlValue randomValue(const ControlId &id, const ControlInfo &info, std::mt19937 &random)
{
	if (random() % 2)
		return info.def();
	if (!info.values().empty())
		return info.values()[random() % info.values().size()];

	switch (id.type()) {
	case ControlTypeFloat:
		return randomNumbers(id, info.min().get<float>(), info.max().get<float>(), random);
	case ControlTypeInteger32:
		return randomNumbers(id, info.min().get<int32_t>(), info.max().get<int32_t>(), random);
	case ControlTypeInteger64:
		return randomNumbers(id, info.min().get<int64_t>(), kLongestFrameUs, random);
	case ControlTypeRectangle:
		return Rectangle(random() % 600, random() % 400, random() % 2000, random() % 2000);
	default:
		return random() % 2 ? info.min() : info.max();
	}
}

void setRandomControls(const Camera &camera, ControlList &controls, std::mt19937 &random)
{
	/* By id, since the map's own order differs from run to run. */
	std::map<unsigned int, const ControlId *> ids;
	for (const auto &[id, info] : camera.controls())
		ids[id->id()] = id;

	for (unsigned int left = random() % 4 ? 0 : 1 + random() % 4; left; left--) {
		const ControlId &id = *std::next(ids.begin(), random() % ids.size())->second;
		const bool fixedRate = &id == &controls::FrameDurationLimits && random() % 2;

		controls.set(id.id(), fixedRate ? randomNumbers<int64_t>(id, 33333, 33333, random)
						: randomValue(id, camera.controls().at(&id), random));
		if (&id == &controls::FrameDurationLimits &&
		    (*controls.get(controls::FrameDurationLimits))[1] > kLongestFrameUs)
			controls.set(controls::FrameDurationLimits, { kLongestFrameUs / 3, kLongestFrameUs });
	}
}

void configure(Client &client, PixelFormat format, unsigned int streams, unsigned int buffers)
{
	client.configure(std::vector(streams, StreamRole::Viewfinder), [&](CameraConfiguration &config) {
		config.sensorConfig.emplace().bitDepth = 10;
		config.sensorConfig->outputSize = kSize;

		for (StreamConfiguration &stream : config) {
			stream.pixelFormat = &stream == &config.at(0) ? format : formats::NV12;
			stream.size = kSize;
			stream.bufferCount = buffers;
		}
	});
}

Script scriptFor(Client &client, SoakResult &result, std::mt19937 &random)
{
	return {
		.atStart =
			[](ControlList &controls) {
				controls.set(controls::FrameDurationLimits, { kLongestFrameUs / 3, kLongestFrameUs });
			},
		.eachRequest = [&](unsigned int,
				   ControlList &controls) { setRandomControls(client.camera(), controls, random); },
		.eachShot =
			[&](const Shot &shot, const Request &) {
				(shot.cancelled
					 ? result.cancelled
					 : (shot.status == FrameMetadata::FrameError ? result.failed : result.good))++;
			},
		.keepShots = false,
	};
}

/* An injected fault may strike either call, whose right answer is then an error. */
template<typename Step> void despiteFaults(const Step &step)
{
	constexpr unsigned int kMaxAttempts = 5;

	for (unsigned int attempt = 1;; attempt++) {
		try {
			step();
			return;
		} catch (const std::exception &error) {
			const std::string_view message = error.what();
			const bool refused =
				message.starts_with("configure() failed") || message.starts_with("start() failed");
			if (!refused || attempt == kMaxAttempts)
				throw;
		}
	}
}

} /* namespace */

std::optional<pid_t> findWorker()
{
	for (const auto &task : std::filesystem::directory_iterator("/proc/self/task")) {
		if (pid_t child = 0; std::ifstream(task.path() / "children") >> child)
			return child;
	}

	return std::nullopt;
}

Usage Usage::now()
{
	const struct mallinfo2 heap = mallinfo2();

	return { (heap.uordblks + heap.hblkhd) / 1024.0, rig::residentKilobytes("self"),
		 rig::residentKilobytes(std::to_string(findWorker().value_or(0))),
		 static_cast<double>(std::distance(std::filesystem::directory_iterator("/proc/self/fd"), {})) };
}

Simulation soakSimulation(unsigned int frames, unsigned int spacing, uint32_t seed)
{
	static constexpr std::array kFaults{ "drop, count: 3",
					     "error_buffer, count: 2",
					     "corrupt_statistics, count: 4",
					     "zero_statistics, count: 4",
					     "ioctl, ioctl: QBUF, count: 3",
					     "ioctl, ioctl: DQBUF",
					     "ioctl, ioctl: S_EXT_CTRLS, count: 2",
					     "ioctl, ioctl: DQEVENT",
					     "kill_ipa",
					     "ipa_rubbish",
					     "stop_ipa" };
	/* These two cost real time. */
	constexpr unsigned int kFaultsPerSilence = 50;

	std::mt19937 random(seed);
	std::ostringstream scene;
	scene << "chart: colorchecker\nevents:\n";

	for (unsigned int i = 1; i * spacing < frames; i++) {
		scene << "  - {frame: " << i * spacing + random() % (spacing / 2) << ", fault: "
		      << (i % kFaultsPerSilence ? kFaults[random() % kFaults.size()] : "silence, count: 75") << "}\n"
		      << "  - {frame: " << i * spacing << ", ramp: " << random() % 30
		      << ", lux: " << (10 << random() % 10) << ", illuminant: " << 2600 + random() % 5000 << "}\n";
	}

	return { .sensor = "imx219", .scene = scene.str(), .options = { "--seed", std::to_string(seed) } };
}

SoakResult soakFrames(unsigned int frames, uint32_t seed)
{
	std::mt19937 random(seed);
	SoakResult result;
	Client client;
	configure(client, formats::RGB565, 1, 4);

	Script script = scriptFor(client, result, random);
	script.frames = frames;

	/* The least over a stretch, since a worker may be starting, or a buffer in passing. */
	script.eachShot = [&, count = script.eachShot](const Shot &shot, const Request &request) {
		count(shot, request);

		const unsigned int tenth = shot.request * 10ULL / frames;
		if ((tenth != 1 && tenth != 9) || shot.request % std::max(frames / 200, 1U))
			return;

		Usage &lowest = tenth == 1 ? result.early : result.late;
		const Usage now = Usage::now();
		for (const auto member : { &Usage::heapKilobytes, &Usage::residentKilobytes, &Usage::descriptors })
			lowest.*member = lowest.*member ? std::min(lowest.*member, now.*member) : now.*member;
		lowest.workerKilobytes = std::max(lowest.workerKilobytes, now.workerKilobytes);
	};

	client.run(script);
	result.longestStopMs = client.stopTime().count() * 1e3;
	return result;
}

SoakResult soakCycles(unsigned int cycles, uint32_t seed)
{
	constexpr unsigned int kMaxQueued = 8;

	std::mt19937 random(seed);
	SoakResult result;
	Client client;

	for (unsigned int cycle = 1; cycle <= cycles; cycle++) {
		const bool measured = cycle == cycles / 4 || cycle == cycles;
		despiteFaults([&] {
			configure(client, measured || random() % 2 ? formats::RGB565 : formats::XRGB8888,
				  measured ? 1 : 1 + random() % 2, kMaxQueued);

			Script script = scriptFor(client, result, random);
			script.frames = random() % 3;
			script.extraRequests = random() % (kMaxQueued + 1);
			client.run(script);
		});

		result.longestStopMs = std::max(result.longestStopMs, client.stopTime().count() * 1e3);
		if (measured)
			(cycle == cycles ? result.late : result.early) = Usage::now();
	}

	return result;
}

} /* namespace acamera::rig */
