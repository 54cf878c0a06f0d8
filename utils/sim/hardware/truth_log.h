/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What really acted on each sensor frame
 */

#pragma once

#include <array>
#include <deque>
#include <map>
#include <memory>
#include <optional>
#include <ostream>
#include <string>

#include "c55/settings.h"
#include "hardware/memory.h"
#include "hardware/timeline.h"
#include "world/imager.h"

namespace acamera::sim {

struct IspRecord {
	c55::Q5_8 digitalGain = c55::Q5_8::one();
	c55::BayerGains whiteBalance;
	c55::ColourMatrix colourMatrix;
	/* Of the pipes that had a buffer to write to. */
	std::array<std::optional<base::Rectangle>, c55::kPipes> crops;
	Time endTimestamp{};
};

struct FrameRecord {
	uint64_t frame = 0;
	std::string sensor;
	Time timestamp{};
	Time duration{};
	bool hflip = false;
	bool vflip = false;
	bool dropped = false;
	FrameTruth optics; /* The renderer's until readOut is set. */
	bool readOut = false;

	std::optional<IspRecord> isp;
	/* It lies in a raw buffer that may yet be sent to the ISP. */
	bool stored = false;
};

class TruthLog
{
public:
	/* `out` may be null. */
	explicit TruthLog(std::ostream *out) : out_(out) {}

	bool enabled() const { return out_; }
	std::shared_ptr<FrameRecord> beginFrame();

	/* Replaces the frame that the buffer held. */
	void store(Memory::Id buffer, std::shared_ptr<FrameRecord> record);
	std::shared_ptr<FrameRecord> stored(Memory::Id buffer) const;

	/* Stored frames are given up once nothing that writes or reads raw buffers is running. */
	void rawUserStarted() { rawUsers_++; }
	void rawUserStopped();

	/* Writes, in order, the frames whose fate is known. */
	void flush();

private:
	std::ostream *out_;
	uint64_t frames_ = 0;
	unsigned int rawUsers_ = 0;
	std::deque<std::shared_ptr<FrameRecord>> pending_;
	std::map<Memory::Id, std::shared_ptr<FrameRecord>> buffers_;
};

} /* namespace acamera::sim */
