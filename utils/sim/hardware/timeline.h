/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Virtual time, and what the hardware does next
 */

#pragma once

#include <chrono>
#include <functional>
#include <map>

#include "hardware/renderer.h"

namespace acamera::sim {

using Time = std::chrono::nanoseconds;

/* Rounds down. */
inline Time pixelTime(uint64_t pixels, uint64_t pixelRateHz)
{
	return Time(static_cast<__uint128_t>(pixels) * std::nano::den / pixelRateHz);
}

/*
 * Time starts from zero and moves only when told to, so that a run can be
 * repeated. The epoch turns it into the boot clock's terms for timestamps.
 */
class Timeline
{
public:
	using Action = std::function<void()>;

	Time now() const { return now_; }
	Time epoch() const { return epoch_; }
	void setEpoch(Time epoch) { epoch_ = epoch; }
	Time timestamp() const { return epoch_ + now_; }

	Renderer &renderer() { return renderer_; }

	void schedule(const void *owner, Time when, Action action);
	/* The step also waits for everything that has been given to the renderer so far. */
	void scheduleAfterRendering(const void *owner, Time when, Action action);
	void cancel(const void *owner);

	bool idle() const { return steps_.empty(); }
	/* These four need a step to be pending. */
	Time nextStep() const { return steps_.begin()->first; }
	bool nextStepFollowsRendering() const { return steps_.begin()->second.ticket; }
	bool nextStepRendered() const;
	void runNextStep();

	/* Goes neither backwards nor past a step. */
	void advanceTo(Time time);

private:
	struct Step {
		const void *owner;
		Renderer::Ticket ticket;
		Action action;
	};

	Time now_{};
	Time epoch_{};
	std::multimap<Time, Step> steps_;
	Renderer renderer_;
};

} /* namespace acamera::sim */
