/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Write to the sensor and the lens at the right moments
 */

#pragma once

#include <optional>

#include "pipeline/input/lens_timeline.h"
#include "pipeline/input/sensor_timeline.h"

namespace libcamera::acamera {

class Receiver;
class Source;
struct IspFrame;
struct RawFrame;

/**
 * \brief The timing of one camera's sensor and lens: it numbers their frames, writes to them, and records what acted
 *
 * A sensor that is wired to the ISP is written to just after a frame has started. A receiver tells only when a frame
 * has ended, and the next one starts a blanking later, so a write made just then could fall on either side. It is
 * therefore made at once if that is well inside a long blanking, and otherwise once the ISP has read the frame, which
 * is well past a short one. A handler that is behind waits for such a moment, but not for ever.
 */
class SensorControl
{
public:
	/**
	 * \param[in] receiver Null if the sensor is wired to the ISP
	 * \param[in] minReadTime The least time that the ISP takes to read one of the receiver's frames
	 */
	SensorControl(Source &source, const Receiver *receiver, SensorTimeline timeline, Timestamp minReadTime);

	const SensorTimeline &timeline() const { return timeline_; }

	/* Events of a sensor that is wired to the ISP. */
	FrameNumber frameStarted(Timestamp time, unsigned int count);
	void frameEnded(FrameNumber frame);

	/* Events of one that has a receiver. */
	FrameNumber frameCaptured(const RawFrame &raw);
	void frameQueued();
	void frameRead(FrameNumber frame);

	/** \brief The frame during which a write made now should arrive, or none if this is no moment to write */
	std::optional<FrameNumber> writableFrame();
	/** \brief The same for the settings of a frame that the IPA is asked to prepare now */
	FrameNumber nextWritableFrame() const;

	/** \brief Write the first frame's settings, before the sensor starts */
	void begin(const ipc::SensorSettings &settings, int32_t focusCode);
	/** \brief Ask for settings from a frame on */
	void want(FrameNumber from, const ipc::SensorSettings &settings, int32_t focusCode);

	/**
	 * \brief Make the sensor writes that are due during frame \a now
	 * \return Whether there were any
	 */
	bool writeSensor(FrameNumber now);
	void moveLens();
	/** \brief Read the temperature, unless that was done shortly before \a frame */
	void readTemperature(FrameNumber frame);

	/** \brief What really acted on a frame, in the form that the IPA takes */
	ipc::FrameRecord record(const IspFrame &frame) const;

private:
	bool blankingIsShort() const;

	Source &source_;
	const Receiver *receiver_;
	SensorTimeline timeline_;
	LensTimeline lens_;
	Timestamp minReadTime_;

	FrameNumber lastSequence_ = -1;
	std::optional<FrameNumber> writable_;
	/* Frames captured since the last good moment to write. */
	unsigned int framesBehind_ = 0;
	bool justCaptured_ = false;
	/* The latest frame whose readout is known to have ended, and when that became known. */
	FrameNumber lastEnded_ = -1;
	Timestamp lastEndTime_{};

	std::optional<int32_t> temperatureCode_;
	Timestamp temperatureDue_{};
};

} /* namespace libcamera::acamera */
