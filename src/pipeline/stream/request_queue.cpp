/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Requests, from their arrival to their completion
 */

#include "pipeline/stream/request_queue.h"

#include <utility>

#include <libcamera/request.h>

#include "libcamera/internal/framebuffer.h"
#include "libcamera/internal/pipeline_handler.h"
#include "libcamera/internal/request.h"

namespace libcamera::acamera {

RequestQueue::RequestQueue(PipelineHandler &handler) : handler_(handler)
{
}

void RequestQueue::add(Request *request, bool hasControls)
{
	Job &job = jobs_.emplace_back();
	job.request = request;
	job.hasControls = hasControls;
}

Job *RequestQueue::nextToQueue()
{
	return find([](const Job &job) { return !job.ispFrame; });
}

/* Completing a request can queue another from within, so each job leaves the list first. */
void RequestQueue::completeFinished()
{
	while (!jobs_.empty() && jobs_.front().described && jobs_.front().unfilled.empty()) {
		const Job job = std::move(jobs_.front());
		jobs_.pop_front();

		for (const auto &[stream, buffer] : job.request->buffers()) {
			FrameMetadata::Status &status = buffer->_d()->metadata().status;
			if (job.startup && status == FrameMetadata::FrameSuccess)
				status = FrameMetadata::FrameStartup;

			handler_.completeBuffer(job.request, buffer);
		}

		handler_.completeRequest(job.request);
	}
}

std::vector<Request *> RequestQueue::takeAll()
{
	std::vector<Request *> requests;
	for (const Job &job : std::exchange(jobs_, {})) {
		job.request->_d()->metadata().clear();
		requests.push_back(job.request);
	}

	return requests;
}

void RequestQueue::completeAll()
{
	for (Request *request : takeAll()) {
		for (const auto &[stream, buffer] : request->buffers())
			handler_.completeBuffer(request, buffer);

		handler_.completeRequest(request);
	}
}

void RequestQueue::cancelAll()
{
	while (!jobs_.empty()) {
		Request *request = jobs_.front().request;
		jobs_.pop_front();
		handler_.cancelRequest(request);
	}
}

} /* namespace libcamera::acamera */
