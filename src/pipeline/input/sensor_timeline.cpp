/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What the sensor should do on each frame, and what it really did
 */

#include "pipeline/input/sensor_timeline.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace libcamera::acamera {

namespace {

using namespace std::chrono_literals;

/* A write this near a frame start may be on either side of it, as interrupts are stamped late. */
constexpr Timestamp kWriteMargin = 200us;

/* A sensor's clock is taken to be true to one part in this many. */
constexpr int kClockTolerance = 200;

/* No sensor database has it. It is taken to act from the next frame. */
constexpr unsigned int kTestPatternDelay = 1;

constexpr std::size_t kHistoryLength = 32;

using Settings = ipc::SensorSettings;

/* By Channel. */
constexpr std::array kMembers{ &Settings::vblankLines,	   &Settings::exposureLines,   &Settings::gainCode,
			       &Settings::digitalGainCode, &Settings::testPatternCode, &Settings::conversionGainCode,
			       &Settings::redCode,	   &Settings::blueCode };
static_assert(kMembers.size() == SensorTimeline::kChannels);

} /* namespace */

SensorTimeline::SensorTimeline(const ipc::SensorMode &mode, const ipc::SensorTiming &timing, unsigned int ispLead)
	: mode_(mode), delays_{ timing.blankingDelay, timing.exposureDelay, timing.gainDelay,
				timing.gainDelay,     kTestPatternDelay,    timing.conversionGainDelay,
				timing.balanceDelay,  timing.balanceDelay },
	  lead_(std::max(ispLead, *std::max_element(delays_.begin(), delays_.end()))),
	  firstGoodFrame_(timing.badFirstFrames)
{
	mode_.pixelRate = std::llround(mode.pixelRate / (1 + timing.lineTimeError));
}

void SensorTimeline::want(FrameNumber from, const ipc::SensorSettings &settings)
{
	wanted_[from] = settings;
	if (wanted_.size() > kHistoryLength)
		wanted_.erase(wanted_.begin());
}

SensorTimeline::Writes SensorTimeline::due(FrameNumber now) const
{
	Writes writes;
	if (wanted_.empty())
		return writes;

	for (unsigned int channel = 0; channel < kChannels; channel++) {
		const auto later = wanted_.upper_bound(now + delays_[channel]);
		writes[channel] = (later == wanted_.begin() ? later : std::prev(later))->second.*kMembers[channel];
	}

	/*
	 * Drivers bound the exposure by the blanking last written, whichever frame
	 * that is for. With unequal delays the frame must stay long enough for both.
	 */
	const int32_t frameLines = *writes[Exposure] + mode_.exposureMarginLines;
	writes[Vblank] = std::max<int32_t>(*writes[Vblank], frameLines - mode_.size.height);

	for (unsigned int channel = 0; channel < kChannels; channel++) {
		if (!written_[channel].empty() && written_[channel].back().value == writes[channel])
			writes[channel].reset();
	}

	return writes;
}

void SensorTimeline::wrote(FrameNumber now, const Writes &writes, const WriteTimes &times)
{
	const bool streaming = now >= 0;

	for (unsigned int channel = 0; channel < kChannels; channel++) {
		std::deque<Write> &history = written_[channel];
		if (!writes[channel] || (!history.empty() && history.back().value == writes[channel]))
			continue;

		history.push_back({ .value = *writes[channel],
				    .earliest = now,
				    .latest = streaming ? now + 1 : now,
				    .time = streaming ? times[channel] : std::nullopt,
				    .notBefore = current() });
		place(history.back());

		if (history.size() > kHistoryLength)
			history.pop_front();
	}
}

void SensorTimeline::place(Write &write) const
{
	if (!write.time)
		return;

	const FrameNumber earliest = std::max(frameAt(*write.time - kWriteMargin), write.notBefore);
	const FrameNumber latest = std::max(frameAt(*write.time + kWriteMargin), earliest);

	write.earliest = earliest;
	write.latest = latest;
}

int32_t SensorTimeline::valueAt(unsigned int channel, FrameNumber frame) const
{
	const std::deque<Write> &history = written_[channel];

	for (auto write = history.rbegin(); write != history.rend(); ++write) {
		if (write->latest + delays_[channel] <= frame)
			return write->value;
	}

	return history.empty() ? 0 : history.front().value;
}

ipc::SensorSettings SensorTimeline::at(FrameNumber frame) const
{
	Settings settings;
	for (unsigned int channel = 0; channel < kChannels; channel++)
		settings.*kMembers[channel] = valueAt(channel, frame);

	/* If a frame starts between a shorter blanking and the exposure that goes with it, the old one is cut short. */
	const int32_t frameLines = mode_.size.height + settings.vblankLines;
	settings.exposureLines = std::min(settings.exposureLines, frameLines - mode_.exposureMarginLines);

	return settings;
}

bool SensorTimeline::isCertain(FrameNumber frame) const
{
	for (unsigned int channel = 0; channel < kChannels; channel++) {
		const FrameNumber deadline = frame - delays_[channel];
		const auto straddles = [&](const Write &write) {
			return write.earliest <= deadline && deadline < write.latest;
		};

		if (std::ranges::any_of(written_[channel], straddles))
			return false;
	}

	return true;
}

Timestamp SensorTimeline::linesToTime(uint64_t lines) const
{
	const uint64_t pixels = lines * mode_.lineLength;
	const uint64_t rate = mode_.pixelRate;

	return std::chrono::seconds(pixels / rate) + Timestamp(pixels % rate * std::nano::den / rate);
}

Timestamp SensorTimeline::duration(FrameNumber frame) const
{
	return linesToTime(mode_.size.height + valueAt(Vblank, frame));
}

void SensorTimeline::advance(Timestamp start, unsigned int counted)
{
	const FrameNumber previous = current();
	FrameNumber frame = previous + counted;

	if (previous >= 0) {
		resolveBlanking(frame, start);
		frame = identify(start, frame);
	} else {
		starts_.clear();
	}

	starts_[frame] = start;
	if (starts_.size() > kHistoryLength)
		starts_.erase(starts_.begin());

	/* So far these were placed among frame starts that were only predicted. */
	for (std::deque<Write> &history : written_) {
		for (Write &write : history) {
			if (write.latest >= previous)
				place(write);
		}
	}
}

/* The length of an uncertain frame tells which blanking it had. A wrong guess would pass for lost frames. */
void SensorTimeline::resolveBlanking(FrameNumber frame, Timestamp start)
{
	for (Write &write : written_[Vblank]) {
		const FrameNumber uncertainFrame = write.earliest + delays_[Vblank];
		if (write.earliest == write.latest || uncertainFrame < current() || uncertainFrame >= frame)
			continue;

		const Timestamp errorIfLate = std::chrono::abs(start - startOf(frame));
		const FrameNumber late = std::exchange(write.latest, write.earliest);
		if (errorIfLate <= std::chrono::abs(start - startOf(frame)))
			write.earliest = write.latest = late;

		write.time.reset();
	}
}

/*
 * A frame that the receiver loses raises no event and leaves no gap in any sequence number, yet the sensor's delays
 * count it. Only time reveals it. Neighbouring frames may differ a hundredfold in length.
 */
FrameNumber SensorTimeline::identify(Timestamp start, FrameNumber counted) const
{
	if (start - startOf(counted) < (start - startOf(current())) / kClockTolerance)
		return counted;

	const FrameNumber before = frameAt(start);
	const FrameNumber nearest = start - startOf(before) < duration(before) / 2 ? before : before + 1;

	/* A gap of no whole number of frames is a sensor that paused. */
	return std::chrono::abs(start - startOf(nearest)) < duration(before) / 4 ? nearest : counted;
}

Timestamp SensorTimeline::startOf(FrameNumber frame) const
{
	const auto next = starts_.lower_bound(frame);
	const auto &[noted, notedStart] = next == starts_.end() ? *starts_.rbegin() : *next;

	Timestamp start = notedStart;
	for (FrameNumber earlier = frame; earlier < noted; earlier++)
		start -= duration(earlier);
	for (FrameNumber later = noted; later < frame; later++)
		start += duration(later);

	return start;
}

FrameNumber SensorTimeline::frameAt(Timestamp time) const
{
	const auto next = std::ranges::find_if(starts_, [&](const auto &noted) { return noted.second > time; });

	if (next == starts_.end()) {
		FrameNumber frame = current();
		for (Timestamp end = startOf(frame + 1); end <= time; end += duration(frame))
			frame++;

		return frame;
	}

	const FrameNumber first = next == starts_.begin() ? next->first - 1 : std::prev(next)->first;
	FrameNumber frame = next->first;
	for (Timestamp start = next->second; start > time && frame > first;)
		start -= duration(--frame);

	return frame;
}

} /* namespace libcamera::acamera */
