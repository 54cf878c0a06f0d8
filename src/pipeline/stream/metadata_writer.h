/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Fill in what requests and their buffers say about their frames
 */

#pragma once

#include "pipeline/stream/request_queue.h"

namespace libcamera::acamera {

class IpaLink;
class SensorControl;

/** \brief Which parts of a frame's record are beyond doubt */
struct Certainty {
	bool sensor = true;
	bool isp = true;
};

/** \brief Those items of \a metadata that rest only on what is certain */
ControlList certainMetadata(const ControlList &metadata, const Certainty &certainty);

/**
 * \brief Fills in metadata from the record of what really acted on each frame, never from what was intended
 *
 * An item is true of its frame, or absent.
 */
class MetadataWriter
{
public:
	/** \param[in] firstSequence The sequence number that applications see for frame 0 */
	MetadataWriter(IpaLink &ipa, const SensorControl &sensor, RequestQueue &requests, uint32_t firstSequence);

	/** \brief Ask the IPA for the metadata of each request whose frame has become known */
	void requestMetadata();
	void metadataFilled(const ipc::MetadataFilled &filled);

	/** \brief Give a buffer its frame's number and start, in place of the driver's count and end of transfer */
	void stamp(FrameBuffer &buffer, FrameNumber frame) const;
	/** \brief The same for one that got no frame, and would otherwise keep the number and time of its last use */
	void markFailed(FrameBuffer &buffer, FrameNumber frame) const;

	/** \brief The sequence number of the first frame that has not started */
	uint32_t nextSequence() const;

private:
	int64_t bootTimeOf(FrameNumber frame) const;

	IpaLink &ipa_;
	const SensorControl &sensor_;
	RequestQueue &requests_;
	uint32_t firstSequence_;
	std::chrono::nanoseconds bootClockAhead_;
};

} /* namespace libcamera::acamera */
