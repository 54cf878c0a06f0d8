/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Decide which frame gets which settings and which request
 */

#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "pipeline/stream/camera_parts.h"
#include "pipeline/stream/request_queue.h"

namespace libcamera::acamera {

class SensorControl;

/**
 * \brief Has the IPA prepare each frame, and hands the parts of its answer to the sensor and the ISP in time
 *
 * While frame N is under way the statistics of N - 1 go to the IPA, which is then asked for a frame context: sensor
 * settings and ISP parameters that belong together. The context is committed to the first frame that all of it can
 * still reach, normally N + 2. A request with controls gets the frame of the context that was made from them.
 *
 * Each step checks for itself whether it is due, so any of them may be called at any time.
 */
class FrameScheduler
{
public:
	FrameScheduler(const CameraParts &parts, SensorControl &sensor, RequestQueue &requests);

	/**
	 * \brief Start the IPA
	 * \param[in] backlog The controls of requests that failed before the IPA had them. They are applied first.
	 */
	int startIpa(const ControlList &controls, std::deque<ControlList> backlog);
	/** \brief Whether the first frame is prepared */
	bool canStart() const { return prepared_.has_value(); }
	/** \brief Write the first frame's settings to the sensor, and start the ISP */
	int start();

	void requestContext();
	void framePrepared(const ipc::FramePrepared &prepared);
	void driveSensor();
	void queueJobs();

	bool awaitsIpa() const { return asked_; }
	/** \brief Whether no context is on its way to the sensor */
	bool idle() const { return !asked_ && !prepared_; }
	/** \brief Whether far more contexts wait for the ISP than one that runs would leave */
	bool backedUp() const;

private:
	struct FrameContext {
		ipc::SensorSettings sensor;
		int32_t focusCode = 0;
		IspJob::Settings isp;
		bool startup = false;
		FrameNumber frame = 0;
	};

	ControlList takeControls(const ControlList &controls);
	PendingRequest *requestFor(FrameNumber frame, const IspStatus &isp);
	PendingRequest *requestWithContext(uint32_t id);
	const FrameContext &commit(FrameNumber frame);
	IspJob::Outputs takeOutputs(PendingRequest &pending);

	CameraParts parts_;
	SensorControl &sensor_;
	RequestQueue &requests_;
	std::deque<ControlList> backlog_;
	bool started_ = false;

	/* The camera's whole ISP settings, as of the last context. The IPA sends only changes. */
	c55::ParamsSet params_;

	/* A context is asked for, then prepared, then committed to a frame, then queued. */
	uint32_t nextContextId_ = 0;
	bool asked_ = false;
	std::optional<FrameContext> prepared_;
	std::deque<FrameContext> committed_;
	FrameNumber lastCommitted_ = -1;

	/* Whether the algorithms were still settling after a cold start. */
	bool committedStartup_ = true;
	bool queuedStartup_ = true;
	unsigned int startupFramesShown_ = 0;
};

} /* namespace libcamera::acamera */
