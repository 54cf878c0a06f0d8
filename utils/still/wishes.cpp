/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The camera's options, checked against each other
 */

#include "still/wishes.h"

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

void checkFit(const Wishes &wishes)
{
	const Order &order = wishes.order;
	const auto only = [](bool given, const std::string &option, bool fits, const std::string &modes) {
		if (given && !fits)
			throw Error(option + " needs --mode " + modes);
	};
	const bool run = order.mode == Mode::Burst || order.mode == Mode::Night;

	only(wishes.count.has_value(), "--count", run, "burst or night");
	only(wishes.intervalMs.has_value(), "--interval", run, "burst or night");
	only(wishes.ring.has_value(), "--ring", order.mode == Mode::Zsl, "zsl");
	only(wishes.rollbackMs.has_value(), "--rollback", order.mode == Mode::Zsl, "zsl");
	only(!wishes.factors.empty(), "--factors", order.brackets(), "bracket or hdr");
	only(!wishes.timesUs.empty(), "--times", order.brackets(), "bracket or hdr");
	only(!wishes.gains.empty(), "--gains", order.brackets(), "bracket or hdr");
	only(wishes.sharpness.size() > 1, "a list for --sharpness", order.brackets(), "bracket or hdr");
	only(wishes.noiseReduction.size() > 1, "a list for --denoising", order.brackets(), "bracket or hdr");
	only(!order.merge.faces.empty(), "--face", order.mode == Mode::Hdr, "hdr");
	only(order.merge.edges.has_value(), "--edges", order.mode == Mode::Night, "night");

	if (!wishes.factors.empty() && (!wishes.timesUs.empty() || !wishes.gains.empty()))
		throw Error("a bracket goes by --factors, or by --times and --gains, but not by both");
	if (order.size.width && std::min<int>(order.size.width, order.size.height) < photo::kMinSide)
		throw Error("--size must be at least " + std::to_string(photo::kMinSide) + " pixels a side");
	if (std::set(order.cameras.begin(), order.cameras.end()).size() != order.cameras.size())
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

std::size_t countFrames(const Wishes &wishes, const std::vector<double> &factors)
{
	const Order &order = wishes.order;
	std::size_t frames = 1;

	if (order.brackets())
		frames = std::max({ factors.size(), wishes.timesUs.size(), wishes.gains.size(), wishes.sharpness.size(),
				    wishes.noiseReduction.size() });
	else if (order.mode == Mode::Burst || order.mode == Mode::Night)
		frames = wishes.count.value_or(order.mode == Mode::Burst ? kUsualBurstFrames : kUsualNightFrames);

	if (order.merges() && (frames < 2 || frames > photo::kMaxFrames))
		throw Error("only 2 to " + std::to_string(photo::kMaxFrames) +
			    " frames can be merged, and this asks for " + std::to_string(frames));
	if (order.brackets() && frames > Order::kMaxBracketFrames)
		throw Error("a bracket has at most " + std::to_string(Order::kMaxBracketFrames) +
			    " frames, and this asks for " + std::to_string(frames));

	return frames;
}

} /* namespace */

Order Wishes::resolve() const
{
	checkFit(*this);

	Order resolved = order;
	resolved.interval = fromMs(intervalMs.value_or(0));
	resolved.ring = ring.value_or(order.ring);
	resolved.rollback = fromMs(rollbackMs.value_or(0));
	resolved.settleTimeout = fromMs(timeoutMs);
	resolved.delay = fromMs(delayMs);

	const bool usual = order.brackets() && factors.empty() && timesUs.empty() && gains.empty();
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
		if (order.mode == Mode::Night && !step.noiseReduction)
			step.noiseReduction = NoiseReduction::Off;
	}

	/* In a pair, so that the metered frame stays the middle one, and so the reference. */
	if (usual && order.mode == Mode::Hdr && sharpness.size() < 2 && noiseReduction.size() < 2) {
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
