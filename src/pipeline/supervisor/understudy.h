/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Stand in for an IPA that is late or gone
 */

#pragma once

#include <map>
#include <optional>

#include "ipa/interface/messages.h"
#include "pipeline/common.h"

namespace libcamera::acamera {

class Understudy
{
public:
	void clear() { plans_.clear(); }
	void remember(const ipc::FramePlan &plan);

	/* The last plan again, if there has been one. */
	std::optional<ipc::FramePlan> repeat(uint32_t id);

	/* Whether the frame got exactly what was planned for it, so that describe() lacks nothing. */
	bool knows(const ipc::FrameRecord &frame) const;
	/* What it cannot vouch for is left out. */
	ipc::FrameDescribed describe(const ipc::DescribeFrame &request) const;

private:
	std::map<uint32_t, ipc::FramePlan> plans_; /* With parameters that change nothing. */
};

} /* namespace libcamera::acamera */
