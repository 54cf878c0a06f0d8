/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Fill in what requests and their buffers say about their frames
 */

#include "pipeline/stream/metadata_writer.h"

#include <algorithm>

#include <libcamera/control_ids.h>

#include "libcamera/internal/framebuffer.h"
#include "libcamera/internal/request.h"

#include "pipeline/device/boot_clock.h"
#include "pipeline/ipa_host/ipa_link.h"
#include "pipeline/stream/sensor_control.h"

namespace libcamera::acamera {

namespace {

bool isCertain(unsigned int id, const Certainty &certainty)
{
	switch (id) {
	case controls::SENSOR_TIMESTAMP:
	case controls::SENSOR_TEMPERATURE:
	case controls::LENS_POSITION:
		return true;
	case controls::EXPOSURE_TIME:
	case controls::ANALOGUE_GAIN:
	case controls::FRAME_DURATION:
	case controls::draft::TEST_PATTERN_MODE:
		return certainty.sensor;
	case controls::DIGITAL_GAIN:
	case controls::COLOUR_GAINS:
	case controls::HDR_CHANNEL:
		return certainty.sensor && certainty.isp;
	default:
		/* The rest is read from the frame context that the ISP used. */
		return certainty.isp;
	}
}

} /* namespace */

ControlList certainMetadata(const ControlList &metadata, const Certainty &certainty)
{
	ControlList certain(controls::controls);

	for (const auto &[id, value] : metadata) {
		if (isCertain(id, certainty))
			certain.set(id, value);
	}

	return certain;
}

MetadataWriter::MetadataWriter(IpaLink &ipa, const SensorControl &sensor, RequestQueue &requests,
			       uint32_t firstSequence)
	: ipa_(ipa), sensor_(sensor), requests_(requests), firstSequence_(firstSequence),
	  bootClockAhead_(measureBootClockAhead())
{
}

void MetadataWriter::requestMetadata()
{
	for (PendingRequest &pending : requests_.pending()) {
		if (!pending.frame || pending.metadata != PendingRequest::Metadata::Unasked)
			continue;

		pending.metadata = PendingRequest::Metadata::Asked;
		pending.sensorCertain = sensor_.timeline().isCertain(pending.frame->frame);

		ControlList &metadata = pending.request->_d()->metadata();
		metadata.set(controls::SensorTimestamp, bootTimeOf(pending.frame->frame));
		if (pending.frame->settingsCertain)
			metadata.set(controls::ScalerCrop, pending.frame->scalerCrop);

		ipa_.fillMetadata({ pending.request->sequence(), sensor_.record(*pending.frame) });
	}
}

void MetadataWriter::metadataFilled(const ipc::MetadataFilled &filled)
{
	PendingRequest *pending = requests_.findBySequence(filled.requestSequence);
	if (!pending || pending->metadata != PendingRequest::Metadata::Asked)
		return;

	const Certainty certainty{ .sensor = pending->sensorCertain, .isp = pending->frame->settingsCertain };
	ControlList &metadata = pending->request->_d()->metadata();

	if (certainty.sensor && certainty.isp) {
		metadata.merge(filled.metadata);
	} else {
		LOG(Acamera, Debug) << "A write raced with frame " << pending->frame->frame << ", so it lacks metadata";
		metadata.merge(certainMetadata(filled.metadata, certainty));
	}

	pending->startup = filled.startup;
	pending->metadata = PendingRequest::Metadata::Filled;
}

int64_t MetadataWriter::bootTimeOf(FrameNumber frame) const
{
	const SensorTimeline &timeline = sensor_.timeline();

	return (timeline.current() < 0 ? readBootClock() : timeline.startOf(frame) + bootClockAhead_).count();
}

void MetadataWriter::stamp(FrameBuffer &buffer, FrameNumber frame) const
{
	FrameMetadata &metadata = buffer._d()->metadata();

	metadata.sequence = firstSequence_ + std::max<FrameNumber>(frame, 0);
	metadata.timestamp = bootTimeOf(frame);
}

void MetadataWriter::markFailed(FrameBuffer &buffer, FrameNumber frame) const
{
	buffer._d()->metadata().status = FrameMetadata::FrameError;
	stamp(buffer, frame);
}

uint32_t MetadataWriter::nextSequence() const
{
	return firstSequence_ + sensor_.timeline().current() + 1;
}

} /* namespace libcamera::acamera */
