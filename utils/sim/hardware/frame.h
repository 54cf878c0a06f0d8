/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A frame on its way from one block to the next
 */

#pragma once

#include <array>
#include <memory>

#include "hardware/timeline.h"
#include "softisp/image.h"

namespace acamera::sim {

struct FrameRecord;

/* Bayer data is in the first plane. */
struct Picture {
	std::array<softisp::RawView, 3> planes;
	bool rgb = false;
};

struct Frame {
	/* Only for jobs that a sink gives to the renderer during frameStart(). */
	std::shared_ptr<Picture> picture = std::make_shared<Picture>();
	/* Null unless a sensor made the frame. */
	std::shared_ptr<FrameRecord> record;
};

class FrameSink
{
public:
	virtual ~FrameSink() = default;

	/* Asked just before frameStart(). If not, the picture is left empty. */
	virtual bool wantsPixels() const = 0;
	virtual void frameStart(const Frame &frame) = 0;
	/* Comes once the frame is rendered, and not at all if the source stops first. */
	virtual void frameEnd(const Frame &frame) = 0;
};

} /* namespace acamera::sim */
