/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * When frames, parameters and statistics act, with the real drivers' quirks
 */

#include <numeric>
#include <poll.h>

#include "drivers/formats.h"

#include "rig.h"

namespace acamera::sim {

namespace {

using namespace std::chrono_literals;
using Numbers = std::vector<uint32_t>;
using Words = std::vector<std::string>;

Numbers sequences(Client &client)
{
	Numbers numbers;
	for (const Dequeued &buffer : client.dequeueAll())
		numbers.push_back(buffer.sequence);
	return numbers;
}

c55::IspSettings withGain(double gain)
{
	c55::IspSettings settings;
	settings.digitalGain = c55::Q5_8(gain);
	return settings;
}

class Timing : public Rig
{
protected:
	void startFr(uint32_t buffers, const std::vector<c55::IspSettings> &frames = { {} })
	{
		setup_.isp.downscalePipe = false;
		configureInline();
		startMetadata(frames);
		ASSERT_EQ(node(kFr).start(buffers), 0);
	}

	void startBothPipes()
	{
		configureInline();
		startMetadata({ {}, {}, {}, {} });
		ASSERT_EQ(node(kFr).start(3), 0);
		ASSERT_EQ(node(kDs).start(3), 0);
	}

	/* Blue, green and red of a pixel in the frame's first row. */
	std::array<int, 3> pixel(const char *name, uint32_t index)
	{
		const uint8_t *bytes = node(name).memory(index)->data() + 300;
		return { bytes[0], bytes[1], bytes[2] };
	}

	/* The first statistics buffers whose histogram, and whose zones, are of frame 2. */
	std::pair<int, int> statisticsOfFrame2()
	{
		c55::IspSettings metered;
		metered.awb.enabled = metered.aeHistogram.enabled = true;
		startFr(1, { {}, {}, metered });
		runFrames(5);

		std::pair found(-1, -1);
		for (int index = 4; index >= 2; index--) {
			const c55::Statistics statistics =
				c55::decodeStatistics(std::span<const uint8_t, c55::kStatisticsBufferSize>(
					node(kStats).memory(index)->data(), c55::kStatisticsBufferSize));
			if (statistics.aeHistogram != c55::Histogram{})
				found.first = index;
			if (statistics.awb[0].pixels)
				found.second = index;
		}
		return found;
	}

	void startRawBesideProcessed(const char *first, const char *second)
	{
		configureInline();
		ASSERT_EQ(node(kFrResizer).route(2), 0);
		node(kFrResizer).setPad(2, MEDIA_BUS_FMT_SRGGB20_1X20);
		node(kFr).setFormat(V4L2_PIX_FMT_SRGGB16);
		startMetadata();
		ASSERT_EQ(node(first).start(1), 0);
		ASSERT_EQ(node(second).start(1), 0);
		runFrames(1);
	}
};

TEST_F(Timing, SequenceNumbersCountBuffers)
{
	startBothPipes();
	runFrames(3);

	EXPECT_EQ(sequences(node(kFr)), (Numbers{ 0, 2, 4 }));
	EXPECT_EQ(sequences(node(kDs)), (Numbers{ 1, 3, 5 }));
	EXPECT_EQ(sequences(node(kStats)), (Numbers{ 0, 2, 4 }));
	EXPECT_EQ(sequences(node(kParams)), (Numbers{ 0, 0, 2, 4 }));
}

TEST_F(Timing, WithOurPatchesTheyCountFrames)
{
	setup_.isp.level = c55::DriverLevel::Extended;
	startBothPipes();
	runFrames(3);

	for (const char *name : { kFr, kDs, kStats })
		EXPECT_EQ(sequences(node(name)), (Numbers{ 0, 1, 2 })) << name;
}

TEST_F(Timing, ABufferQueuedAfterAFrameStartsMissesTheNextAndLeavesNoGap)
{
	startFr(1);
	step();
	ASSERT_EQ(node(kFr).queue(1), 0);
	step();
	runFrames(2);

	const std::string whole = "[0, 0, 1280, 720]";
	EXPECT_EQ(truth("fr_crop"), (Words{ whole, "null", whole }));
	EXPECT_EQ(sequences(node(kFr)), (Numbers{ 0, 1 }));
	EXPECT_TRUE(board().starved());
}

TEST_F(Timing, ParametersAreTakenAFrameAhead)
{
	startFr(1, { withGain(2), withGain(3) });
	runFrames(2);
	ASSERT_EQ(queueParams(2, withGain(4)), 0);
	runFrames(2);

	EXPECT_EQ(truth("digital_gain"), (Words{ "2", "3", "3", "4" }));
}

TEST_F(Timing, HistogramsAreOneFrameOldAndZonesTwo)
{
	EXPECT_EQ(statisticsOfFrame2(), std::pair(3, 4));

	const uint8_t *first = node(kStats).memory(0)->data();
	EXPECT_GT(std::accumulate(first, first + 100, 0), 0) << "the first buffer holds junk";
}

TEST_F(Timing, ZonesCanBeOneFrameOld)
{
	setup_.isp.zoneAgeFrames = 1;
	EXPECT_EQ(statisticsOfFrame2(), std::pair(3, 3));
}

TEST_F(Timing, OnlyTheLatestFrameEventIsKept)
{
	startFr(3);
	node(kIsp).subscribe(V4L2_EVENT_FRAME_SYNC);
	EXPECT_EQ(node(kIsp).poll(POLLPRI), 0);
	runFrames(3);
	EXPECT_EQ(node(kIsp).poll(POLLPRI), POLLPRI);

	v4l2_event event{};
	ASSERT_EQ(node(kIsp).ioctl(VIDIOC_DQEVENT, &event), 0);
	EXPECT_EQ(event.sequence, 2U);
	EXPECT_EQ(event.u.frame_sync.frame_sequence, 2U);
	EXPECT_EQ(std::to_string(event.timestamp.tv_nsec), truth("timestamp_ns").at(2));
	EXPECT_EQ(node(kIsp).ioctl(VIDIOC_DQEVENT, &event), -ENOENT);
}

TEST_F(Timing, StatisticsAreStampedAtFrameStartAndImagesAfterReadout)
{
	startFr(2);
	runFrames(2);

	EXPECT_EQ(truth("timestamp_ns"), (Words{ "33333333", "66666666" }));
	EXPECT_EQ(node(kStats).dequeueAll().at(1).timestamp, 66666us);
	EXPECT_EQ(node(kFr).dequeueAll().at(1).timestamp, 66666us + 8ms);
}

TEST_F(Timing, SensorControlsActAfterTheirDelays)
{
	setup_.sensors[0].model.delays = { 3, 1, 2 };
	startFr(1);
	runFrames(1);
	ASSERT_EQ(node(kSensor).setControl(V4L2_CID_EXPOSURE, 450), 0);
	ASSERT_EQ(node(kSensor).setControl(V4L2_CID_ANALOGUE_GAIN, 512), 0);
	ASSERT_EQ(node(kSensor).setControl(V4L2_CID_VBLANK, 1080), 0);
	runFrames(3);

	EXPECT_EQ(truth("exposure_us"), (Words{ "10000", "10000", "10000", "5000" }));
	EXPECT_EQ(truth("analogue_gain"), (Words{ "1", "2", "2", "2" }));
	EXPECT_EQ(truth("frame_duration_us"), (Words{ "33333.333", "33333.333", "20000", "20000" }));
}

TEST_F(Timing, ADroppedFrameTakesNothingAndRaisesNothing)
{
	setup_.sensors[0].droppedFrames = { 1 };
	startFr(3);
	runFrames(3);

	EXPECT_EQ(truth("processed"), (Words{ "true", "false", "true" }));
	EXPECT_EQ(sequences(node(kStats)), (Numbers{ 0, 1 }));
}

TEST_F(Timing, OnlyTheOldDriverWaitsForAnUnlinkedPipe)
{
	setup_.isp.level = c55::DriverLevel::Linux6_19;
	configureInline();
	ASSERT_EQ(link(kDsResizer, 1, kDs, 0, false), 0);
	startMetadata();

	ASSERT_EQ(node(kFr).start(1), 0);
	EXPECT_TRUE(board().timeline().idle());
	ASSERT_EQ(node(kDs).start(1), 0);
	EXPECT_FALSE(board().timeline().idle());
}

TEST_F(Timing, TheCropMovesWhileStreamingButNeverBelowTheOutputSize)
{
	configureInline();
	ASSERT_EQ(link(kDsResizer, 1, kDs, 0, false), 0);
	v4l2_rect rect = wholeRect({ 640, 480 });
	ASSERT_EQ(node(kFrResizer).select(V4L2_SEL_TGT_COMPOSE, rect), 0);
	node(kFr).setFormat(V4L2_PIX_FMT_BGR24, sizeOf(rect));
	startMetadata();
	ASSERT_EQ(node(kFr).start(3), 0);
	runFrames(1);

	EXPECT_EQ(node(kFrResizer).select(V4L2_SEL_TGT_COMPOSE, rect), -EBUSY);
	rect = { 1000, 10, 100, 500 };
	ASSERT_EQ(node(kFrResizer).select(V4L2_SEL_TGT_CROP, rect), 0);
	runFrames(2);
	EXPECT_EQ(truth("fr_crop"), (Words{ "[0, 0, 1280, 720]", "[0, 0, 1280, 720]", "[640, 10, 640, 500]" }));
}

TEST_F(Timing, RawBesideProcessedWorksIfTheRawPipeStartsLast)
{
	startRawBesideProcessed(kDs, kFr);
	EXPECT_NE(truth("fr_crop").at(0), "null");
	EXPECT_NE(truth("ds_crop").at(0), "null");
}

TEST_F(Timing, StartingTheDownscalePipeSwitchesTheRawBypassOff)
{
	startRawBesideProcessed(kFr, kDs);
	EXPECT_EQ(truth("fr_crop").at(0), "null");
	EXPECT_EQ(node(kFr).dequeueAll().size(), 1U);
}

TEST_F(Timing, WithOurPatchesTheRawPipeMayStartFirst)
{
	setup_.isp.level = c55::DriverLevel::Extended;
	startRawBesideProcessed(kFr, kDs);
	EXPECT_NE(truth("fr_crop").at(0), "null");
}

class EachDriver : public Timing, public testing::WithParamInterface<c55::DriverLevel>
{
};

INSTANTIATE_TEST_SUITE_P(StockAndPatched, EachDriver,
			 testing::Values(c55::DriverLevel::Linux7_3, c55::DriverLevel::Extended));

TEST_P(EachDriver, OnlyMainlineLeavesTheYuvMatrixOnForALaterRgbStream)
{
	setup_.isp.level = GetParam();
	setup_.isp.downscalePipe = false;
	configureInline();
	ASSERT_EQ(link("acamera-sim csi2", 1, kIsp, 0, false), 0);
	ASSERT_EQ(link("mali-c55 tpg", 0, kIsp, 0, true), 0);
	node("mali-c55 tpg").setPad(0, MEDIA_BUS_FMT_SRGGB20_1X20);
	startMetadata();

	auto whiteBar = [&](uint32_t code, uint32_t fourcc) {
		node(kFr).streamOff();
		node(kFr).allocate(0);
		node(kFrResizer).setPad(1, code);
		node(kFr).setFormat(fourcc);
		EXPECT_EQ(node(kFr).start(2), 0);
		runFrames(2);
		return pixel(kFr, 1);
	};

	const std::array white{ 255, 255, 255 };
	EXPECT_EQ(whiteBar(MEDIA_BUS_FMT_RGB121212_1X36, V4L2_PIX_FMT_BGR24), white);
	whiteBar(MEDIA_BUS_FMT_YUV10_1X30, V4L2_PIX_FMT_YUYV);
	EXPECT_EQ(whiteBar(MEDIA_BUS_FMT_RGB121212_1X36, V4L2_PIX_FMT_BGR24) == white,
		  GetParam() == c55::DriverLevel::Extended);
}

class ThroughMemory : public Timing
{
protected:
	void SetUp() override
	{
		setup_.topology = Topology::Memory;
		setup_.isp.downscalePipe = false;

		for (const char *name : { "csi-16000400.csi2", "cru-ip-16000000.cru0", "rzv2h ivc block" })
			node(name).setPad(0, MEDIA_BUS_FMT_SRGGB12_1X12);
		cru().setFormat(V4L2_PIX_FMT_RAW_CRU12);
		ivc().setFormat(V4L2_PIX_FMT_RAW_CRU12);
		configurePipes();
	}

	Client &cru() { return node("CRU output"); }
	Client &ivc() { return node("rzv2h-ivc"); }

	void startIvc()
	{
		ASSERT_EQ(ivc().allocate(4, V4L2_MEMORY_DMABUF), 0);
		ASSERT_EQ(ivc().streamOn(), 0);
	}
};

TEST_F(ThroughMemory, OnlyTheCruPadsItsRows)
{
	const base::Size size{ 1932, 1096 };

	EXPECT_EQ(cru().setFormat(V4L2_PIX_FMT_RAW_CRU10, size).fmt.pix.bytesperline, 2688U);
	EXPECT_EQ(+ivc().setFormat(V4L2_PIX_FMT_RAW_CRU10, size).fmt.pix_mp.plane_fmt[0].bytesperline, 2576U);
}

TEST_F(ThroughMemory, TheCruStartsWithFourBuffersAndCountsTheFramesThatItLoses)
{
	ASSERT_EQ(cru().start(3), 0);
	EXPECT_TRUE(board().timeline().idle());
	ASSERT_EQ(cru().queue(3), 0);
	runFrames(4);
	ASSERT_EQ(cru().queue(4), 0);
	runFrames(2);

	EXPECT_EQ(sequences(cru()), (Numbers{ 0, 1, 2, 3, 5 }));
}

TEST_F(ThroughMemory, AStoredFrameMeetsTheParametersOfItsTransfer)
{
	ASSERT_EQ(cru().start(4), 0);
	startMetadata({ withGain(2) });
	ASSERT_EQ(node(kFr).start(1), 0);
	startIvc();
	runFrames(2);

	const Time queued = board().timeline().now();
	ASSERT_EQ(ivc().queueImported(0, *cru().memory(1)), 0);
	EXPECT_EQ(node(kStats).dequeueAll().size(), 1U) << "the frame starts at once";
	step();

	EXPECT_GE(board().timeline().now() - queued, pixelTime(1280 * 720, 630'000'000));
	EXPECT_EQ(ivc().dequeueAll().size(), 1U);
	EXPECT_GT(pixel(kFr, 0)[1], 20);

	cru().streamOff();
	ivc().streamOff();
	EXPECT_EQ(truth("processed"), (Words{ "false", "true" }));
	EXPECT_EQ(truth("digital_gain").at(1), "2");
}

TEST_F(ThroughMemory, TheIvcDoesNotWaitForTheIsp)
{
	startIvc();
	ASSERT_EQ(ivc().queueImported(0, *Memory::allocate(2048 * 720)), 0);
	startMetadata();
	ASSERT_EQ(node(kFr).start(1), 0);
	step();

	EXPECT_EQ(ivc().dequeueAll().size(), 1U);
	EXPECT_TRUE(node(kFr).dequeueAll().empty());
}

} /* namespace */

} /* namespace acamera::sim */
