/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Requests, from their arrival to their completion
 */

#pragma once

#include <deque>
#include <optional>
#include <set>
#include <vector>

#include <libcamera/controls.h>
#include <libcamera/geometry.h>

#include "pipeline/common.h"

namespace libcamera {

class FrameBuffer;
class PipelineHandler;
class Request;

namespace acamera {

struct Job {
	/* A request with no controls suits any frame, so it need not wait for a plan. */
	bool suits(FrameNumber sensorFrame) const { return !hasControls || (plannedFor && *plannedFor <= sensorFrame); }

	Request *request = nullptr;
	bool hasControls = false;
	std::optional<uint32_t> contextId;
	std::optional<FrameNumber> plannedFor; /* A sensor frame. */

	std::optional<FrameNumber> ispFrame; /* Set once its buffers are with the driver. */
	std::set<FrameBuffer *> unfilled;
	bool describing = false;
	bool described = false;
	bool startup = false;
};

/* The only place where a request is completed or cancelled, so each is exactly once. */
class RequestQueue
{
public:
	explicit RequestQueue(PipelineHandler &handler);

	void add(Request *request, bool hasControls);

	/* In the order of arrival. */
	std::deque<Job> &jobs() { return jobs_; }

	template<typename Predicate> Job *find(Predicate predicate)
	{
		for (Job &job : jobs_) {
			if (predicate(job))
				return &job;
		}

		return nullptr;
	}

	Job *nextToQueue();

	void completeFinished();
	void cancelAll();
	/* For a stream that starts again. They are as they were when queued. */
	std::vector<Request *> takeAll();
	/* Each buffer comes back with FrameError. */
	void completeAll();

private:
	PipelineHandler &handler_;
	std::deque<Job> jobs_;
};

} /* namespace acamera */

} /* namespace libcamera */
