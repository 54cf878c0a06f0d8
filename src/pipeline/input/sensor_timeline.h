/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What the sensor should do on each frame, and what it really did
 */

#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <map>
#include <optional>

#include "ipc/messages.h"
#include "pipeline/common.h"

namespace libcamera::acamera {

/**
 * \brief What the sensor should do on each frame, and what it really did
 *
 * libcamera's DelayedControls assumes that every write is made on time. This class keeps what is wanted apart from what
 * was written, and places each write among the frames by its timestamp. A late write then shows in the frame's record.
 * One that is too near a frame start to be placed leaves a frame uncertain.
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
	using WriteTimes = std::array<std::optional<Timestamp>, kChannels>;

	/** \param ispLead How many frames ahead the ISP needs a frame's settings */
	SensorTimeline(const ipc::SensorMode &mode, const ipc::SensorTiming &timing, unsigned int ispLead);

	/** \brief How many frames ahead a frame must be prepared for all of its settings to act together */
	unsigned int lead() const { return lead_; }
	FrameNumber firstGoodFrame() const { return firstGoodFrame_; }

	/** \brief Ask for settings from a frame on */
	void want(FrameNumber from, const ipc::SensorSettings &settings);
	/** \brief The values that have to be written during frame \a now */
	Writes due(FrameNumber now) const;
	/**
	 * \brief Note writes that were meant for frame \a now, which is negative before the sensor starts
	 *
	 * A write with no time arrived in that frame or the next.
	 */
	void wrote(FrameNumber now, const Writes &writes, const WriteTimes &times);

	/** \brief What acted on a frame. A write that cannot be placed counts as late. */
	ipc::SensorSettings at(FrameNumber frame) const;
	/** \brief False if a write may or may not have reached the frame */
	bool isCertain(FrameNumber frame) const;

	/** \brief Note a frame start, at least \a counted frames after the last one */
	void advance(Timestamp start, unsigned int counted);
	/** \brief The last frame whose start was noted, or -1 */
	FrameNumber current() const { return starts_.rbegin()->first; }
	/** \brief As noted, or else worked out from the frames' durations */
	Timestamp startOf(FrameNumber frame) const;

	Timestamp readoutTime() const { return linesToTime(mode_.size.height); }
	Timestamp exposureTime(FrameNumber frame) const { return linesToTime(at(frame).exposureLines); }
	Timestamp duration(FrameNumber frame) const;

private:
	struct Write {
		int32_t value;
		/* The frames during which it may have arrived. */
		FrameNumber earliest;
		FrameNumber latest;
		std::optional<Timestamp> time;
		/* This frame's start had been seen before it was made. */
		FrameNumber notBefore;
	};

	int32_t valueAt(unsigned int channel, FrameNumber frame) const;
	void place(Write &write) const;
	void resolveBlanking(FrameNumber frame, Timestamp start);
	FrameNumber identify(Timestamp start, FrameNumber counted) const;
	FrameNumber frameAt(Timestamp time) const;
	Timestamp linesToTime(uint64_t lines) const;

	ipc::SensorMode mode_;
	std::array<unsigned int, kChannels> delays_;
	unsigned int lead_;
	FrameNumber firstGoodFrame_;

	/* Each holds from its frame until the next. */
	std::map<FrameNumber, ipc::SensorSettings> wanted_;
	std::array<std::deque<Write>, kChannels> written_;
	std::map<FrameNumber, Timestamp> starts_{ { -1, {} } };
};

} /* namespace libcamera::acamera */
