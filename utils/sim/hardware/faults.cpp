/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The faults that are due, for the parts that act them out
 */

#include "hardware/faults.h"

#include <algorithm>

namespace acamera::sim {

namespace {

constexpr unsigned int kFramesToNoticeAHang = 24;

} /* namespace */

void Faults::add(const std::vector<Fault> &faults)
{
	for (const Fault &fault : faults) {
		if (!fault.frame && fault.kind < Fault::Kind::Unplug)
			due_.push_back(fault);
		else
			waiting_.emplace(fault.frame, fault);
	}
}

void Faults::frameStarts(uint64_t frame)
{
	for (; !waiting_.empty() && waiting_.begin()->first <= frame; waiting_.erase(waiting_.begin())) {
		const Fault &fault = waiting_.begin()->second;

		if (fault.kind < Fault::Kind::Unplug)
			due_.push_back(fault);
		else if (fault.kind == Fault::Kind::Unplug)
			unplugged_ = true;
		else if (harmIpa)
			harmIpa(fault.kind);

		if (fault.kind == Fault::Kind::StopIpa)
			due_.emplace_back(fault).count = kFramesToNoticeAHang;
	}

	strikes(Fault::Kind::StopIpa);
}

bool Faults::strikes(Fault::Kind kind, uint32_t request)
{
	const auto fault = std::ranges::find_if(
		due_, [&](const Fault &due) { return due.kind == kind && due.request == request; });
	if (fault == due_.end())
		return false;

	if (fault->skip) {
		fault->skip--;
		return false;
	}

	if (!--fault->count)
		due_.erase(fault);

	return true;
}

bool Faults::silent() const
{
	return unplugged_ || std::ranges::any_of(due_, [](const Fault &due) {
		       return (due.kind == Fault::Kind::Silence || due.kind == Fault::Kind::StopIpa) && !due.skip;
	       });
}

bool Faults::mayFallSilent() const
{
	return silent() || std::ranges::any_of(waiting_, [](const auto &entry) {
		       return entry.second.kind == Fault::Kind::Silence;
	       });
}

} /* namespace acamera::sim */
