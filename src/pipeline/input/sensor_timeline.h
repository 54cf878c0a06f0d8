/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What the sensor should do on each frame, and what it really did
 */

#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>

#include "ipc/messages.h"
#include "pipeline/common.h"

namespace libcamera::acamera {

/*
 * libcamera's DelayedControls assumes that every write is made on time. This
 * keeps wishes apart from writes, so a late write shows in the frame's record.
 */
class SensorTimeline
{
public:
	enum Channel : uint8_t {
		Vblank,
		Exposure,
		Gain,
		DigitalGain,
		TestPattern,
		ConversionGain,
		RedBalance,
		BlueBalance,
	};

	static constexpr unsigned int kChannels = 8;

	using Writes = std::array<std::optional<int32_t>, kChannels>;

	SensorTimeline(const ipc::SensorMode &mode, const ipc::SensorTiming &timing);

	/* How many frames ahead a plan must be made for all of it to land together. */
	unsigned int lead() const { return lead_; }
	FrameNumber firstGoodFrame() const { return firstGoodFrame_; }

	void want(FrameNumber from, const ipc::SensorSettings &settings);
	Writes due(FrameNumber now) const;
	void wrote(FrameNumber now, const Writes &writes);
	/* What was written during one frame turns out to have arrived in a later one. */
	void postponeWrites(FrameNumber assumed, FrameNumber real);
	ipc::SensorSettings at(FrameNumber frame) const;

	/* Note a frame start, at least `counted` frames after the last one. */
	void advance(Timestamp start, unsigned int counted);
	FrameNumber current() const { return current_; }
	Timestamp startOf(FrameNumber frame) const;
	/* The frame under way at a time no earlier than the current one's start. */
	FrameNumber frameAt(Timestamp time) const;

	Timestamp readoutTime() const { return linesToTime(mode_.size.height); }
	Timestamp exposureTime(FrameNumber frame) const { return linesToTime(at(frame).exposureLines); }
	Timestamp duration(FrameNumber frame) const;

private:
	/* Each value holds from its frame until the next. */
	using History = std::map<FrameNumber, int32_t>;

	Timestamp linesToTime(uint64_t lines) const;

	ipc::SensorMode mode_;
	std::array<unsigned int, kChannels> delays_;
	unsigned int lead_;
	FrameNumber firstGoodFrame_;

	std::array<History, kChannels> wanted_;
	std::array<History, kChannels> actual_;

	FrameNumber current_ = -1;
	Timestamp currentStart_{};
};

} /* namespace libcamera::acamera */
