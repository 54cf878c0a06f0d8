/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Decides when virtual time moves on
 */

#include "server/pacer.h"

#include <algorithm>
#include <ctime>

#include "server/descendants.h"

namespace acamera::sim {

using namespace std::chrono_literals;

namespace {

/* Lateness up to this is made up for, and a client gets this long between steps that are late. */
constexpr Time kJitter = 2ms;

constexpr Time kShortestProbeInterval = 50us;
constexpr Time kLongestProbeInterval = 2ms;

/* A client that never rests must still get frames. CPU time keeps the limit fair on a loaded machine. */
constexpr Time kCpuPatience = 1s;
constexpr Time kWallPatience = 20s;
constexpr Time kUnmeteredWait = 50ms;
constexpr unsigned int kForcedStepsBeforeRealPace = 3;

Time bootClock()
{
	timespec time;
	clock_gettime(CLOCK_BOOTTIME, &time);
	return std::chrono::seconds(time.tv_sec) + Time(time.tv_nsec);
}

} /* namespace */

void Pacer::synchronise()
{
	const Time wallClock = bootClock();
	follow(wallClock);

	/* Between streams, timestamps catch up with the boot clock. They never go back to it. */
	if (timeline_.idle())
		timeline_.setEpoch(std::max(timeline_.epoch(), wallClock - timeline_.now()));
}

std::optional<Time> Pacer::advance()
{
	if (timeline_.idle() || !timeline_.nextStepRendered())
		return std::nullopt;

	const Time wallClock = bootClock();
	const Time wait = timeUntilStep(wallClock);
	if (wait > 0ns)
		return wait;

	stepping(wallClock);
	timeline_.runNextStep();
	return 0ns;
}

RealPacer::RealPacer(Timeline &timeline) : Pacer(timeline), offset_(bootClock() - timeline.now())
{
}

void RealPacer::follow(Time wallClock)
{
	timeline_.advanceTo(wallClock - offset_);
}

Time RealPacer::timeUntilStep(Time wallClock)
{
	const Time step = timeline_.nextStep();
	return std::max(step + offset_, lastStepWallClock_ + std::min(step - lastStep_, kJitter)) - wallClock;
}

/* A slow render may use up the blanking that follows it. A late frame start delays all that follows. */
void RealPacer::stepping(Time wallClock)
{
	lastStep_ = timeline_.nextStep();
	lastStepWallClock_ = wallClock;

	if (!timeline_.nextStepFollowsRendering())
		offset_ = std::max(offset_, wallClock - lastStep_ - kJitter);
}

void FastPacer::follow(Time wallClock)
{
	if (timeline_.idle())
		stepping(wallClock);
}

Time FastPacer::timeUntilStep(Time wallClock)
{
	const Time waited = wallClock - lastStepWallClock_;
	const Time realWait = timeline_.nextStep() - timeline_.now() - waited;

	if (realWait > 0ns && starved_())
		return realWait;
	if (wallClock < nextProbe_)
		return nextProbe_ - wallClock;

	/* A thread that sleeps on a call of ours is not done, so the calls are looked at last. */
	if (descendantsAsleep() && !callsWaiting_()) {
		forcedSteps_ = 0;
		return 0ns;
	}

	if (realWait <= 0ns && outOfPatience(waited)) {
		forcedSteps_++;
		return 0ns;
	}

	const Time interval = std::clamp(waited / 8, kShortestProbeInterval, kLongestProbeInterval);
	nextProbe_ = bootClock() + interval;
	return interval;
}

bool FastPacer::outOfPatience(Time waited)
{
	if (forcedSteps_ >= kForcedStepsBeforeRealPace || waited > kWallPatience)
		return true;
	if (waited < kUnmeteredWait)
		return false;

	const Time cpuTime = descendantsCpuTime();
	cpuTimeBefore_ = cpuTimeBefore_.value_or(cpuTime);
	return cpuTime - *cpuTimeBefore_ > kCpuPatience;
}

void FastPacer::stepping(Time wallClock)
{
	lastStepWallClock_ = wallClock;
	cpuTimeBefore_.reset();
}

} /* namespace acamera::sim */
