/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * One run of a camera, from start() to stop()
 */

#pragma once

#include <deque>
#include <optional>
#include <span>
#include <string_view>

#include <libcamera/base/object.h>

#include <libcamera/stream.h>

#include "pipeline/device/frame_starts.h"
#include "pipeline/input/lens_timeline.h"
#include "pipeline/input/sensor_timeline.h"
#include "pipeline/ipa_host/ipa_link.h"
#include "pipeline/stream/frame_log.h"
#include "pipeline/stream/request_queue.h"
#include "pipeline/stream/scaler_crop.h"
#include "pipeline/stream/watchdog.h"

namespace libcamera::acamera {

class Input;
class Source;
struct IspDevice;

/* As an Object it leaves no signal connected when it goes. */
class Session : public Object
{
public:
	struct Parts {
		PipelineHandler &handler;
		IspDevice &isp;
		Source &source;
		Input &input;
		IpaLink &ipa;
		std::span<const Stream> streams; /* By c55::Pipe. */
	};

	/* Its frames are numbered from `firstSequence`. */
	Session(const Parts &parts, SensorTimeline timeline, ScalerCrop &scalerCrop, uint32_t firstSequence = 0);

	int start(const ControlList &controls);
	int queue(Request *request);
	void stop();

	/* It has stopped the devices, and holds the requests for takeRequests() or stop(). */
	Signal<> stalled;
	std::vector<Request *> takeRequests(bool failThem);
	/* The devices started, and the wait for the first frame ran out. */
	bool neverInterrupted() const { return neverInterrupted_; }
	bool delivered() const { return delivered_; }
	uint32_t nextSequence() const { return firstSequence_ + std::max<FrameNumber>(timeline_.current() + 1, 0); }

private:
	enum class State : uint8_t {
		AwaitingFirstPlan,
		Streaming,
		Stalled,
		Ended,
	};

	struct Plan : ipc::FramePrepared {
		ScalerCrop::Setting crop;
		FrameNumber sensorFrame = 0;
	};

	/* Events. Each notes what happened and calls advance(). */
	void framePrepared(const ipc::FramePrepared &plan);
	void metadataFilled(const ipc::MetadataFilled &described);
	void statisticsReady(std::string_view statistics, std::chrono::nanoseconds bootTime);
	void imageReady(FrameBuffer *buffer);

	void advance();
	bool noteFrameStarts();
	void launch();
	void watch();
	void watchdogExpired();
	void stall(const std::string &cause);
	void markFailed(FrameBuffer &buffer, FrameNumber sensorFrame) const;
	void endWith(const std::string &cause);
	bool running() const { return state_ == State::AwaitingFirstPlan || state_ == State::Streaming; }
	int startDevices();
	void stopDevices(State next = State::Ended);
	void driveSensor();
	void driveLens();
	void readTemperature();
	void commitPlan(FrameNumber sensorFrame);
	void feedIsp();
	bool queuePlan(const Plan &plan, FrameNumber ispFrame);
	void queueBuffers(Job &job, FrameNumber ispFrame);
	FrameNumber landing(FrameNumber intended);
	void requestPlan();
	Job *jobForPlan(FrameNumber sensorFrame);
	void describeFrames();

	ControlList takeControls(const ControlList &controls);
	ipc::FrameRecord record(const FrameLog::Frame &frame) const;
	FrameNumber sensorFrameOf(FrameNumber ispFrame) const;

	Parts parts_;
	SensorTimeline timeline_;
	LensTimeline lens_;
	ScalerCrop &scalerCrop_;
	FrameStarts frameStarts_;
	FrameLog log_;
	RequestQueue requests_;
	std::chrono::nanoseconds bootClockAhead_{};

	uint32_t firstSequence_;
	Watchdog watchdog_;
	bool neverInterrupted_ = false;
	bool delivered_ = false;

	std::optional<int32_t> temperatureCode_;
	Timestamp temperatureDue_{};

	State state_ = State::AwaitingFirstPlan;
	bool ipaStarted_ = false;
	bool advancing_ = false;
	bool advanceAgain_ = false;

	/* A plan is asked for, then ready, then committed to a frame, then queued. */
	uint32_t nextContextId_ = 0;
	bool planAskedFor_ = false;
	std::optional<Plan> readyPlan_;
	std::deque<Plan> committedPlans_;
	FrameNumber lastCommitted_ = -1; /* A sensor frame. */
	bool settling_ = true; /* As of the last plan committed. */
	bool queuedSettling_ = true; /* As of the last one queued. */
	unsigned int startupFramesShown_ = 0;

	/* ISP frames. */
	FrameNumber lastWithParams_ = -1;
	FrameNumber lastWithBuffers_ = -1;
	FrameNumber lastWithStatistics_ = -1;
};

} /* namespace libcamera::acamera */
