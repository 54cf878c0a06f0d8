/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Decides when virtual time moves on
 */

#pragma once

#include <functional>
#include <optional>

#include "hardware/timeline.h"

namespace acamera::sim {

class Pacer
{
public:
	explicit Pacer(Timeline &timeline) : timeline_(timeline) {}
	virtual ~Pacer() = default;

	/* Before the client's calls are served, so that they happen at the right virtual time. */
	void synchronise();
	/* Runs the next step if it is due. Returns how long to sleep, or nothing if until woken. */
	std::optional<Time> advance();

protected:
	virtual void follow(Time wallClock) = 0;
	/* Zero or less if the step may run now. */
	virtual Time timeUntilStep(Time wallClock) = 0;
	virtual void stepping(Time wallClock) = 0;

	Timeline &timeline_;
};

/* Keeps step with the wall clock, and falls behind for good when the machine cannot keep up. */
class RealPacer : public Pacer
{
public:
	explicit RealPacer(Timeline &timeline);

private:
	void follow(Time wallClock) override;
	Time timeUntilStep(Time wallClock) override;
	void stepping(Time wallClock) override;

	Time offset_; /* From virtual time to the wall clock. */
	Time lastStep_{};
	Time lastStepWallClock_{};
};

/* The client's work takes no virtual time, and each step comes as soon as it is done. */
class FastPacer : public Pacer
{
public:
	FastPacer(Timeline &timeline, std::function<bool()> starved, std::function<bool()> callsWaiting)
		: Pacer(timeline), starved_(std::move(starved)), callsWaiting_(std::move(callsWaiting))
	{
	}

private:
	void follow(Time wallClock) override;
	Time timeUntilStep(Time wallClock) override;
	void stepping(Time wallClock) override;
	bool outOfPatience(Time waited);

	std::function<bool()> starved_;
	std::function<bool()> callsWaiting_;
	Time lastStepWallClock_{};
	Time nextProbe_{};
	std::optional<Time> cpuTimeBefore_;
	unsigned int forcedSteps_ = 0;
};

} /* namespace acamera::sim */
