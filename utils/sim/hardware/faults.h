/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The faults that are due, for the parts that act them out
 */

#pragma once

#include <functional>
#include <map>
#include <vector>

#include "world/fault.h"

namespace acamera::sim {

class Faults
{
public:
	/* Those of frame 0 are due at once, so that a start can fail. */
	void add(const std::vector<Fault> &faults);
	void frameStarts(uint64_t frame);

	/* Whether this frame, buffer or call is to fail. Each counts once. */
	bool strikes(Fault::Kind kind, uint32_t request = 0);
	bool unplugged() const { return unplugged_; }
	/* The client is waiting for something that only real time will bring. */
	bool silent() const;
	bool mayFallSilent() const;

	/* For those that befall the IPA's process. */
	std::function<void(Fault::Kind kind)> harmIpa;

private:
	std::multimap<uint64_t, Fault> waiting_;
	std::vector<Fault> due_;
	bool unplugged_ = false;
};

} /* namespace acamera::sim */
