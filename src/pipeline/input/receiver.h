/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A capture node that writes a sensor's raw frames to memory
 */

#pragma once

#include <memory>

#include <libcamera/base/signal.h>

#include "pipeline/common.h"
#include "pipeline/device/raw_format.h"

namespace libcamera {

class FrameBuffer;
class MediaEntity;

namespace acamera {

/** \brief A frame that a receiver has come to the end of */
struct RawFrame {
	/** Null if the frame was damaged. Otherwise it is on loan until Receiver::release(). */
	FrameBuffer *buffer;
	/** The driver's count since the start, which leaves out frames that never reached the receiver. */
	FrameNumber sequence;
	/** When its last row arrived. */
	Timestamp end;
};

/**
 * \brief A capture node and its numbered raw buffers
 *
 * A sensor that is wired straight to an ISP has none. A step that turns raw frames into other raw frames, such as
 * unpacking or merging exposures, is a Receiver that wraps another.
 */
class Receiver
{
public:
	virtual ~Receiver() = default;

	/** \brief Open the node. Nothing else may be called unless this has returned 0. */
	virtual int open() = 0;
	/** \brief Close it for good, once the device has gone */
	virtual void close() = 0;

	/**
	 * \brief Work out how frames that the sensor sends as \a format will lie in memory
	 * \param[inout] format The sensor's bus format on entry, and the format in memory on return
	 * \param[in] use With FormatUse::Set the links are enabled and the formats set as well
	 */
	virtual int negotiate(RawFormat &format, FormatUse use) = 0;

	/** \brief Allocate the buffers */
	virtual int prepare() = 0;
	/** \brief Start the node, and with it the sensor */
	virtual int start() = 0;
	/** \brief Stop the sensor. No signal comes after it, and buffers that are on loan stay valid. */
	virtual void stop() = 0;
	/** \brief Free the buffers, once nothing reads them any more */
	virtual void freeBuffers() = 0;

	/** \brief Take back a buffer that was lent out, to be filled again */
	virtual void release(FrameBuffer *buffer) = 0;
	/** \brief Whether a frame has ended for which frameReady has yet to be emitted */
	virtual bool hasFrameWaiting() const = 0;

	Signal<const RawFrame &> frameReady;
};

/** \brief The RZ/V2H's CRU, or null if \a sensor does not lead to one */
std::unique_ptr<Receiver> createCruReceiver(MediaEntity *sensor);

} /* namespace acamera */

} /* namespace libcamera */
