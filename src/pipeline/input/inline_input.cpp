/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A source wired straight to the ISP
 */

#include "pipeline/device/media_path.h"
#include "pipeline/input/input.h"
#include "pipeline/input/sensor_timeline.h"

namespace libcamera::acamera {

namespace {

/* The ISP's frame starts are the sensor's, and the driver starts and stops both. */
class InlineInput : public Input
{
public:
	explicit InlineInput(MediaPath path) : path_(std::move(path)) {}

	bool admit(SourceMode &) override { return true; }
	int configure(V4L2SubdeviceFormat &format) override { return path_.configure(format); }

	int prepare(SensorTimeline &timeline) override
	{
		timeline_ = &timeline;
		written_ = -1;
		return 0;
	}

	int start() override { return 0; }
	void stop() override { timeline_ = nullptr; }

	FrameNumber ispStarted(Timestamp time, unsigned int count) override
	{
		timeline_->advance(time, count);
		return timeline_->current();
	}

	bool ispAboutToStart() const override { return false; }

	std::optional<FrameNumber> writableFrame() override
	{
		return timeline_->current() < 0 ? std::nullopt : std::optional(timeline_->current());
	}

	FrameNumber nextWritableFrame() const override { return std::max<FrameNumber>(timeline_->current(), 0); }

	void imageWritten(FrameNumber frame) override { written_ = frame; }

	/* With no buffer to fill, only the next frame's start tells of an end. */
	std::pair<FrameNumber, Timestamp> lastEnd() const override
	{
		const FrameNumber current = timeline_->current();
		const Timestamp start = timeline_->startOf(current);

		return written_ == current ? std::pair(current, start + timeline_->readoutTime())
					   : std::pair(current - 1, start);
	}

private:
	MediaPath path_;
	SensorTimeline *timeline_ = nullptr;
	FrameNumber written_ = -1;
};

} /* namespace */

std::unique_ptr<Input> createInlineInput(MediaEntity *source, MediaEntity *isp)
{
	std::optional<MediaPath> path = MediaPath::find(source, isp);

	return path ? std::make_unique<InlineInput>(std::move(*path)) : nullptr;
}

} /* namespace libcamera::acamera */
