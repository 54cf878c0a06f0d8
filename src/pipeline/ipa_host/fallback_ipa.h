/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Stand in for an IPA that is late or gone
 */

#pragma once

#include <map>
#include <optional>

#include "ipc/messages.h"
#include "pipeline/common.h"

namespace libcamera::acamera {

class FallbackIpa
{
public:
	void clear() { plans_.clear(); }
	void remember(const ipc::FramePrepared &plan);

	/* The last plan again, if there has been one. */
	std::optional<ipc::FramePrepared> repeat(uint32_t id);

	/* Whether the frame got exactly what was planned for it, so that describe() lacks nothing. */
	bool knows(const ipc::FrameRecord &frame) const;
	/* What it cannot vouch for is left out. */
	ipc::MetadataFilled describe(const ipc::FillMetadata &request) const;

private:
	std::map<uint32_t, ipc::FramePrepared> plans_; /* With parameters that change nothing. */
};

} /* namespace libcamera::acamera */
