/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The parts of the handler that need no device
 */

#include <random>

#include <gtest/gtest.h>

#include "pipeline/input/sensor_timeline.h"
#include "pipeline/input/source_mode.h"
#include "pipeline/stream/frame_log.h"
#include "pipeline/stream/scaler_crop.h"

namespace libcamera::acamera {

namespace {

using namespace std::chrono_literals;

/* Lines of 10 us, so that 280 lines of blanking make a frame of 10 ms. */
SensorTimeline makeTimeline(uint32_t exposureDelay, uint32_t gainDelay, uint32_t blankingDelay)
{
	ipc::SensorMode mode;
	mode.size = { 1280, 720 };
	mode.pixelRate = 200'000'000;
	mode.lineLength = 2000;
	mode.exposureMarginLines = 4;

	ipc::SensorTiming timing;
	timing.exposureDelay = exposureDelay;
	timing.gainDelay = gainDelay;
	timing.blankingDelay = blankingDelay;

	return { mode, timing };
}

ipc::SensorSettings settings(int32_t exposure, int32_t gain, int32_t vblank = 280)
{
	ipc::SensorSettings made;
	made.exposureLines = exposure;
	made.gainCode = gain;
	made.vblankLines = vblank;

	return made;
}

void writeDue(SensorTimeline &timeline, FrameNumber now)
{
	timeline.wrote(now, timeline.due(now));
}

TEST(SensorTimeline, ValuesWithDifferentDelaysLandOnOneFrame)
{
	for (uint32_t delays = 0; delays < 36; delays++) {
		SensorTimeline timeline = makeTimeline(delays / 6, delays % 6, 2);
		timeline.want(0, settings(100, 0));
		writeDue(timeline, -FrameNumber(timeline.lead()));

		for (int32_t now = 0; now < 20; now++) {
			timeline.want(now + timeline.lead(), settings(101 + now, 1 + now));
			writeDue(timeline, now);

			ASSERT_EQ(timeline.at(now).exposureLines - 100, timeline.at(now).gainCode) << delays;
			ASSERT_EQ(timeline.at(now).gainCode, std::max<int32_t>(now + 1 - timeline.lead(), 0));
		}
	}
}

TEST(SensorTimeline, UnchangedValuesAreNotWrittenAndALateWriteIsRecordedAsLate)
{
	SensorTimeline timeline = makeTimeline(2, 1, 2);
	timeline.want(0, settings(100, 1));
	writeDue(timeline, -2);
	EXPECT_EQ(timeline.due(0), SensorTimeline::Writes{});

	timeline.want(2, settings(200, 1));
	writeDue(timeline, 1);
	EXPECT_EQ(timeline.at(2).exposureLines, 100);
	EXPECT_EQ(timeline.at(3).exposureLines, 200);
}

TEST(SensorTimeline, TheFrameIsKeptLongEnoughForTheExposureThatIsWritten)
{
	SensorTimeline timeline = makeTimeline(3, 1, 1);
	timeline.want(0, settings(100, 1));
	timeline.want(3, settings(2000, 1, 1284));

	EXPECT_EQ(timeline.due(0)[SensorTimeline::Vblank], 1284);
}

TEST(SensorTimeline, LostFramesAreCountedByTimeButAPauseIsNot)
{
	SensorTimeline timeline = makeTimeline(2, 1, 2);
	timeline.want(0, settings(100, 1));
	writeDue(timeline, -2);

	timeline.advance(1s, 1);
	timeline.advance(1s + 30ms + 200us, 1);
	EXPECT_EQ(timeline.current(), 3);

	timeline.advance(1s + 75ms, 1);
	EXPECT_EQ(timeline.current(), 4);
}

TEST(FrameLog, AFrameWithNoSettingsOfItsOwnKeepsTheLast)
{
	FrameLog log;
	log.settingsQueued(0, { 7, {} });
	log.settingsQueued(2, { 8, {} });
	for (FrameNumber frame = 0; frame < 3; frame++)
		log.frameStarted(frame, frame * 10ms, frame * 10ms);

	EXPECT_EQ(log.find(1)->settings.contextId, 7U);
	EXPECT_EQ(log.find(2)->settings.contextId, 8U);
	EXPECT_EQ(log.startedNear(11ms), 1);
}

TEST(ScalerCrop, AnyRectangleGivesCropsThatTheResizersAccept)
{
	const Rectangle analogCrop(8, 8, 7680, 4320);
	const Size frame(7680, 4320);
	const ScalerCrop::Outputs outputs{ Size(1920, 1080), Size(640, 480) };

	ScalerCrop crop(analogCrop, frame, outputs, true);
	std::mt19937 random(5);

	for (unsigned int trial = 0; trial < 3000; trial++) {
		const auto any = [&] { return static_cast<uint32_t>(random()) >> random() % 32; };
		crop.set({ static_cast<int>(any()), static_cast<int>(any()), any(), any() });

		EXPECT_EQ(crop.current().control.enclosedIn(analogCrop), crop.current().control);
		for (unsigned int pipe = 0; pipe < c55::kPipes; pipe++) {
			const Rectangle &taken = *crop.current().pipes[pipe];

			ASSERT_EQ(taken.enclosedIn(Rectangle(frame)), taken);
			ASSERT_EQ(taken.size().expandedTo(*outputs[pipe]).boundedTo(*outputs[pipe] * 8), taken.size());
		}
	}
}

TEST(SourceMode, EnoughPixelsThenVideoRateThenTheWidestView)
{
	const std::vector<SourceMode> modes{
		{ 0, 10, { 3280, 2464 }, 3280, { 3280, 2464 }, 47ms },
		{ 0, 10, { 1920, 1080 }, 1920, { 1920, 1080 }, 21ms },
		{ 0, 10, { 1640, 1232 }, 1640, { 3280, 2464 }, 12ms },
	};

	EXPECT_EQ(chooseMode(modes, { 1280, 720 }).size, Size(1640, 1232));
	EXPECT_EQ(chooseMode(modes, { 1920, 1080 }).size, Size(1920, 1080));
	EXPECT_EQ(chooseMode(modes, { 2000, 1500 }).size, Size(3280, 2464));
	EXPECT_EQ(chooseMode(modes, { 8000, 8000 }).size, Size(3280, 2464));
}

} /* namespace */

} /* namespace libcamera::acamera */
