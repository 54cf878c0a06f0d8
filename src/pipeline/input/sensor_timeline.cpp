/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What the sensor should do on each frame, and what it really did
 */

#include "pipeline/input/sensor_timeline.h"

#include <algorithm>
#include <cmath>

namespace libcamera::acamera {

namespace {

/* The ISP takes parameters and buffers at the start of the frame before theirs. */
constexpr unsigned int kIspLead = 2;

/* No sensor database has it. It is taken to act from the next frame. */
constexpr unsigned int kTestPatternDelay = 1;

constexpr std::size_t kHistoryLength = 32;

using Settings = ipc::SensorSettings;

/* By Channel. */
constexpr std::array kMembers{ &Settings::vblankLines,	   &Settings::exposureLines,   &Settings::gainCode,
			       &Settings::digitalGainCode, &Settings::testPatternCode, &Settings::conversionGainCode,
			       &Settings::redCode,	   &Settings::blueCode };
static_assert(kMembers.size() == SensorTimeline::kChannels);

void remember(std::map<FrameNumber, int32_t> &history, FrameNumber from, int32_t value)
{
	history[from] = value;
	if (history.size() > kHistoryLength)
		history.erase(history.begin());
}

int32_t valueAt(const std::map<FrameNumber, int32_t> &history, FrameNumber frame)
{
	if (history.empty())
		return 0;

	const auto later = history.upper_bound(frame);
	return later == history.begin() ? later->second : std::prev(later)->second;
}

} /* namespace */

SensorTimeline::SensorTimeline(const ipc::SensorMode &mode, const ipc::SensorTiming &timing)
	: mode_(mode), delays_{ timing.blankingDelay, timing.exposureDelay, timing.gainDelay,
				timing.gainDelay,     kTestPatternDelay,    timing.conversionGainDelay,
				timing.balanceDelay,  timing.balanceDelay },
	  lead_(std::max(kIspLead, *std::max_element(delays_.begin(), delays_.end()))),
	  firstGoodFrame_(timing.badFirstFrames)
{
	mode_.pixelRate = std::llround(mode.pixelRate / (1 + timing.lineTimeError));
}

void SensorTimeline::want(FrameNumber from, const ipc::SensorSettings &settings)
{
	for (unsigned int channel = 0; channel < kChannels; channel++)
		remember(wanted_[channel], from, settings.*kMembers[channel]);
}

SensorTimeline::Writes SensorTimeline::due(FrameNumber now) const
{
	Writes writes;
	for (unsigned int channel = 0; channel < kChannels; channel++)
		writes[channel] = valueAt(wanted_[channel], now + delays_[channel]);

	/*
	 * Drivers bound the exposure by the blanking last written, whichever frame
	 * that is for. With unequal delays the frame must stay long enough for both.
	 */
	const int32_t frameLines = *writes[Exposure] + mode_.exposureMarginLines;
	writes[Vblank] = std::max<int32_t>(*writes[Vblank], frameLines - mode_.size.height);

	for (unsigned int channel = 0; channel < kChannels; channel++) {
		const History &history = actual_[channel];
		if (!history.empty() && history.rbegin()->second == writes[channel])
			writes[channel].reset();
	}

	return writes;
}

void SensorTimeline::wrote(FrameNumber now, const Writes &writes)
{
	for (unsigned int channel = 0; channel < kChannels; channel++) {
		if (writes[channel])
			remember(actual_[channel], now + delays_[channel], *writes[channel]);
	}
}

void SensorTimeline::postponeWrites(FrameNumber assumed, FrameNumber real)
{
	for (unsigned int channel = 0; channel < kChannels; channel++) {
		if (const auto node = actual_[channel].extract(assumed + delays_[channel]))
			actual_[channel][real + delays_[channel]] = node.mapped();
	}
}

ipc::SensorSettings SensorTimeline::at(FrameNumber frame) const
{
	Settings settings;
	for (unsigned int channel = 0; channel < kChannels; channel++)
		settings.*kMembers[channel] = valueAt(actual_[channel], frame);

	return settings;
}

Timestamp SensorTimeline::linesToTime(uint64_t lines) const
{
	const uint64_t pixels = lines * mode_.lineLength;
	const uint64_t rate = mode_.pixelRate;

	return std::chrono::seconds(pixels / rate) + Timestamp(pixels % rate * std::nano::den / rate);
}

Timestamp SensorTimeline::duration(FrameNumber frame) const
{
	return linesToTime(mode_.size.height + valueAt(actual_[Vblank], frame));
}

/*
 * A frame that the receiver loses raises no event and leaves no gap in any
 * sequence number, yet the sensor's delays count it. Only time reveals it.
 */
void SensorTimeline::advance(Timestamp start, unsigned int counted)
{
	FrameNumber frame = current_ + counted;

	if (current_ >= 0) {
		const FrameNumber before = frameAt(start);
		const FrameNumber nearest = frameAt(start + duration(before) / 2);

		/* A gap of no whole number of frames is a sensor that paused. */
		if (std::chrono::abs(start - startOf(nearest)) < duration(before) / 4)
			frame = std::max(frame, nearest);
	}

	current_ = frame;
	currentStart_ = start;
}

Timestamp SensorTimeline::startOf(FrameNumber frame) const
{
	Timestamp start = currentStart_;

	for (FrameNumber earlier = frame; earlier < current_; earlier++)
		start -= duration(earlier);
	for (FrameNumber later = current_; later < frame; later++)
		start += duration(later);

	return start;
}

FrameNumber SensorTimeline::frameAt(Timestamp time) const
{
	FrameNumber frame = current_;

	for (Timestamp end = currentStart_ + duration(frame); end <= time; end += duration(frame))
		frame++;

	return frame;
}

} /* namespace libcamera::acamera */
