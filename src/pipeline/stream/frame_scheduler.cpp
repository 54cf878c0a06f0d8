/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Decide which frame gets which settings and which request
 */

#include "pipeline/stream/frame_scheduler.h"

#include <algorithm>

#include <libcamera/control_ids.h>
#include <libcamera/request.h>
#include <libcamera/stream.h>

#include "pipeline/ipa_host/ipa_link.h"
#include "pipeline/stream/scaler_crop.h"
#include "pipeline/stream/sensor_control.h"

namespace libcamera::acamera {

namespace {

/* A cold start that takes longer than this shows the application no more of itself. */
constexpr unsigned int kMaxStartupFrames = 6;

/* The ISP takes one a frame, unless it has stalled. */
constexpr std::size_t kMaxContextsWaiting = 24;

} /* namespace */

FrameScheduler::FrameScheduler(const CameraParts &parts, SensorControl &sensor, RequestQueue &requests)
	: parts_(parts), sensor_(sensor), requests_(requests)
{
}

int FrameScheduler::startIpa(const ControlList &controls, std::deque<ControlList> backlog)
{
	backlog_ = std::move(backlog);

	return parts_.ipa.start(takeControls(controls));
}

int FrameScheduler::start()
{
	const SensorTimeline &timeline = sensor_.timeline();
	const FrameContext &first = commit(0);

	started_ = true;
	queuedStartup_ = first.startup;
	sensor_.begin(first.sensor, first.focusCode);

	std::vector<IspJob> jobs{ { .camera = parts_.id, .frame = 0, .settings = first.isp } };
	committed_.pop_front();

	/* No later context can reach the frames within the sensor's delays. */
	lastCommitted_ = timeline.lead() - 1;

	for (FrameNumber frame = timeline.firstGoodFrame(); frame < parts_.isp.queueLead(); frame++) {
		PendingRequest *pending = requests_.nextToQueue();
		if (!pending || !pending->suits(frame))
			break;

		if (frame > 0)
			jobs.push_back({ .camera = parts_.id, .frame = frame });
		jobs.back().outputs = takeOutputs(*pending);
	}

	return parts_.isp.start(parts_.id, jobs);
}

bool FrameScheduler::backedUp() const
{
	return committed_.size() > kMaxContextsWaiting;
}

/* Keep the handler's own control, and return the IPA's in a form that can be sent. */
ControlList FrameScheduler::takeControls(const ControlList &controls)
{
	ControlList forIpa(controls::controls);

	for (const auto &[id, value] : controls) {
		if (id == controls::SCALER_CROP) {
			if (value.type() == ControlTypeRectangle && !value.isArray())
				parts_.scalerCrop.set(value.get<Rectangle>());
		} else if (controls::controls.count(id)) {
			forIpa.set(id, value);
		}
	}

	return forIpa;
}

/* A request's controls must wait for the frame that the request itself will get. */
PendingRequest *FrameScheduler::requestFor(FrameNumber frame, const IspStatus &isp)
{
	FrameNumber itsFrame = std::max(isp.firstFreeFrame, sensor_.timeline().firstGoodFrame());
	unsigned int shownBefore = startupFramesShown_;

	for (PendingRequest &pending : requests_.pending()) {
		if (pending.queued)
			continue;

		if (!pending.contextId) {
			const bool mayBeHidden = committedStartup_ && shownBefore >= kMaxStartupFrames;
			return itsFrame <= frame && !mayBeHidden ? &pending : nullptr;
		}

		itsFrame++;
		shownBefore++;
	}

	return nullptr;
}

PendingRequest *FrameScheduler::requestWithContext(uint32_t id)
{
	return requests_.find([=](const PendingRequest &pending) { return pending.contextId == id; });
}

void FrameScheduler::requestContext()
{
	if (!idle())
		return;

	PendingRequest *pending = nullptr;
	ControlList controls;

	if (started_) {
		/* One a frame, once that frame's statistics are in. */
		const IspStatus isp = parts_.isp.status(parts_.id);
		const FrameNumber target = sensor_.nextWritableFrame() + sensor_.timeline().lead();
		if (isp.statisticsPending || isp.frameImminent || target <= lastCommitted_)
			return;

		pending = requestFor(target, isp);
	} else if (!backlog_.empty()) {
		controls = std::move(backlog_.front());
		backlog_.pop_front();
	} else if (!(pending = requests_.nextToQueue())) {
		return;
	}

	const uint32_t id = nextContextId_++;
	if (pending) {
		pending->contextId = id;
		if (!std::exchange(pending->controlsSent, true))
			controls = pending->request->controls();
	}

	asked_ = true;
	parts_.ipa.prepareFrame(id, takeControls(controls));
}

void FrameScheduler::framePrepared(const ipc::FramePrepared &prepared)
{
	if (!asked_ || prepared.id + 1 != nextContextId_)
		return;

	asked_ = false;
	if (params_.merge(prepared.params))
		LOG(Acamera, Error) << "The parameters of frame context " << prepared.id << " are malformed";

	/* The backlog's contexts get no frame. */
	PendingRequest *pending = requestWithContext(prepared.id);
	if (!started_ && !pending)
		return;

	/* The IPA has moved on from the controls of a request that a stall has held over. */
	CaptureSettings settings{ prepared.sensor, prepared.focusCode, parts_.scalerCrop.current() };
	if (pending && pending->hasControls)
		pending->settings = settings = pending->settings.value_or(settings);

	prepared_ = { .sensor = settings.sensor,
		      .focusCode = settings.focusCode,
		      .isp = { .contextId = prepared.id, .params = params_, .crop = settings.crop },
		      .startup = prepared.startup };
}

const FrameScheduler::FrameContext &FrameScheduler::commit(FrameNumber frame)
{
	FrameContext &context = committed_.emplace_back(std::move(*prepared_));
	prepared_.reset();

	context.frame = lastCommitted_ = frame;
	committedStartup_ = context.startup;

	if (PendingRequest *pending = requestWithContext(context.isp.contextId))
		pending->targetFrame = frame;

	return context;
}

void FrameScheduler::driveSensor()
{
	if (const std::optional<FrameNumber> now = sensor_.writableFrame()) {
		if (const FrameNumber frame = *now + sensor_.timeline().lead(); prepared_ && frame > lastCommitted_) {
			const FrameContext &context = commit(frame);
			sensor_.want(frame, context.sensor, context.focusCode);
		}

		/* Writes take long enough on the bus for a frame to start meanwhile. */
		if (sensor_.writeSensor(*now))
			parts_.isp.update(parts_.id);
	}

	sensor_.moveLens();
}

void FrameScheduler::queueJobs()
{
	IspStatus isp = parts_.isp.status(parts_.id);
	const auto contextIsDue = [&] { return !committed_.empty() && committed_.front().frame <= isp.targetFrame; };

	/* Settings that are refused are sent again. */
	if (contextIsDue() && isp.acceptsSettings) {
		const FrameContext &context = committed_.front();

		queuedStartup_ = context.startup;
		if (!parts_.isp.queue({ .camera = parts_.id, .frame = isp.targetFrame, .settings = context.isp }))
			committed_.pop_front();

		isp = parts_.isp.status(parts_.id);
	}

	PendingRequest *pending = requests_.nextToQueue();
	if (!pending || !isp.acceptsOutputs || isp.targetFrame < sensor_.timeline().firstGoodFrame())
		return;

	if (queuedStartup_ && startupFramesShown_ >= kMaxStartupFrames)
		return;

	/* After a lost frame the contexts run late, and a request waits for its own. */
	const bool contextIsLate = contextIsDue() && committed_.front().isp.contextId <= pending->contextId;
	if (pending->suits(isp.targetFrame) && !(pending->hasControls && contextIsLate))
		parts_.isp.queue({ .camera = parts_.id, .frame = isp.targetFrame, .outputs = takeOutputs(*pending) });
}

IspJob::Outputs FrameScheduler::takeOutputs(PendingRequest &pending)
{
	IspJob::Outputs outputs{ .cookie = pending.request->sequence() };

	for (const auto &[stream, buffer] : pending.request->buffers()) {
		outputs.buffers[stream - parts_.streams.data()] = buffer;
		pending.unfilled.insert(buffer);
	}

	pending.queued = true;
	startupFramesShown_ += queuedStartup_;

	return outputs;
}

} /* namespace libcamera::acamera */
