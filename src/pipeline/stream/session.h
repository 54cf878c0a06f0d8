/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * One run of a camera, from start() to stop()
 */

#pragma once

#include <deque>
#include <string>
#include <vector>

#include <libcamera/base/object.h>

#include "pipeline/stream/frame_scheduler.h"
#include "pipeline/stream/metadata_writer.h"
#include "pipeline/stream/sensor_control.h"
#include "pipeline/stream/watchdog.h"

namespace libcamera::acamera {

/**
 * \brief One run of one camera: it starts and stops the devices, and passes their events to the parts that act on them
 *
 * Each event is only noted, and advance() then takes every step that has become due. So events may come in any order,
 * and however late. As an Object it leaves no signal connected when it goes.
 */
class Session : public Object, private IspListener
{
public:
	/** \brief What a session that has stalled leaves to the next */
	struct Remainder {
		uint32_t firstSequence = 0;
		std::vector<PendingRequest> requests;
		/** The controls of failed requests that the IPA never had, in order. */
		std::deque<ControlList> controls;
	};

	/** \param[in] ispInput The size of the frames as the ISP takes them */
	Session(const CameraParts &parts, SensorTimeline timeline, const Size &ispInput, uint32_t firstSequence);

	/** \brief Get ready. The ISP cannot start without an image buffer, so frames begin with the first request. */
	int start(const ControlList &controls, std::deque<ControlList> backlog);
	int queue(PendingRequest request);
	/** \brief Stop the devices and cancel the requests. It is needed even if start() has failed. */
	void stop();

	/** It has stopped the devices, and holds the requests for takeRemainder() or stop(). */
	Signal<> stalled;
	/** \brief Complete the requests of a stalled session, each buffer with FrameError */
	void failRequests();
	Remainder takeRemainder();

	/** \brief The devices started, and the wait for the first frame ran out */
	bool neverInterrupted() const { return neverInterrupted_; }
	bool delivered() const { return delivered_; }

private:
	enum class State : uint8_t {
		Starting,
		Streaming,
		Stalled,
		Ended,
	};

	FrameNumber sensorFrameStarted(Timestamp time, unsigned int count) override;
	void sensorFrameEnded(FrameNumber frame) override { sensor_.frameEnded(frame); }
	Timestamp sensorFrameStart(FrameNumber frame) const override { return sensor_.timeline().startOf(frame); }
	void rawReleased(FrameBuffer *raw, std::optional<FrameNumber> read) override;
	void statisticsReady(const IspStatistics &statistics) override;
	void outputsAssigned(uint32_t cookie, const IspFrame &frame) override;
	void imageReady(FrameBuffer *buffer, const IspFrame &frame) override;
	void outputRefused(FrameBuffer *buffer, FrameNumber frame) override;
	void ispProgressed() override { advance(); }

	void rawFrameReady(const RawFrame &raw);
	void framePrepared(const ipc::FramePrepared &prepared);
	void metadataFilled(const ipc::MetadataFilled &filled);
	void watchdogExpired();

	bool running() const { return state_ == State::Starting || state_ == State::Streaming; }
	void advance();
	void startDevices();
	void driveDevices();
	void watch();
	void stopDevices(State next);
	void stall(const std::string &cause);
	void endWith(const std::string &cause);

	CameraParts parts_;
	RequestQueue requests_;
	SensorControl sensor_;
	FrameScheduler scheduler_;
	MetadataWriter metadata_;
	Watchdog watchdog_;
	std::deque<ControlList> unsentControls_;

	State state_ = State::Starting;
	bool ipaStarted_ = false;
	bool advancing_ = false;
	bool advanceAgain_ = false;
	bool neverInterrupted_ = false;
	bool delivered_ = false;
};

} /* namespace libcamera::acamera */
