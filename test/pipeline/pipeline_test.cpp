/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The parts of the handler that need no device
 */

#include <numeric>
#include <random>
#include <sys/mman.h>
#include <unistd.h>

#include <gtest/gtest.h>

#include <libcamera/base/event_dispatcher.h>

#include <libcamera/control_ids.h>

#include "c55/params_set.h"
#include "c55/params_writer.h"
#include "pipeline/device/plane_copier.h"
#include "pipeline/input/sensor_timeline.h"
#include "pipeline/input/source_mode.h"
#include "pipeline/isp/frame_log.h"
#include "pipeline/stream/metadata_writer.h"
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

	return { mode, timing, 2 };
}

ipc::SensorSettings settings(int32_t exposure, int32_t gain, int32_t vblank = 280)
{
	ipc::SensorSettings made;
	made.exposureLines = exposure;
	made.gainCode = gain;
	made.vblankLines = vblank;

	return made;
}

/* The writes that are due in frame `now` arrive at `time`. */
void writeAt(SensorTimeline &timeline, FrameNumber now, Timestamp time)
{
	SensorTimeline::WriteTimes times;
	times.fill(time);
	timeline.wrote(now, timeline.due(now), times);
}

/* Frames last 10 ms from time 0, and the writes arrive early in theirs. */
void writeDue(SensorTimeline &timeline, FrameNumber now)
{
	if (now >= 0)
		timeline.advance(now * 10ms, now - timeline.current());

	writeAt(timeline, now, now * 10ms + 1ms);
}

/* Frame 0 has started, at time 0. */
SensorTimeline runningTimeline()
{
	SensorTimeline timeline = makeTimeline(2, 1, 2);
	timeline.want(0, settings(100, 1));
	writeDue(timeline, -2);
	timeline.advance(0ms, 1);

	return timeline;
}

TEST(SensorTimeline, ValuesWithDifferentDelaysActOnOneFrame)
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

TEST(SensorTimeline, AWriteIsPlacedByItsTimeAndNotByTheFrameItWasMeantFor)
{
	SensorTimeline timeline = runningTimeline();
	timeline.want(2, settings(200, 1));
	writeAt(timeline, 0, 25ms);
	timeline.advance(40ms, 4);

	EXPECT_EQ(timeline.at(3).exposureLines, 100);
	EXPECT_EQ(timeline.at(4).exposureLines, 200);
	EXPECT_TRUE(timeline.isCertain(3) && timeline.isCertain(4));
}

TEST(SensorTimeline, AWriteAtAFrameStartOrWithNoTimeLeavesOneFrameUncertain)
{
	for (const std::optional<Timestamp> time :
	     { std::optional<Timestamp>(10ms - 50us), std::optional<Timestamp>() }) {
		SensorTimeline timeline = runningTimeline();
		timeline.want(2, settings(200, 1));

		SensorTimeline::WriteTimes times;
		times.fill(time);
		timeline.wrote(0, timeline.due(0), times);
		timeline.advance(30ms, 3);

		EXPECT_TRUE(timeline.isCertain(1));
		EXPECT_FALSE(timeline.isCertain(2));
		EXPECT_TRUE(timeline.isCertain(3));
		EXPECT_EQ(timeline.at(3).exposureLines, 200);
	}
}

TEST(SensorTimeline, AWriteDuringAPauseBelongsToTheFrameBeforeIt)
{
	SensorTimeline timeline = runningTimeline();
	timeline.want(2, settings(200, 1));
	writeAt(timeline, 0, 33ms);
	timeline.advance(45ms, 1);

	EXPECT_EQ(timeline.current(), 1);
	EXPECT_EQ(timeline.at(2).exposureLines, 200);
}

TEST(SensorTimeline, TheLengthOfAnUncertainFrameIsNotTakenForLostFrames)
{
	for (const Timestamp length : { 10ms, 200ms }) {
		SensorTimeline timeline = runningTimeline();
		timeline.want(2, settings(100, 1, 19280));
		writeAt(timeline, 0, 10ms);
		timeline.advance(20ms, 2);
		timeline.advance(20ms + length, 1);

		EXPECT_EQ(timeline.current(), 3);
		EXPECT_EQ(timeline.duration(2), length);
	}
}

TEST(SensorTimeline, JitterNeverMiscountsLongAndShortFrames)
{
	SensorTimeline timeline = runningTimeline();
	std::mt19937 random(7);
	std::vector<Timestamp> lengths{ 10ms, 10ms };
	Timestamp start{};

	for (FrameNumber frame = 0; frame < 500; frame++) {
		const bool isLong = random() % 2;
		lengths.push_back(isLong ? 200ms : 10ms);
		timeline.want(frame + 2, settings(100, 1, isLong ? 19280 : 280));
		writeAt(timeline, frame, start + 1ms);

		start += lengths[frame];
		timeline.advance(start + Timestamp(random() % 200000) - 100us, 1);
		ASSERT_EQ(timeline.current(), frame + 1);
	}
}

TEST(FrameLog, SettingsThatRacedWithFrameStartsLeaveThoseFramesUncertain)
{
	FrameLog log;
	log.settingsQueued({ 0, 0 }, { 7, {} });
	log.settingsQueued({ .earliest = 2, .latest = 4 }, { 8, {} });

	for (FrameNumber frame = 0; frame < 6; frame++) {
		log.frameStarted(frame, frame * 10ms);
		EXPECT_EQ(log.isCertain(frame), frame != 2 && frame != 3) << frame;
		EXPECT_EQ(log.find(frame)->settings.contextId, frame < 4 ? 7U : 8U);
	}
}

TEST(Metadata, LosesOnlyTheItemsThatRestOnWhatIsUncertain)
{
	ControlList all(controls::controls);
	all.set(controls::ExposureTime, 1000);
	all.set(controls::DigitalGain, 2.0F);
	all.set(controls::ColourTemperature, 5000);

	EXPECT_EQ(certainMetadata(all, {}).size(), 3U);
	EXPECT_TRUE(certainMetadata(all, { .sensor = false, .isp = false }).empty());

	const ControlList ofIsp = certainMetadata(all, { .sensor = false });
	EXPECT_TRUE(ofIsp.size() == 1 && ofIsp.contains(controls::COLOUR_TEMPERATURE));

	const ControlList ofSensor = certainMetadata(all, { .isp = false });
	EXPECT_TRUE(ofSensor.size() == 1 && ofSensor.contains(controls::EXPOSURE_TIME));
}

std::string paramsOf(const c55::IspSettings &settings, const c55::IspSettings *previous)
{
	const c55::Driver driver(c55::DriverLevel::Extended);
	std::vector<uint8_t> bytes(c55::paramsBufferSize(driver.level));
	bytes.resize(c55::writeParams(settings, previous, driver, bytes));

	return { bytes.begin(), bytes.end() };
}

TEST(ParamsSet, ChangesAddUpToTheWholeAndAnyTwoSetsGiveTheirDifference)
{
	std::mt19937 random(11);
	std::vector<c55::IspSettings> settings(1);
	std::vector<c55::ParamsSet> sets(1);
	ASSERT_EQ(sets[0].merge(paramsOf(settings[0], nullptr)), 0);

	for (unsigned int step = 0; step < 40; step++) {
		c55::IspSettings next = settings.back();
		next.digitalGain = c55::Q5_8::fromBits(256 + random() % 2);
		next.mesh.enabled = random() % 2;
		next.gamma[c55::Downscale].enabled = random() % 2;
		next.extension.temper.enabled = random() % 2;

		c55::ParamsSet set = sets.back();
		ASSERT_EQ(set.merge(paramsOf(next, &settings.back())), 0);
		ASSERT_EQ(set.whole(), paramsOf(next, nullptr));

		/* The ISP may hold any earlier settings, as it would if another camera had used it. */
		const std::size_t held = random() % sets.size();
		ASSERT_EQ(set.changesFrom(sets[held]), paramsOf(next, &settings[held]));
		ASSERT_EQ(set.differsFrom(sets[held]), next != settings[held]);

		settings.push_back(next);
		sets.push_back(set);
	}
}

TEST(ParamsSet, ABufferThatIsCutShortChangesNothing)
{
	const std::string buffer = paramsOf({}, nullptr);
	c55::ParamsSet set;

	for (const std::size_t length : { std::size_t{ 0 }, std::size_t{ 11 }, buffer.size() - 1 })
		EXPECT_EQ(set.merge(buffer.substr(0, length)), -EINVAL) << length;

	EXPECT_FALSE(set.differsFrom({}));
}

TEST(FrameLog, AFrameWithNoSettingsOfItsOwnKeepsTheLast)
{
	FrameLog log;
	log.settingsQueued({ 0, 0 }, { 7, {} });
	log.settingsQueued({ 2, 2 }, { 8, {} });
	for (FrameNumber frame = 0; frame < 3; frame++)
		log.frameStarted(frame, frame * 10ms);

	EXPECT_EQ(log.find(1)->settings.contextId, 7U);
	EXPECT_EQ(log.find(2)->settings.contextId, 8U);
	EXPECT_EQ(log.startedNear(11ms), 1);
}

TEST(PlaneCopier, ReportsThroughTheEventLoopAndNotAfterAStop)
{
	std::array<uint8_t, 8> padded;
	std::iota(padded.begin(), padded.end(), 1);

	const SharedFD fd(memfd_create("plane", MFD_CLOEXEC));
	ASSERT_EQ(ftruncate(fd.get(), 7), 0);

	const PlaneCopier::Copy copy{
		.from = padded.data(), .fromStride = 4, .to = { fd, 1, 6 }, .toStride = 3, .rowBytes = 3, .rows = 2
	};
	std::vector<int> results;
	PlaneCopier copier;
	copier.finished.connect(&copier, [&](FrameBuffer *, int result) { results.push_back(result); });

	copier.start();
	copier.queue(nullptr, { copy });
	copier.stop();
	Thread::current()->dispatchMessages();
	EXPECT_TRUE(results.empty());

	copier.start();
	copier.queue(nullptr, { copy });
	EXPECT_TRUE(results.empty());

	/* Each pass handles messages and then waits, so the last one is woken by hand. */
	EventDispatcher &loop = *Thread::current()->eventDispatcher();
	copier.finished.connect(&loop, [&](FrameBuffer *, int) { loop.interrupt(); });
	while (results.empty())
		loop.processEvents();

	std::array<uint8_t, 7> copied;
	ASSERT_EQ(pread(fd.get(), copied.data(), copied.size(), 0), 7);
	EXPECT_EQ(copied, (std::array<uint8_t, 7>{ 0, 1, 2, 3, 5, 6, 7 }));
	EXPECT_EQ(results, std::vector{ 0 });
}

TEST(ScalerCrop, AnyRectangleGivesCropsThatTheResizersAccept)
{
	const Rectangle analogCrop(8, 8, 7680, 4320);
	const Size frame(7680, 4320);
	const ScalerCrop::Outputs outputs{ Size(1920, 1080), Size(640, 480) };

	ScalerCrop crop({ .analogCrop = analogCrop, .frame = frame, .outputs = outputs });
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
