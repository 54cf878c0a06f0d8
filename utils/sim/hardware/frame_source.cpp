/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Sources that send frames at their own pace
 */

#include "hardware/frame_source.h"

#include "hardware/truth_log.h"

namespace acamera::sim {

int32_t DelayedRegister::valueFor(uint64_t frame)
{
	while (!pending_.empty() && pending_.front().firstFrame <= frame) {
		value_ = pending_.front().value;
		pending_.pop_front();
	}

	return value_;
}

void FrameSource::write(DelayedRegister &target, int32_t value, unsigned int delayFrames) const
{
	target.write(value, sink_ ? framesStarted_ + delayFrames - 1 : 0);
	if (!sink_)
		target.settle();
}

void FrameSource::start(FrameSink &sink)
{
	sink_ = &sink;
	framesStarted_ = 0;

	/* The first frame has to be exposed before it can be read out. */
	timeline_.schedule(this, timeline_.now() + latch(0).duration(), [this] { beginFrame(); });
}

void FrameSource::stop()
{
	timeline_.cancel(this);
	timeline_.renderer().drain();

	if (current_.record)
		current_.record->readOut = true;

	current_ = {};
	sink_ = nullptr;
	settleRegisters();
}

void FrameSource::beginFrame()
{
	const uint64_t index = framesStarted_++;
	const FrameTiming timing = latch(index);

	current_ = {};
	const bool received = produce(index, current_);
	if (received)
		sink_->frameStart(current_);

	const Time now = timeline_.now();
	timeline_.scheduleAfterRendering(this, now + timing.readout(), [this, received] {
		if (received)
			sink_->frameEnd(current_);
		if (current_.record)
			current_.record->readOut = true;
	});
	timeline_.schedule(this, now + timing.duration(), [this] { beginFrame(); });
}

} /* namespace acamera::sim */
