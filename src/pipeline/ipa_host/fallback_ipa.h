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
#include "pipeline/ipa_host/common.h"

namespace libcamera::acamera {

/** Answers in the IPA's place, from the settings and the metadata that the IPA gave for the last few frames. */
class FallbackIpa
{
public:
	void clear() { frames_.clear(); }
	void remember(const ipc::FramePrepared &frame);

	/** The last frame's settings again, if there has been a frame. */
	std::optional<ipc::FramePrepared> repeat(uint32_t id);

	/** The frame got exactly the settings that were prepared for it, so that fillMetadata() lacks nothing. */
	bool knows(const ipc::FrameRecord &frame) const;
	/** Leaves out what it cannot be sure of. */
	ipc::MetadataFilled fillMetadata(const ipc::FillMetadata &request) const;

private:
	std::map<uint32_t, ipc::FramePrepared> frames_; /* With parameters that change nothing. */
};

} /* namespace libcamera::acamera */
