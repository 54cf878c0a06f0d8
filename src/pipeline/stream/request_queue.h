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

#include "ipc/messages.h"
#include "pipeline/isp/backend.h"

namespace libcamera {

class PipelineHandler;
class Request;

namespace acamera {

/** \brief What a request's controls came to, as far as the handler can apply it again without the IPA */
struct CaptureSettings {
	ipc::SensorSettings sensor;
	int32_t focusCode = 0;
	IspCrop crop;
};

/** \brief A request that has yet to complete */
struct PendingRequest {
	enum class Metadata : uint8_t {
		Unasked,
		Asked,
		Filled,
	};

	explicit PendingRequest(Request *pending);

	/** \brief The same request for a stream that starts again. The IPA is not given its controls twice. */
	PendingRequest restarted() const;
	/** \brief A request with no controls suits any frame, so it need not wait for a frame context */
	bool suits(FrameNumber sensorFrame) const
	{
		return !hasControls || (targetFrame && *targetFrame <= sensorFrame);
	}

	Request *request;
	bool hasControls;
	bool controlsSent = false;
	std::optional<CaptureSettings> settings;

	std::optional<uint32_t> contextId;
	/** The sensor frame that its context is committed to. */
	std::optional<FrameNumber> targetFrame;

	/** Its buffers have gone to the ISP. */
	bool queued = false;
	std::set<FrameBuffer *> unfilled;
	/** The frame that it really got. */
	std::optional<IspFrame> frame;

	Metadata metadata = Metadata::Unasked;
	/** As of the record that the IPA was given. */
	bool sensorCertain = true;
	bool startup = false;
};

/** \brief The only place where a request is completed or cancelled, so that each is exactly once */
class RequestQueue
{
public:
	explicit RequestQueue(PipelineHandler &handler);

	void add(PendingRequest pending) { pending_.push_back(std::move(pending)); }

	/** \brief In the order of arrival */
	std::deque<PendingRequest> &pending() { return pending_; }

	template<typename Predicate> PendingRequest *find(Predicate predicate)
	{
		for (PendingRequest &pending : pending_) {
			if (predicate(pending))
				return &pending;
		}

		return nullptr;
	}

	PendingRequest *findBySequence(uint32_t sequence);
	/** \brief The first whose buffers have yet to go to the ISP */
	PendingRequest *nextToQueue();

	void completeFinished();
	/** \brief Complete them with no metadata, and their buffers with whatever status they have */
	void completeAll();
	void cancelAll();
	/** \brief Give them up, for a stream that starts again */
	std::vector<PendingRequest> takeAll();

private:
	PipelineHandler &handler_;
	std::deque<PendingRequest> pending_;
};

} /* namespace acamera */

} /* namespace libcamera */
