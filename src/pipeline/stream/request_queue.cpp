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

PendingRequest::PendingRequest(Request *pending) : request(pending), hasControls(!pending->controls().empty())
{
}

PendingRequest PendingRequest::restarted() const
{
	PendingRequest again(request);
	again.controlsSent = controlsSent;
	again.settings = settings;

	return again;
}

RequestQueue::RequestQueue(PipelineHandler &handler) : handler_(handler)
{
}

PendingRequest *RequestQueue::findBySequence(uint32_t sequence)
{
	return find([=](const PendingRequest &pending) { return pending.request->sequence() == sequence; });
}

PendingRequest *RequestQueue::nextToQueue()
{
	return find([](const PendingRequest &pending) { return !pending.queued; });
}

/* Completing a request can queue another from within, so each leaves the list first. */
void RequestQueue::completeFinished()
{
	while (!pending_.empty() && pending_.front().metadata == PendingRequest::Metadata::Filled &&
	       pending_.front().unfilled.empty()) {
		const PendingRequest finished = std::move(pending_.front());
		pending_.pop_front();

		for (const auto &[stream, buffer] : finished.request->buffers()) {
			FrameMetadata::Status &status = buffer->_d()->metadata().status;
			if (finished.startup && status == FrameMetadata::FrameSuccess)
				status = FrameMetadata::FrameStartup;

			handler_.completeBuffer(finished.request, buffer);
		}

		handler_.completeRequest(finished.request);
	}
}

std::vector<PendingRequest> RequestQueue::takeAll()
{
	std::vector<PendingRequest> taken;
	for (const PendingRequest &pending : std::exchange(pending_, {})) {
		pending.request->_d()->metadata().clear();
		taken.push_back(pending.restarted());
	}

	return taken;
}

void RequestQueue::completeAll()
{
	for (const PendingRequest &pending : takeAll()) {
		for (const auto &[stream, buffer] : pending.request->buffers())
			handler_.completeBuffer(pending.request, buffer);

		handler_.completeRequest(pending.request);
	}
}

void RequestQueue::cancelAll()
{
	while (!pending_.empty()) {
		Request *request = pending_.front().request;
		pending_.pop_front();
		handler_.cancelRequest(request);
	}
}

} /* namespace libcamera::acamera */
