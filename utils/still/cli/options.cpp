/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The camera's options, checked against each other
 */

#include "still/cli/options.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace acamera::still {

namespace {

constexpr unsigned int kUsualBurstFrames = 5;
constexpr unsigned int kUsualNightFrames = 4;

Time fromMs(double milliseconds)
{
	return std::chrono::round<Time>(Milliseconds(milliseconds));
}

void checkFit(const Options &options)
{
	const CaptureConfig &config = options.config;
	const auto only = [](bool given, const std::string &option, bool fits, const std::string &modes) {
		if (given && !fits)
			throw Error(option + " needs --mode " + modes);
	};
	const bool run = config.mode == Mode::Burst || config.mode == Mode::Night;

	only(options.count.has_value(), "--count", run, "burst or night");
	only(options.intervalMs.has_value(), "--interval", run, "burst or night");
	only(options.ring.has_value(), "--ring", config.mode == Mode::Zsl, "zsl");
	only(options.rollbackMs.has_value(), "--rollback", config.mode == Mode::Zsl, "zsl");
	only(!options.factors.empty(), "--factors", config.brackets(), "bracket or hdr");
	only(!options.timesUs.empty(), "--times", config.brackets(), "bracket or hdr");
	only(!options.gains.empty(), "--gains", config.brackets(), "bracket or hdr");
	only(options.sharpness.size() > 1, "a list for --sharpness", config.brackets(), "bracket or hdr");
	only(options.noiseReduction.size() > 1, "a list for --denoising", config.brackets(), "bracket or hdr");
	only(!config.merge.faces.empty(), "--face", config.mode == Mode::Hdr, "hdr");
	only(config.merge.edges.has_value(), "--edges", config.mode == Mode::Night, "night");

	if (!options.factors.empty() && (!options.timesUs.empty() || !options.gains.empty()))
		throw Error("a bracket goes by --factors, or by --times and --gains, but not by both");
	if (config.size.width && std::min<int>(config.size.width, config.size.height) < photo::kMinSide)
		throw Error("--size must be at least " + std::to_string(photo::kMinSide) + " pixels a side");
	if (std::set(config.cameras.begin(), config.cameras.end()).size() != config.cameras.size())
		throw Error("--camera names a camera twice");
}

template<typename T>
std::optional<T> valueFor(const std::vector<T> &list, const std::string &option, std::size_t frame, std::size_t frames)
{
	if (list.size() > 1 && list.size() != frames)
		throw Error(option + " has " + std::to_string(list.size()) + " values; expected 1, or " +
			    std::to_string(frames) + " for the frames");

	return list.empty() ? std::nullopt : std::optional(list[frame % list.size()]);
}

std::size_t countFrames(const Options &options, const std::vector<double> &factors)
{
	const CaptureConfig &config = options.config;
	std::size_t frames = 1;

	if (config.brackets())
		frames = std::max({ factors.size(), options.timesUs.size(), options.gains.size(),
				    options.sharpness.size(), options.noiseReduction.size() });
	else if (config.mode == Mode::Burst || config.mode == Mode::Night)
		frames = options.count.value_or(config.mode == Mode::Burst ? kUsualBurstFrames : kUsualNightFrames);

	if (config.merges() && (frames < 2 || frames > photo::kMaxFrames))
		throw Error("only 2 to " + std::to_string(photo::kMaxFrames) +
			    " frames can be merged, and this asks for " + std::to_string(frames));
	if (config.brackets() && frames > CaptureConfig::kMaxBracketFrames)
		throw Error("a bracket has at most " + std::to_string(CaptureConfig::kMaxBracketFrames) +
			    " frames, and this asks for " + std::to_string(frames));

	return frames;
}

} /* namespace */

CaptureConfig Options::resolve() const
{
	checkFit(*this);

	CaptureConfig resolved = config;
	resolved.interval = fromMs(intervalMs.value_or(0));
	resolved.ring = ring.value_or(config.ring);
	resolved.rollback = fromMs(rollbackMs.value_or(0));
	resolved.settleTimeout = fromMs(timeoutMs);
	resolved.delay = fromMs(delayMs);

	const bool usual = config.brackets() && factors.empty() && timesUs.empty() && gains.empty();
	const std::vector<double> chosen = usual ? std::vector{ 0.25, 1.0, 4.0 } : factors;
	const std::size_t frames = countFrames(*this, chosen);

	resolved.steps.resize(frames);
	for (std::size_t i = 0; i < frames; i++) {
		Step &step = resolved.steps[i];

		step.factor = valueFor(chosen, "--factors", i, frames).value_or(1.0);
		step.gain = valueFor(gains, "--gains", i, frames);
		step.sharpness = valueFor(sharpness, "--sharpness", i, frames);
		step.noiseReduction = valueFor(noiseReduction, "--denoising", i, frames);
		if (const std::optional<double> time = valueFor(timesUs, "--times", i, frames))
			step.time = std::chrono::microseconds(std::llround(*time));

		/* The merge measures the noise, and needs each frame's to be its own. */
		if (config.mode == Mode::Night && !step.noiseReduction)
			step.noiseReduction = NoiseReduction::Off;
	}

	/* In a pair, so that the metered frame stays the middle one, and so the reference. */
	if (usual && config.mode == Mode::Hdr && sharpness.size() < 2 && noiseReduction.size() < 2) {
		for (double factor : { 1.0 / 16, 16.0 }) {
			Step spare = resolved.steps.front();
			spare.factor = factor;
			resolved.steps.push_back(spare);
			resolved.spareSteps++;
		}
	}

	return resolved;
}

} /* namespace acamera::still */
