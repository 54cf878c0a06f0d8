/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * One run of a camera, from start() to stop()
 */

#include "pipeline/stream/session.h"

#include <algorithm>
#include <cstring>
#include <utility>

#include <libcamera/control_ids.h>

#include "libcamera/internal/framebuffer.h"
#include "libcamera/internal/media_object.h"
#include "libcamera/internal/request.h"

#include "pipeline/device/isp_device.h"
#include "pipeline/input/input.h"
#include "pipeline/input/source.h"
#include "pipeline/stream/boot_clock.h"

/*
 * While frame N is under way the statistics of N - 1 go to the IPA, which answers
 * with a plan: sensor settings and ISP parameters that belong together. The plan
 * is committed to the first frame that all of it can still reach, normally N + 2,
 * and each part is handed over at its own time. A request with controls rides on
 * the plan that was made from them.
 *
 * The driver takes whatever heads its queues, so never more than one frame's
 * worth waits in them. A late plan or request then costs a frame, and cannot shift
 * the frames after it. What a frame really got is logged apart from what was
 * planned, and statistics and metadata rest on that log alone.
 */

namespace libcamera::acamera {

namespace {

/* What is queued during frame N is taken at the start of N + 1, for N + 2. */
constexpr FrameNumber kQueueLead = 2;

/* Statistics can wait in each of their buffers, and reach two frames further back. */
constexpr FrameNumber kFramesKept = 8;

/* A cold start that takes longer than this shows the application no more of itself. */
constexpr unsigned int kMaxStartupFrames = 6;

constexpr std::chrono::seconds kTemperatureInterval{ 1 };

/* The driver takes one a frame, unless it has stalled. */
constexpr std::size_t kMaxPlansWaiting = 24;

} /* namespace */

Session::Session(const Parts &parts, SensorTimeline timeline, ScalerCrop &scalerCrop, uint32_t firstSequence)
	: parts_(parts), timeline_(std::move(timeline)), scalerCrop_(scalerCrop),
	  frameStarts_(parts.isp.entity->deviceNode()), requests_(parts.handler),
	  bootClockAhead_(measureBootClockAhead()), firstSequence_(firstSequence)
{
	watchdog_.timeout.connect(this, &Session::watchdogExpired);
	parts_.ipa.gaveUp.connect(this, [this] { endWith("The IPA fails before it has planned a frame"); });
	frameStarts_.pending.connect(this, &Session::advance);
	parts_.input.progressed.connect(this, &Session::advance);
	parts_.isp.params->sent.connect(this, &Session::advance);
	parts_.isp.statistics->filled.connect(this, &Session::statisticsReady);
	parts_.ipa.framePrepared.connect(this, &Session::framePrepared);
	parts_.ipa.metadataFilled.connect(this, &Session::metadataFilled);

	for (const std::unique_ptr<OutputPipe> &pipe : parts_.isp.pipes)
		pipe->bufferReady.connect(this, &Session::imageReady);
}

/* The ISP cannot start without an image buffer, so frames begin with the first request. */
int Session::start(const ControlList &controls)
{
	int ret = frameStarts_.subscribe();
	if (!ret)
		ret = parts_.input.prepare(timeline_);
	if (!ret)
		ret = parts_.isp.params->prepare();
	if (!ret)
		ret = parts_.isp.statistics->prepare();
	if (!ret)
		ret = parts_.ipa.start(takeControls(controls));

	ipaStarted_ = !ret;
	return ret;
}

int Session::queue(Request *request)
{
	if (state_ == State::Ended)
		return -ESHUTDOWN;

	requests_.add(request, !request->controls().empty());
	advance();

	return 0;
}

void Session::stop()
{
	stopDevices();

	if (std::exchange(ipaStarted_, false))
		parts_.ipa.stop();

	requests_.cancelAll();
}

std::vector<Request *> Session::takeRequests(bool failThem)
{
	if (failThem) {
		for (const Job &job : requests_.jobs()) {
			for (const auto &[stream, buffer] : job.request->buffers())
				markFailed(*buffer, timeline_.current() + 1);
		}

		requests_.completeAll();
	}

	return requests_.takeAll();
}

/* It would otherwise keep the number and time of its last use. */
void Session::markFailed(FrameBuffer &buffer, FrameNumber sensorFrame) const
{
	FrameMetadata &metadata = buffer._d()->metadata();

	metadata.status = FrameMetadata::FrameError;
	metadata.sequence = firstSequence_ + std::max<FrameNumber>(sensorFrame, 0);
	metadata.timestamp =
		(timeline_.current() < 0 ? readBootClock() : timeline_.startOf(sensorFrame) + bootClockAhead_).count();
}

void Session::endWith(const std::string &cause)
{
	LOG(Acamera, Error) << cause;
	stopDevices();
	requests_.cancelAll();
}

void Session::stall(const std::string &cause)
{
	LOG(Acamera, Error) << cause << ", so the stream is started again";
	stopDevices(State::Stalled);
	stalled.emit();
}

void Session::watch()
{
	if (requests_.jobs().empty())
		watchdog_.rest();
	else
		watchdog_.watch(log_.current(), timeline_);

	if (watchdog_.framesAreFruitless() || committedPlans_.size() > kMaxPlansWaiting)
		stall("Frames start, but the driver takes or returns no buffers");
}

/* The whole machine may have been held up, and a frame be waiting by now. */
void Session::watchdogExpired()
{
	const FrameNumber before = log_.current();

	advance();
	if (state_ != State::Streaming || log_.current() != before || requests_.jobs().empty())
		return;

	neverInterrupted_ = before < 0;
	stall(parts_.source.model() + " has sent no frame for over " +
	      std::to_string(Watchdog::longestSilence().count()) + " ms");
}

void Session::stopDevices(State next)
{
	const bool wasRunning = running();

	state_ = next;
	if (!wasRunning)
		return;

	watchdog_.rest();
	frameStarts_.unsubscribe();
	parts_.input.stop();
	for (const std::unique_ptr<OutputPipe> &pipe : parts_.isp.pipes)
		pipe->stop();
	parts_.isp.params->stop();
	parts_.isp.statistics->stop();
}

/* Keep the handler's own control, and return the IPA's in a form that can be sent. */
ControlList Session::takeControls(const ControlList &controls)
{
	ControlList forIpa(controls::controls);

	for (const auto &[id, value] : controls) {
		if (id == controls::SCALER_CROP) {
			if (value.type() == ControlTypeRectangle && !value.isArray())
				scalerCrop_.set(value.get<Rectangle>());
		} else if (controls::controls.count(id)) {
			forIpa.set(id, value);
		}
	}

	return forIpa;
}

void Session::framePrepared(const ipc::FramePrepared &plan)
{
	if (!planAskedFor_ || plan.id + 1 != nextContextId_)
		return;

	planAskedFor_ = false;
	readyPlan_ = Plan{ plan, scalerCrop_.current() };
	advance();
}

void Session::metadataFilled(const ipc::MetadataFilled &described)
{
	Job *job = requests_.find([&](const Job &j) { return j.request->sequence() == described.requestSequence; });
	if (!job || !job->describing || job->described)
		return;

	job->request->_d()->metadata().merge(described.metadata);
	job->startup = described.startup;
	job->described = true;
	advance();
}

void Session::statisticsReady(std::string_view statistics, std::chrono::nanoseconds bootTime)
{
	if (state_ != State::Streaming)
		return;

	/* The buffer is stamped at a frame start, and holds the frames before that one. */
	noteFrameStarts();
	lastWithStatistics_ = log_.startedNear(bootTime - bootClockAhead_);

	const FrameLog::Frame *last = log_.find(lastWithStatistics_ - 1);
	const FrameLog::Frame *beforeLast = log_.find(lastWithStatistics_ - 2);

	/* An IPA that is a frame behind is not helped by more to do. */
	if (last && statistics.size() >= c55::kStatisticsBufferSize && !planAskedFor_)
		parts_.ipa.processStatistics({ std::string(statistics.substr(0, c55::kStatisticsBufferSize)),
					       record(*last), record(beforeLast ? *beforeLast : *last) });

	advance();
}

void Session::imageReady(FrameBuffer *buffer)
{
	Job *job = requests_.find([&](const Job &j) { return j.unfilled.count(buffer); });
	if (state_ != State::Streaming || !job)
		return;

	noteFrameStarts();
	job->unfilled.erase(buffer);
	delivered_ = true;
	watchdog_.bufferReturned();

	/* A buffer queued in a race with a frame start was assumed to have lost it. */
	FrameMetadata &metadata = buffer->_d()->metadata();
	const FrameLog::Frame *frame = log_.find(*job->ispFrame);
	if (!frame || frame->ispStart + bootClockAhead_ > Timestamp(metadata.timestamp)) {
		const FrameNumber earlier = std::min(*job->ispFrame - 1, log_.current());
		frame = log_.find(earlier);
		if (frame && !job->describing)
			job->ispFrame = earlier;
	}

	/* The driver's numbers count buffers, and its times mark the end of the transfer. */
	if (frame) {
		metadata.sequence = firstSequence_ + frame->sensorFrame;
		metadata.timestamp = (frame->sensorStart + bootClockAhead_).count();
		parts_.input.imageWritten(frame->sensorFrame);
	}

	advance();
}

/* Every step checks for itself whether it is due, so events may come in any order. */
void Session::advance()
{
	advanceAgain_ = true;
	if (std::exchange(advancing_, true))
		return;

	while (std::exchange(advanceAgain_, false) && running()) {
		if (state_ == State::AwaitingFirstPlan && readyPlan_)
			launch();

		if (state_ == State::Streaming) {
			noteFrameStarts();
			driveSensor();
			driveLens();
			feedIsp();
			readTemperature();
		}

		if (running() && frameStarts_.gone()) {
			endWith("The ISP has gone");
			parts_.input.close();
			parts_.isp.abandon();
		}

		if (running()) {
			requestPlan();
			describeFrames();
			requests_.completeFinished();
		}

		if (state_ == State::Streaming)
			watch();
	}

	advancing_ = false;
}

bool Session::noteFrameStarts()
{
	const std::optional<FrameStarts::Event> event = frameStarts_.take();
	if (!event || event->frame <= log_.current())
		return false;

	const FrameNumber count = event->frame - log_.current();
	const FrameNumber newest = parts_.input.ispStarted(event->time, count);

	/* Only the newest event is kept, so the times of any before it are worked out. */
	for (FrameNumber frame = newest - count + 1; frame <= newest; frame++) {
		const Timestamp start = timeline_.startOf(frame);
		log_.frameStarted(frame, start, event->time - (timeline_.startOf(newest) - start));
	}

	return true;
}

void Session::launch()
{
	state_ = State::Streaming;
	if (parts_.source.moveLens(readyPlan_->focusCode))
		lens_.moved({}, readyPlan_->focusCode);
	commitPlan(0);

	const FrameNumber beforeStart = -FrameNumber(timeline_.lead());
	SensorTimeline::Writes writes = timeline_.due(beforeStart);
	parts_.source.write(writes);
	timeline_.wrote(beforeStart, writes);

	/* No later plan can reach the frames within the sensor's delays. */
	lastCommitted_ = timeline_.lead() - 1;

	if (const int ret = startDevices())
		stall(std::string("Cannot start streaming: ") + strerror(-ret));
}

int Session::startDevices()
{
	Job &first = requests_.jobs().front();
	const bool showFirstFrame = timeline_.firstGoodFrame() == 0;

	for (std::size_t pipe = 0; pipe < parts_.isp.pipes.size(); pipe++) {
		const bool prime = !showFirstFrame || !first.request->findBuffer(&parts_.streams[pipe]);
		if (const int ret = parts_.isp.pipes[pipe]->prepare(prime))
			return ret;
	}

	queuePlan(committedPlans_.front(), 0);
	committedPlans_.pop_front();
	lastWithBuffers_ = 0;
	if (showFirstFrame)
		queueBuffers(first, 0);
	if (lastWithParams_ < 0 || (showFirstFrame && first.unfilled.size() != first.request->buffers().size()))
		return -EINVAL;

	/* Frame 1's buffers are taken as frame 0 starts, which may be at once. */
	if (Job *next = requests_.nextToQueue(); next && next->suits(1) && timeline_.firstGoodFrame() <= 1)
		queueBuffers(*next, 1);

	int ret = parts_.isp.params->start();
	if (!ret)
		ret = parts_.isp.statistics->start();

	/* Starting the downscale pipe clears the other's raw bypass, so it has to go first. */
	for (auto pipe = parts_.isp.pipes.rbegin(); !ret && pipe != parts_.isp.pipes.rend(); ++pipe)
		ret = (*pipe)->start();

	return ret ? ret : parts_.input.start();
}

void Session::driveSensor()
{
	const std::optional<FrameNumber> now = parts_.input.writableFrame();
	if (!now)
		return;

	if (readyPlan_ && *now + timeline_.lead() > lastCommitted_)
		commitPlan(*now + timeline_.lead());

	SensorTimeline::Writes writes = timeline_.due(*now);
	if (writes == SensorTimeline::Writes{})
		return;

	parts_.source.write(writes);

	/* If a frame has started meanwhile, the writes are taken to have missed it. */
	advanceAgain_ |= noteFrameStarts();
	timeline_.wrote(std::max(*now, timeline_.current()), writes);
}

void Session::driveLens()
{
	const auto [ended, time] = parts_.input.lastEnd();
	const std::optional<int32_t> code = lens_.due(ended, timeline_);

	if (code && parts_.source.moveLens(*code))
		lens_.moved(time, *code);
}

/* After the frame's writes, which it must not delay on the bus. */
void Session::readTemperature()
{
	const FrameLog::Frame *frame = log_.find(log_.current());
	if (!frame || frame->sensorStart < temperatureDue_ || planAskedFor_ || readyPlan_ ||
	    lastWithStatistics_ < log_.current())
		return;

	temperatureDue_ = frame->sensorStart + kTemperatureInterval;
	temperatureCode_ = parts_.source.readTemperature();
}

void Session::commitPlan(FrameNumber sensorFrame)
{
	Plan &plan = committedPlans_.emplace_back(std::move(*readyPlan_));
	readyPlan_.reset();

	plan.sensorFrame = lastCommitted_ = sensorFrame;
	settling_ = plan.startup;
	timeline_.want(sensorFrame, plan.sensor);
	lens_.want(sensorFrame, plan.focusCode);

	if (Job *job = requests_.find([&](const Job &j) { return j.contextId == plan.id; }))
		job->plannedFor = sensorFrame;
}

/* For a frame still to come, assuming that none is lost before it. */
FrameNumber Session::sensorFrameOf(FrameNumber ispFrame) const
{
	const FrameLog::Frame *current = log_.find(log_.current());

	return ispFrame - log_.current() + (current ? current->sensorFrame : -1);
}

void Session::feedIsp()
{
	if (parts_.input.ispAboutToStart())
		return;

	const FrameNumber ispFrame = log_.current() + kQueueLead;
	const FrameNumber sensorFrame = sensorFrameOf(ispFrame);
	const auto planIsDue = [&] {
		return !committedPlans_.empty() && committedPlans_.front().sensorFrame <= sensorFrame;
	};

	/* Each plan holds only changes, so one that is refused is sent again. */
	if (planIsDue() && ispFrame > lastWithParams_ && parts_.isp.params->canSend() &&
	    queuePlan(committedPlans_.front(), ispFrame))
		committedPlans_.pop_front();

	Job *job = requests_.nextToQueue();
	if (!job || ispFrame <= lastWithBuffers_ || sensorFrame < timeline_.firstGoodFrame())
		return;

	if (queuedSettling_ && startupFramesShown_ >= kMaxStartupFrames)
		return;

	/* After a lost frame the plans run late, and a request waits for its own. */
	const bool planIsLate = planIsDue() && committedPlans_.front().id <= job->contextId;
	if (job->suits(sensorFrame) && !(job->hasControls && planIsLate))
		queueBuffers(*job, std::max(ispFrame, log_.current() + kQueueLead));
}

bool Session::queuePlan(const Plan &plan, FrameNumber ispFrame)
{
	for (std::size_t pipe = 0; pipe < parts_.isp.pipes.size(); pipe++) {
		if (plan.crop.pipes[pipe])
			parts_.isp.pipes[pipe]->setCrop(*plan.crop.pipes[pipe]);
	}

	queuedSettling_ = plan.startup;

	if (const int ret = parts_.isp.params->send(plan.params)) {
		LOG(Acamera, Error) << "The driver refused the ISP's parameters: " << strerror(-ret);
		return false;
	}

	lastWithParams_ = landing(ispFrame);
	log_.settingsQueued(lastWithParams_, { plan.id, plan.crop.control });
	return true;
}

void Session::queueBuffers(Job &job, FrameNumber ispFrame)
{
	for (const auto &[stream, buffer] : job.request->buffers()) {
		if (parts_.isp.pipes[stream - parts_.streams.data()]->queue(buffer))
			markFailed(*buffer, sensorFrameOf(ispFrame));
		else
			job.unfilled.insert(buffer);
	}

	job.ispFrame = lastWithBuffers_ = landing(ispFrame);
	startupFramesShown_ += queuedSettling_;
}

/* The frame reached by what was just queued: a later one if a frame has started meanwhile. */
FrameNumber Session::landing(FrameNumber intended)
{
	if (!noteFrameStarts())
		return intended;

	advanceAgain_ = true;
	return log_.current() + kQueueLead;
}

/* A request's controls must wait for the frame that the request itself will get. */
Job *Session::jobForPlan(FrameNumber sensorFrame)
{
	FrameNumber itsFrame = std::max({ sensorFrameOf(lastWithBuffers_ + 1),
					  sensorFrameOf(log_.current() + kQueueLead), timeline_.firstGoodFrame() });
	unsigned int shownBefore = startupFramesShown_;

	for (Job &job : requests_.jobs()) {
		if (job.ispFrame)
			continue;

		if (!job.contextId) {
			const bool mayBeHidden = settling_ && shownBefore >= kMaxStartupFrames;
			return itsFrame <= sensorFrame && !mayBeHidden ? &job : nullptr;
		}

		itsFrame++;
		shownBefore++;
	}

	return nullptr;
}

void Session::requestPlan()
{
	if (planAskedFor_ || readyPlan_)
		return;

	Job *job = requests_.nextToQueue();

	if (state_ == State::Streaming) {
		/* One plan a frame, made once that frame's statistics are in. */
		const FrameNumber target = parts_.input.nextWritableFrame() + timeline_.lead();
		if (lastWithStatistics_ < log_.current() || parts_.input.ispAboutToStart() || target <= lastCommitted_)
			return;

		job = jobForPlan(target);
	} else if (!job) {
		return;
	}

	const uint32_t id = nextContextId_++;
	if (job)
		job->contextId = id;

	planAskedFor_ = true;
	parts_.ipa.prepareFrame(id, takeControls(job ? job->request->controls() : ControlList()));
}

ipc::FrameRecord Session::record(const FrameLog::Frame &frame) const
{
	return { static_cast<uint32_t>(frame.sensorFrame),
		 frame.sensorStart.count(),
		 timeline_.at(frame.sensorFrame),
		 frame.settings.contextId,
		 lens_.movesBefore(frame.sensorStart, timeline_.exposureTime(frame.sensorFrame)),
		 temperatureCode_.has_value(),
		 temperatureCode_.value_or(0) };
}

void Session::describeFrames()
{
	FrameNumber oldestNeeded = log_.current() - kFramesKept;

	for (Job &job : requests_.jobs()) {
		if (!job.ispFrame)
			break;

		oldestNeeded = std::min(oldestNeeded, *job.ispFrame - 1);

		/* Waiting for the statistics that come with its start makes the states current. */
		const FrameLog::Frame *frame = log_.find(*job.ispFrame);
		if (!frame || job.describing || (lastWithStatistics_ < *job.ispFrame && !job.unfilled.empty()))
			continue;

		ControlList &metadata = job.request->_d()->metadata();
		metadata.set(controls::SensorTimestamp, (frame->sensorStart + bootClockAhead_).count());
		metadata.set(controls::ScalerCrop, frame->settings.scalerCrop);

		job.describing = true;
		parts_.ipa.fillMetadata({ job.request->sequence(), record(*frame) });
	}

	log_.forgetBefore(oldestNeeded);
}

} /* namespace libcamera::acamera */
