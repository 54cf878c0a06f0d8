/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Write to the sensor and the lens at the right moments
 */

#include "pipeline/stream/sensor_control.h"

#include <algorithm>

#include "pipeline/input/receiver.h"
#include "pipeline/input/source.h"
#include "pipeline/isp/backend.h"

namespace libcamera::acamera {

namespace {

using namespace std::chrono_literals;

constexpr Timestamp kFrameStartMargin = 300us;
constexpr Timestamp kTemperatureInterval = 1s;

/* More than a receiver can hold. A handler that is still behind by then is not catching up. */
constexpr unsigned int kMaxFramesBehind = 8;

} /* namespace */

SensorControl::SensorControl(Source &source, const Receiver *receiver, SensorTimeline timeline, Timestamp minReadTime)
	: source_(source), receiver_(receiver), timeline_(std::move(timeline)), minReadTime_(minReadTime)
{
}

FrameNumber SensorControl::frameStarted(Timestamp time, unsigned int count)
{
	timeline_.advance(time, count);
	writable_ = timeline_.current();

	/* With no buffer to fill, only the next frame's start tells of an end. */
	lastEnded_ = timeline_.current() - 1;
	lastEndTime_ = time;

	return timeline_.current();
}

void SensorControl::frameEnded(FrameNumber frame)
{
	if (frame <= lastEnded_)
		return;

	lastEnded_ = frame;
	lastEndTime_ = timeline_.startOf(frame) + timeline_.readoutTime();
}

FrameNumber SensorControl::frameCaptured(const RawFrame &raw)
{
	timeline_.advance(raw.end - timeline_.readoutTime(), std::max<FrameNumber>(raw.sequence - lastSequence_, 1));
	lastSequence_ = raw.sequence;

	const FrameNumber frame = timeline_.current();
	writable_ = blankingIsShort() ? std::nullopt : std::optional(frame);
	framesBehind_++;
	justCaptured_ = true;
	frameEnded(frame);

	return frame;
}

void SensorControl::frameQueued()
{
	writable_.reset();
	justCaptured_ = false;
}

void SensorControl::frameRead(FrameNumber frame)
{
	if (frame == timeline_.current() && blankingIsShort())
		writable_ = frame + 1;
}

bool SensorControl::blankingIsShort() const
{
	return timeline_.duration(timeline_.current()) - timeline_.readoutTime() + kFrameStartMargin < minReadTime_;
}

std::optional<FrameNumber> SensorControl::writableFrame()
{
	/* If the next frame has ended too, the moment has passed. */
	if (writable_ && !(receiver_ && receiver_->hasFrameWaiting())) {
		framesBehind_ = 0;
		return writable_;
	}

	/* A late write is recorded as late, whereas with none at all no request's controls would ever act. */
	if (justCaptured_ && framesBehind_ > kMaxFramesBehind)
		return timeline_.current();

	return std::nullopt;
}

FrameNumber SensorControl::nextWritableFrame() const
{
	return receiver_ ? timeline_.current() + 1 : std::max<FrameNumber>(timeline_.current(), 0);
}

void SensorControl::begin(const ipc::SensorSettings &settings, int32_t focusCode)
{
	if (!source_.moveLens(focusCode)) {
		source_.takeLensMoveTime();
		lens_.moved({}, focusCode);
	}

	want(0, settings, focusCode);
	writeSensor(-FrameNumber(timeline_.lead()));
}

void SensorControl::want(FrameNumber from, const ipc::SensorSettings &settings, int32_t focusCode)
{
	timeline_.want(from, settings);
	lens_.want(from, focusCode);
}

bool SensorControl::writeSensor(FrameNumber now)
{
	SensorTimeline::Writes writes = timeline_.due(now);
	if (writes == SensorTimeline::Writes{})
		return false;

	const SensorTimeline::WriteTimes times = source_.write(writes);
	timeline_.wrote(now, writes, times);

	return true;
}

void SensorControl::moveLens()
{
	const std::optional<int32_t> code = lens_.due(lastEnded_, timeline_);

	if (code && !source_.moveLens(*code))
		lens_.moved(std::max(source_.takeLensMoveTime().value_or(lastEndTime_), lastEndTime_), *code);
}

void SensorControl::readTemperature(FrameNumber frame)
{
	const Timestamp start = timeline_.startOf(frame);
	if (start < temperatureDue_)
		return;

	temperatureDue_ = start + kTemperatureInterval;
	temperatureCode_ = source_.readTemperature();
}

ipc::FrameRecord SensorControl::record(const IspFrame &frame) const
{
	const Timestamp start = timeline_.startOf(frame.frame);

	return { .sequence = static_cast<uint32_t>(frame.frame),
		 .timestampNs = start.count(),
		 .sensor = timeline_.at(frame.frame),
		 .contextId = frame.contextId,
		 .lensMoves = lens_.movesBefore(start, timeline_.exposureTime(frame.frame)),
		 .hasTemperature = temperatureCode_.has_value(),
		 .temperatureCode = temperatureCode_.value_or(0) };
}

} /* namespace libcamera::acamera */
