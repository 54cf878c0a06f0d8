/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Virtual time, and what the hardware does next
 */

#include "hardware/timeline.h"

#include <algorithm>

namespace acamera::sim {

void Timeline::schedule(const void *owner, Time when, Action action)
{
	steps_.emplace(when, Step{ owner, 0, std::move(action) });
}

void Timeline::scheduleAfterRendering(const void *owner, Time when, Action action)
{
	steps_.emplace(when, Step{ owner, renderer_.ticket(), std::move(action) });
}

void Timeline::cancel(const void *owner)
{
	std::erase_if(steps_, [&](const auto &step) { return step.second.owner == owner; });
}

bool Timeline::nextStepRendered() const
{
	return renderer_.finished(steps_.begin()->second.ticket);
}

void Timeline::runNextStep()
{
	const auto step = steps_.extract(steps_.begin());

	renderer_.wait(step.mapped().ticket);
	now_ = std::max(now_, step.key());
	step.mapped().action();
}

void Timeline::advanceTo(Time time)
{
	now_ = std::max(now_, idle() ? time : std::min(time, nextStep()));
}

} /* namespace acamera::sim */
