/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Sources that send frames at their own pace
 */

#pragma once

#include <cstdint>
#include <deque>

#include "hardware/frame.h"

namespace acamera::sim {

struct FrameTiming {
	Time readout() const { return pixelTime(activeLines * linePixels, pixelRateHz); }
	Time duration() const { return pixelTime(frameLines * linePixels, pixelRateHz); }

	uint64_t linePixels = 0;
	uint64_t activeLines = 0;
	uint64_t frameLines = 0;
	uint64_t pixelRateHz = 1;
};

/* A register whose writes take some frames to act. */
class DelayedRegister
{
public:
	void write(int32_t value, uint64_t firstFrame) { pending_.push_back({ value, firstFrame }); }
	/* Frames are asked for in order. */
	int32_t valueFor(uint64_t frame);
	void settle() { valueFor(UINT64_MAX); }

private:
	struct Write {
		int32_t value;
		uint64_t firstFrame;
	};

	int32_t value_ = 0;
	std::deque<Write> pending_;
};

class FrameSource
{
public:
	explicit FrameSource(Timeline &timeline) : timeline_(timeline) {}
	virtual ~FrameSource() = default;

	void start(FrameSink &sink);
	void stop();

protected:
	/* Takes the registers that act on this frame of the stream. */
	virtual FrameTiming latch(uint64_t frame) = 0;
	/* Gives the renderer the latched frame. Returns false if it never reaches the sink. */
	virtual bool produce(uint64_t index, Frame &frame) = 0;
	virtual void settleRegisters() = 0;

	/* During frame N this acts on N + delay, and before streaming on frame 0. */
	void write(DelayedRegister &target, int32_t value, unsigned int delayFrames) const;

	bool pixelsWanted() const { return sink_->wantsPixels(); }

	Timeline &timeline_;

private:
	void beginFrame();

	FrameSink *sink_ = nullptr;
	uint64_t framesStarted_ = 0;
	Frame current_;
};

} /* namespace acamera::sim */
