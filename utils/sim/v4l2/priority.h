/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * An open file's V4L2 priority
 */

#pragma once

#include <cstdint>
#include <set>

#include <linux/videodev2.h>

namespace acamera::sim {

/* It competes with those of every file open on a node of the same media device, subdevices included. */
class Priority
{
public:
	using Rivals = std::multiset<uint32_t>;

	explicit Priority(Rivals &rivals) : rivals_(rivals), own_(rivals.insert(V4L2_PRIORITY_DEFAULT)) {}
	Priority(const Priority &) = delete;
	~Priority() { rivals_.erase(own_); }

	uint32_t highest() const { return *rivals_.rbegin(); }
	bool outranked() const { return *own_ < highest(); }

	void set(uint32_t priority)
	{
		rivals_.erase(own_);
		own_ = rivals_.insert(priority);
	}

private:
	Rivals &rivals_;
	Rivals::iterator own_;
};

} /* namespace acamera::sim */
