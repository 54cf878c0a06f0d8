/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * One camera's jobs in the Mali-C55 driver's queues
 */

#include "pipeline/isp/c55_queue.h"

#include <algorithm>
#include <cstring>

#include "pipeline/device/boot_clock.h"
#include "pipeline/device/isp_device.h"

namespace libcamera::acamera {

namespace {

/* Statistics can wait in each of their buffers, and reach two frames further back. */
constexpr FrameNumber kFramesKept = 8;

} /* namespace */

C55Queue::C55Queue(IspDevice &isp, CameraId camera, IspListener &listener, Input input)
	: isp_(isp), camera_(camera), listener_(listener), input_(std::move(input)),
	  frameStarts_(isp.entity->deviceNode()), bootClockAhead_(measureBootClockAhead())
{
	frameStarts_.pending.connect(this, &C55Queue::notify);
	isp_.params.canSendAgain.connect(this, &C55Queue::notify);
	isp_.statistics.filled.connect(this, &C55Queue::statisticsFilled);

	for (const std::unique_ptr<OutputPipe> &pipe : isp_.pipes) {
		pipe->bufferWritten.connect(this, [this, &pipe](FrameBuffer *buffer) { bufferWritten(*pipe, buffer); });
		pipe->bufferReady.connect(this, &C55Queue::bufferReady);
	}
}

int C55Queue::start(std::span<const IspJob> jobs)
{
	const IspJob &first = jobs.front();
	const auto buffers = first.outputs.value_or(IspJob::Outputs{}).buffers;

	for (std::size_t pipe = 0; pipe < isp_.pipes.size(); pipe++) {
		using enum OutputPipe::FirstBuffer;
		if (const int ret = isp_.pipes[pipe]->prepare(buffers[pipe] ? FromRequest : Throwaway))
			return ret;
	}

	streaming_ = true;
	lastWithOutputs_ = 0;

	int ret = queueSettings(*first.settings, 0);
	if (ret)
		return ret;

	/* Frame 1's buffers are taken as frame 0 starts, which may be at once. */
	for (const IspJob &job : jobs) {
		if (job.outputs)
			queueOutputs(*job.outputs, job.frame);
	}

	/* A pipe whose first buffer was refused would keep the ISP waiting. */
	const std::size_t wanted = buffers.size() - std::ranges::count(buffers, nullptr);
	if (wanted && outputs_.front().unwritten.size() != wanted)
		return -EINVAL;

	ret = isp_.params.start();
	if (!ret)
		ret = isp_.statistics.start();

	/* Starting the downscale pipe clears the other's raw bypass, so it has to go first. */
	for (auto pipe = isp_.pipes.rbegin(); !ret && pipe != isp_.pipes.rend(); ++pipe)
		ret = (*pipe)->start();

	return ret;
}

void C55Queue::unsubscribe()
{
	streaming_ = false;
	frameStarts_.unsubscribe();
}

void C55Queue::notify()
{
	if (streaming_)
		listener_.ispProgressed();
}

void C55Queue::update()
{
	if (!std::exchange(justRead_, false))
		readFrameStarts();

	assignOutputs();
}

IspStatus C55Queue::status() const
{
	const FrameNumber target = log_.current() + kLead;

	return { .lastStarted = sensorFrameOf(log_.current()),
		 .targetFrame = sensorFrameOf(target),
		 .firstFreeFrame = sensorFrameOf(std::max(target, lastWithOutputs_ + 1)),
		 .acceptsSettings = target > lastWithSettings_ && isp_.params.canSend(),
		 .acceptsOutputs = target > lastWithOutputs_ && std::ranges::all_of(isp_.pipes, &OutputPipe::canQueue),
		 .statisticsPending = lastWithStatistics_ < log_.current() };
}

int C55Queue::queue(const IspJob &job)
{
	if (const int ret = job.settings ? queueSettings(*job.settings, log_.current() + kLead) : 0)
		return ret;

	if (job.outputs)
		queueOutputs(*job.outputs, log_.current() + kLead);

	return 0;
}

int C55Queue::queueSettings(const IspJob::Settings &settings, FrameNumber frame)
{
	for (std::size_t pipe = 0; pipe < isp_.pipes.size(); pipe++) {
		if (settings.crop.pipes[pipe])
			isp_.pipes[pipe]->setCrop(*settings.crop.pipes[pipe]);
	}

	if (const int ret = isp_.params.send(settings.params.changesFrom(held_.params))) {
		LOG(Acamera, Error) << "The driver refused the ISP's parameters: " << strerror(-ret);
		return ret;
	}

	/* Who won a race does not matter if nothing changes. */
	FrameLog::Range frames = framesReached(frame);
	if (!settings.params.differsFrom(held_.params) && settings.crop == held_.crop)
		frames.earliest = frames.latest;

	log_.settingsQueued(frames, { settings.contextId, settings.crop.control });
	lastWithSettings_ = frames.latest;
	held_ = settings;

	return 0;
}

void C55Queue::queueOutputs(const IspJob::Outputs &outputs, FrameNumber frame)
{
	std::vector<FrameBuffer *> queued;

	for (std::size_t pipe = 0; pipe < isp_.pipes.size(); pipe++) {
		FrameBuffer *buffer = outputs.buffers[pipe];
		if (!buffer)
			continue;

		if (isp_.pipes[pipe]->queue(buffer))
			listener_.outputRefused(buffer, sensorFrameOf(frame));
		else
			queued.push_back(buffer);
	}

	const FrameLog::Range frames = framesReached(frame);

	outputs_.push_back({ .cookie = outputs.cookie, .frames = frames, .unwritten = std::move(queued) });
	lastWithOutputs_ = frames.latest;
}

/* What was just queued may be for a later frame than intended, if one has started meanwhile. */
FrameLog::Range C55Queue::framesReached(FrameNumber intended)
{
	return { intended, readFrameStarts() ? log_.current() + kLead : intended };
}

bool C55Queue::readFrameStarts()
{
	const std::optional<FrameStarts::Event> event = frameStarts_.take();
	if (!event || event->frame <= log_.current())
		return false;

	const FrameNumber count = event->frame - log_.current();
	const FrameNumber newest = input_.frameStarted(event->time, count);

	/* Only the newest event is kept, so the times of any before it are worked out. */
	const Timestamp delay = event->time - listener_.sensorFrameStart(newest);
	for (FrameNumber frame = newest - count + 1; frame <= newest; frame++)
		log_.frameStarted(frame, listener_.sensorFrameStart(frame) + delay);

	return true;
}

void C55Queue::statisticsFilled(std::string_view bytes, std::chrono::nanoseconds bootTime)
{
	if (!streaming_)
		return;

	/* The buffer is stamped at a frame start, and holds the frames before that one. */
	readFrameStarts();
	lastWithStatistics_ = log_.startedNear(bootTime - bootClockAhead_);

	const FrameNumber last = lastWithStatistics_ - 1;
	if (log_.find(last) && bytes.size() >= c55::kStatisticsBufferSize) {
		listener_.statisticsReady({ .bytes = bytes.substr(0, c55::kStatisticsBufferSize),
					    .last = tag(last),
					    .beforeLast = tag(log_.find(last - 1) ? last - 1 : last) });
	}

	notify();
}

void C55Queue::bufferWritten(const OutputPipe &pipe, FrameBuffer *buffer)
{
	const auto outputs = std::ranges::find_if(
		outputs_, [&](const Outputs &candidate) { return std::ranges::count(candidate.unwritten, buffer); });
	if (!streaming_ || outputs == outputs_.end())
		return;

	readFrameStarts();
	std::erase(outputs->unwritten, buffer);

	/*
	 * The buffer's time marks the end of the transfer, which tells who won a race. The driver raises the event
	 * before it looks at its queues, so a buffer may be a frame early even when no race was seen.
	 */
	const Timestamp end = Timestamp(buffer->metadata().timestamp) - bootClockAhead_;
	FrameNumber frame = std::min(outputs->frames.latest, log_.current());
	while (frame >= outputs->frames.earliest && log_.find(frame - 1) && log_.find(frame)->ispStart > end)
		frame--;

	outputs->writtenIn = std::max(frame, outputs->writtenIn.value_or(frame));
	written_[buffer] = tag(frame);
	input_.frameWritten(sensorFrameOf(frame));

	/* The lens should not wait for a copy. */
	justRead_ = true;
	if (pipe.mayCopy())
		notify();
}

void C55Queue::bufferReady(FrameBuffer *buffer)
{
	const auto written = written_.extract(buffer);
	if (!streaming_ || !written)
		return;

	listener_.imageReady(buffer, written.mapped());
	notify();
}

/* Outputs that were in no race need not be waited for, so the IPA can work on their metadata meanwhile. */
void C55Queue::assignOutputs()
{
	for (Outputs &outputs : outputs_) {
		const FrameNumber frame = outputs.writtenIn.value_or(outputs.frames.latest);
		const bool raced = outputs.frames.earliest != outputs.frames.latest;
		const bool known = outputs.unwritten.empty() || (!raced && lastWithStatistics_ >= frame);

		if (known && frame <= log_.current() && !std::exchange(outputs.assigned, true))
			listener_.outputsAssigned(outputs.cookie, tag(frame));
	}

	std::erase_if(outputs_, [](const Outputs &outputs) { return outputs.assigned && outputs.unwritten.empty(); });

	const FrameNumber oldest = log_.current() - kFramesKept;
	log_.forgetBefore(outputs_.empty() ? oldest : std::min(oldest, outputs_.front().frames.earliest - 1));
}

/* For a frame still to come, it assumes that none is lost before it. */
FrameNumber C55Queue::sensorFrameOf(FrameNumber frame) const
{
	const FrameNumber known = std::min(frame, log_.current());
	const FrameLog::Frame *logged = log_.find(known);

	return frame - known + (logged ? logged->sensorFrame : known);
}

IspFrame C55Queue::tag(FrameNumber frame) const
{
	const FrameLog::Frame *logged = log_.find(frame);
	const FrameLog::Settings settings = logged ? logged->settings : FrameLog::Settings{};

	return { .camera = camera_,
		 .frame = sensorFrameOf(frame),
		 .contextId = settings.contextId,
		 .scalerCrop = settings.scalerCrop,
		 .settingsCertain = logged && log_.isCertain(frame) };
}

} /* namespace libcamera::acamera */
