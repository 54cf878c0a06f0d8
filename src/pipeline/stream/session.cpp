/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * One run of a camera, from start() to stop()
 */

#include "pipeline/stream/session.h"

#include <cstring>
#include <utility>

#include <libcamera/request.h>

#include "pipeline/input/receiver.h"
#include "pipeline/input/source.h"
#include "pipeline/ipa_host/ipa_link.h"

namespace libcamera::acamera {

Session::Session(const CameraParts &parts, SensorTimeline timeline, const Size &ispInput, uint32_t firstSequence)
	: parts_(parts), requests_(parts.handler),
	  sensor_(parts.source, parts.receiver, std::move(timeline), parts.isp.minReadTime(ispInput)),
	  scheduler_(parts, sensor_, requests_), metadata_(parts.ipa, sensor_, requests_, firstSequence)
{
	watchdog_.timeout.connect(this, &Session::watchdogExpired);
	parts_.ipa.gaveUp.connect(this, [this] { endWith("The IPA fails before it has prepared a frame"); });
	parts_.ipa.framePrepared.connect(this, &Session::framePrepared);
	parts_.ipa.metadataFilled.connect(this, &Session::metadataFilled);

	if (parts_.receiver)
		parts_.receiver->frameReady.connect(this, &Session::rawFrameReady);
}

int Session::start(const ControlList &controls, std::deque<ControlList> backlog)
{
	if (parts_.isp.gone())
		return -ENODEV;

	int ret = parts_.receiver ? parts_.receiver->prepare() : 0;
	if (!ret)
		ret = parts_.isp.prepare(parts_.id, *this);
	if (!ret)
		ret = scheduler_.startIpa(controls, std::move(backlog));

	ipaStarted_ = !ret;
	if (ipaStarted_)
		advance();

	return ret;
}

int Session::queue(PendingRequest request)
{
	if (state_ == State::Ended)
		return -ESHUTDOWN;

	requests_.add(std::move(request));
	advance();

	return 0;
}

void Session::stop()
{
	stopDevices(State::Ended);
	parts_.isp.release(parts_.id);

	if (std::exchange(ipaStarted_, false))
		parts_.ipa.stop();

	requests_.cancelAll();
}

void Session::failRequests()
{
	for (const PendingRequest &pending : requests_.pending()) {
		if (pending.hasControls && !pending.controlsSent)
			unsentControls_.push_back(pending.request->controls());

		for (const auto &[stream, buffer] : pending.request->buffers())
			metadata_.markFailed(*buffer, sensor_.timeline().current() + 1);
	}

	requests_.completeAll();
}

Session::Remainder Session::takeRemainder()
{
	return { .firstSequence = metadata_.nextSequence(),
		 .requests = requests_.takeAll(),
		 .controls = std::move(unsentControls_) };
}

FrameNumber Session::sensorFrameStarted(Timestamp time, unsigned int count)
{
	/* A frame start that comes to light in the middle of a pass makes the earlier steps due again. */
	advanceAgain_ = true;

	return sensor_.frameStarted(time, count);
}

/* The sensor comes first, as its blanking is running out. */
void Session::rawFrameReady(const RawFrame &raw)
{
	const FrameNumber frame = sensor_.frameCaptured(raw);

	scheduler_.driveSensor();
	sensor_.frameQueued();

	if (raw.buffer)
		parts_.isp.queue({ .camera = parts_.id, .frame = frame, .raw = raw.buffer });

	advance();
}

void Session::rawReleased(FrameBuffer *raw, std::optional<FrameNumber> read)
{
	parts_.receiver->release(raw);
	if (read)
		sensor_.frameRead(*read);
}

void Session::statisticsReady(const IspStatistics &statistics)
{
	const auto certain = [&](const IspFrame &frame) {
		return frame.settingsCertain && sensor_.timeline().isCertain(frame.frame);
	};

	/* An IPA that is a frame behind is not helped by more to do, and a wrong record would mislead it. */
	if (scheduler_.awaitsIpa() || !certain(statistics.last) || !certain(statistics.beforeLast))
		return;

	parts_.ipa.processStatistics({ .bytes = std::string(statistics.bytes),
				       .last = sensor_.record(statistics.last),
				       .beforeLast = sensor_.record(statistics.beforeLast) });
}

void Session::outputsAssigned(uint32_t cookie, const IspFrame &frame)
{
	if (PendingRequest *pending = requests_.findBySequence(cookie))
		pending->frame = frame;
}

void Session::imageReady(FrameBuffer *buffer, const IspFrame &frame)
{
	if (!requests_.find([&](PendingRequest &pending) { return pending.unfilled.erase(buffer); }))
		return;

	metadata_.stamp(*buffer, frame.frame);
	watchdog_.bufferReturned();
	delivered_ = true;
}

void Session::outputRefused(FrameBuffer *buffer, FrameNumber frame)
{
	if (requests_.find([&](PendingRequest &pending) { return pending.unfilled.erase(buffer); }))
		metadata_.markFailed(*buffer, frame);
}

void Session::framePrepared(const ipc::FramePrepared &prepared)
{
	scheduler_.framePrepared(prepared);
	advance();
}

void Session::metadataFilled(const ipc::MetadataFilled &filled)
{
	metadata_.metadataFilled(filled);
	advance();
}

void Session::advance()
{
	advanceAgain_ = true;
	if (std::exchange(advancing_, true))
		return;

	while (std::exchange(advanceAgain_, false) && running()) {
		if (state_ == State::Starting && scheduler_.canStart() && parts_.isp.canStart(parts_.id))
			startDevices();

		if (state_ == State::Streaming)
			driveDevices();

		if (running() && parts_.isp.gone()) {
			endWith("The ISP has gone");
			if (parts_.receiver)
				parts_.receiver->close();
			parts_.isp.abandon();
		}

		if (running()) {
			scheduler_.requestContext();
			metadata_.requestMetadata();
			requests_.completeFinished();
		}

		if (state_ == State::Streaming)
			watch();
	}

	advancing_ = false;
}

void Session::startDevices()
{
	state_ = State::Streaming;

	int ret = scheduler_.start();
	if (!ret && parts_.receiver)
		ret = parts_.receiver->start();
	if (ret)
		stall(std::string("Cannot start streaming: ") + strerror(-ret));
}

void Session::driveDevices()
{
	/* The rest of this pass deals with whatever the update brings. */
	parts_.isp.update(parts_.id);
	advanceAgain_ = false;

	scheduler_.driveSensor();
	scheduler_.queueJobs();

	/* Only after the frame's writes, which it must not delay on the bus. */
	const IspStatus isp = parts_.isp.status(parts_.id);
	if (isp.lastStarted >= 0 && !isp.statisticsPending && scheduler_.idle())
		sensor_.readTemperature(isp.lastStarted);
}

void Session::watch()
{
	if (requests_.pending().empty())
		watchdog_.rest();
	else
		watchdog_.watch(parts_.isp.status(parts_.id).lastStarted, sensor_.timeline());

	if (watchdog_.buffersStalled() || scheduler_.backedUp())
		stall("Frames start, but the driver takes or returns no buffers");
}

/* The whole machine may have been held up, and a frame be waiting by now. */
void Session::watchdogExpired()
{
	const FrameNumber before = parts_.isp.status(parts_.id).lastStarted;

	advance();
	if (state_ != State::Streaming || parts_.isp.status(parts_.id).lastStarted != before ||
	    requests_.pending().empty())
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
	if (parts_.receiver)
		parts_.receiver->stop();
	parts_.isp.stop(parts_.id);
	if (parts_.receiver)
		parts_.receiver->freeBuffers();
}

void Session::stall(const std::string &cause)
{
	LOG(Acamera, Error) << cause << ", so the stream is started again";
	stopDevices(State::Stalled);
	stalled.emit();
}

void Session::endWith(const std::string &cause)
{
	LOG(Acamera, Error) << cause;
	stopDevices(State::Ended);
	requests_.cancelAll();
}

} /* namespace libcamera::acamera */
