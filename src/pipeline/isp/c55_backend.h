/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What the Mali-C55's back ends have in common
 */

#pragma once

#include <memory>

#include "pipeline/isp/backend.h"
#include "pipeline/isp/c55_queue.h"

namespace libcamera {

class MediaEntity;

namespace acamera {

/**
 * \brief The Mali-C55's pipes and queues. A subclass adds the way by which frames come in.
 *
 * It serves one camera at a time, and the handler lets no two cameras of an ISP be acquired at once.
 */
class C55Backend : public IspBackend
{
public:
	explicit C55Backend(IspDevice &isp) : isp_(isp) {}

	const IspCapabilities &capabilities() const override;
	unsigned int queueLead() const override { return C55Queue::kLead; }

	PipeStreams assignPipes(std::span<StreamConfiguration> streams, const Size &frameSize) const override;
	int configureOutputs(CameraId camera, const RawFormat &input, const PipeStreams &streams,
			     const IspCrop &crop) override;
	int exportBuffers(CameraId camera, c55::Pipe pipe, unsigned int count,
			  std::vector<std::unique_ptr<FrameBuffer>> *buffers) override;

	int prepare(CameraId camera, IspListener &listener) override;
	int start(CameraId camera, std::span<const IspJob> jobs) override;
	void stop(CameraId camera) override;
	void release(CameraId camera) override;

	void update(CameraId) override { queue_->update(); }
	IspStatus status(CameraId) const override { return queue_->status(); }
	int queue(const IspJob &job) override { return queue_->queue(job); }

	bool gone() const override;
	void abandon() override;

protected:
	/** \brief Null unless a stream has been prepared */
	IspListener *listener() const { return listener_; }

	virtual int prepareInput() { return 0; }
	/** \brief It comes last, since the input does not wait for the ISP to be ready */
	virtual int startInput() { return 0; }
	virtual void stopInput() {}

	/* As in C55Queue::Input. */
	virtual FrameNumber frameStarted(Timestamp time, unsigned int count) = 0;
	virtual void frameWritten([[maybe_unused]] FrameNumber frame) {}

private:
	IspDevice &isp_;
	IspListener *listener_ = nullptr;
	std::unique_ptr<C55Queue> queue_;
};

/** \brief For one source that is wired to the ISP, or null if \a source is not */
std::unique_ptr<IspBackend> createInlineBackend(IspDevice &isp, MediaEntity *source);
/** \brief For all the cameras whose frames the ISP reads from memory, or null if it cannot read memory */
std::unique_ptr<IspBackend> createMemoryBackend(IspDevice &isp);

} /* namespace acamera */

} /* namespace libcamera */
