/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * One camera's jobs in the Mali-C55 driver's queues
 */

#pragma once

#include <deque>
#include <functional>
#include <map>

#include <libcamera/base/object.h>

#include "pipeline/device/frame_starts.h"
#include "pipeline/isp/backend.h"
#include "pipeline/isp/frame_log.h"

namespace libcamera::acamera {

class OutputPipe;
struct IspDevice;

/**
 * \brief Passes jobs to the driver for one run of the ISP, and works out which frame each result is of
 *
 * The driver has no requests. At each frame start it takes whatever heads its queues, so never more than one frame's
 * worth is left waiting in them. A late job then costs one frame, and cannot shift the frames after it.
 *
 * As an Object it leaves no signal connected when it goes.
 */
class C55Queue : public Object
{
public:
	/** What is queued during frame N is taken at the start of N + 1, for N + 2. */
	static constexpr unsigned int kLead = 2;

	/** What only the way into the ISP knows. */
	struct Input {
		/** The ISP has begun `count` more frames, the last at `time`. It returns that one's sensor frame. */
		std::function<FrameNumber(Timestamp time, unsigned int count)> frameStarted;
		/** A pipe has written out a sensor frame. */
		std::function<void(FrameNumber frame)> frameWritten;
	};

	C55Queue(IspDevice &isp, CameraId camera, IspListener &listener, Input input);

	int subscribe() { return frameStarts_.subscribe(); }
	/** \brief Queue the first jobs, and start every node */
	int start(std::span<const IspJob> jobs);
	/** \brief Ignore the driver from now on */
	void unsubscribe();

	void update();
	IspStatus status() const;
	int queue(const IspJob &job);
	bool gone() const { return frameStarts_.gone(); }

private:
	/* One job's outputs. Here and below, frames are the ISP's. */
	struct Outputs {
		uint32_t cookie;
		FrameLog::Range frames;
		std::vector<FrameBuffer *> unwritten{};
		std::optional<FrameNumber> writtenIn{};
		bool assigned = false;
	};

	int queueSettings(const IspJob::Settings &settings, FrameNumber frame);
	void queueOutputs(const IspJob::Outputs &outputs, FrameNumber frame);
	FrameLog::Range framesReached(FrameNumber intended);

	bool readFrameStarts();
	void statisticsFilled(std::string_view bytes, std::chrono::nanoseconds bootTime);
	void bufferWritten(const OutputPipe &pipe, FrameBuffer *buffer);
	void bufferReady(FrameBuffer *buffer);
	void assignOutputs();
	void notify();

	FrameNumber sensorFrameOf(FrameNumber frame) const;
	IspFrame tag(FrameNumber frame) const;

	IspDevice &isp_;
	CameraId camera_;
	IspListener &listener_;
	Input input_;
	FrameStarts frameStarts_;
	std::chrono::nanoseconds bootClockAhead_;
	bool streaming_ = false;
	bool justRead_ = false; /* The update() that comes next need not ask for frame starts again. */

	FrameLog log_;
	/* What the ISP holds, once it has taken all that is queued. A start leaves that unknown. */
	IspJob::Settings held_;
	std::deque<Outputs> outputs_;
	std::map<FrameBuffer *, IspFrame> written_; /* Until they are ready. */

	FrameNumber lastWithSettings_ = -1;
	FrameNumber lastWithOutputs_ = -1;
	FrameNumber lastWithStatistics_ = -1;
};

} /* namespace libcamera::acamera */
