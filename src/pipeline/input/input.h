/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The way from a source into the ISP
 */

#pragma once

#include <memory>
#include <optional>
#include <utility>

#include <libcamera/base/signal.h>

#include "pipeline/common.h"
#include "pipeline/input/source_mode.h"

namespace libcamera {

class MediaEntity;
struct V4L2SubdeviceFormat;

namespace acamera {

class SensorTimeline;

class Input
{
public:
	virtual ~Input() = default;

	/* Whether frames of this mode get through. Sets the width at which they arrive. */
	virtual bool admit(SourceMode &mode) = 0;
	/* Enable the links and carry the source's format along, to where it enters the ISP. */
	virtual int configure(V4L2SubdeviceFormat &format) = 0;

	/* start() comes last, since the input does not wait for the ISP to be ready. */
	virtual int prepare(SensorTimeline &timeline) = 0;
	virtual int start() = 0;
	virtual void stop() = 0;
	/* For good, once the device has gone. */
	virtual void close() {}

	/* The ISP has begun `count` more frames. Returns the last one's sensor frame. */
	virtual FrameNumber ispStarted(Timestamp time, unsigned int count) = 0;
	/* A frame is on its way in, so a buffer queued now might or might not catch its start. */
	virtual bool ispAboutToStart() const = 0;

	/* The sensor frame during which a control written now would arrive, if that is certain. */
	virtual std::optional<FrameNumber> writableFrame() = 0;
	/* The same for a plan that is asked for now. */
	virtual FrameNumber nextWritableFrame() const = 0;

	/* A pipe has written out a sensor frame. */
	virtual void imageWritten([[maybe_unused]] FrameNumber frame) {}
	/* The latest sensor frame whose readout is known to have ended, and when that became known. */
	virtual std::pair<FrameNumber, Timestamp> lastEnd() const = 0;

	/* One of the answers above has changed. */
	Signal<> progressed;
};

/* Each is null if the source does not lead to the ISP that way. */
std::unique_ptr<Input> createInlineInput(MediaEntity *source, MediaEntity *isp);
std::unique_ptr<Input> createMemoryInput(MediaEntity *sensor, MediaEntity *isp);

} /* namespace acamera */

} /* namespace libcamera */
