/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Formats, buffers, controls and links of the simulated nodes
 */

#include <poll.h>

#include "drivers/formats.h"

#include "rig.h"

namespace acamera::sim {

namespace {

using V4l2 = Rig;

TEST_F(V4l2, CaptureFormatsAreClampedAndTheStrideIsTheDrivers)
{
	v4l2_pix_format_mplane pix = node(kFr).setFormat(V4L2_PIX_FMT_NV12M, { 1000, 100 }).fmt.pix_mp;
	EXPECT_TRUE(sizeOf(pix) == (base::Size{ 1000, 480 }));
	EXPECT_EQ(+pix.num_planes, 2);
	EXPECT_EQ(+pix.plane_fmt[0].bytesperline, 1008U);
	EXPECT_EQ(+pix.plane_fmt[1].sizeimage, 1008U * 240);

	pix = node(kFr).setFormat(V4L2_PIX_FMT_NV12, { 9000, 9000 }).fmt.pix_mp;
	EXPECT_EQ(+pix.pixelformat, V4L2_PIX_FMT_XBGR32);
	EXPECT_TRUE(sizeOf(pix) == (base::Size{ 8192, 8192 }));
}

TEST_F(V4l2, WithOurPatchesTheStrideIsTheClients)
{
	setup_.isp.level = c55::DriverLevel::Extended;

	const v4l2_pix_format_mplane pix = node(kFr).setFormat(V4L2_PIX_FMT_NV12M).fmt.pix_mp;
	EXPECT_EQ(+pix.plane_fmt[0].bytesperline, 8192U);
	EXPECT_EQ(+pix.plane_fmt[1].sizeimage, 8192U * 360);
}

TEST_F(V4l2, WithoutTheStreamsApiTheRawRouteIsOutOfReach)
{
	setup_.streamsApi = false;
	EXPECT_EQ(node(kFrResizer).route(2), -ENOTTY);

	v4l2_subdev_format bypass{ V4L2_SUBDEV_FORMAT_ACTIVE, 2, {}, 0, {} };
	EXPECT_EQ(node(kFrResizer).ioctl(VIDIOC_SUBDEV_S_FMT, &bypass), -EINVAL);
}

TEST_F(V4l2, APriorityHoldsForEveryNodeOfTheDevice)
{
	{
		Client recorder = open(kFr);
		uint32_t priority = V4L2_PRIORITY_RECORD;
		ASSERT_EQ(recorder.ioctl(VIDIOC_S_PRIORITY, &priority), 0);
		EXPECT_EQ(node(kStats).allocate(2), -EBUSY);
	}

	EXPECT_EQ(node(kStats).allocate(2), 0);
}

TEST_F(V4l2, AQueueBelongsToOneFileUntilItCloses)
{
	{
		Client owner = open(kFr);
		ASSERT_EQ(owner.allocate(2), 0);
		EXPECT_EQ(node(kFr).allocate(2), -EBUSY);
		EXPECT_EQ(node(kFr).queue(0), -EBUSY);

		v4l2_format format{};
		format.type = V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE;
		EXPECT_EQ(owner.ioctl(VIDIOC_S_FMT, &format), -EBUSY);
		EXPECT_EQ(owner.queue(0), 0);
		EXPECT_EQ(owner.queue(0), -EINVAL);
		EXPECT_EQ(owner.queue(2), -EINVAL);
	}

	EXPECT_EQ(node(kFr).allocate(2), 0);
}

TEST_F(V4l2, ADmabufMustHoldTheFrame)
{
	const uint32_t size = node(kFr).setFormat(V4L2_PIX_FMT_BGR24).fmt.pix_mp.plane_fmt[0].sizeimage;
	ASSERT_EQ(node(kFr).allocate(2, V4L2_MEMORY_DMABUF), 0);

	EXPECT_EQ(node(kFr).queueImported(0, *Memory::allocate(size / 2)), -EINVAL);
	EXPECT_EQ(node(kFr).queueImported(0, *Memory::allocate(size)), 0);
}

TEST_F(V4l2, PollIsAnErrorUntilABufferIsQueuedOnARunningStream)
{
	setup_.isp.downscalePipe = false;
	configureInline();
	startMetadata();
	Client &fr = node(kFr);

	ASSERT_EQ(fr.allocate(2), 0);
	EXPECT_EQ(fr.poll(POLLIN), POLLERR);
	EXPECT_EQ(fr.poll(POLLPRI), 0);
	ASSERT_EQ(fr.streamOn(), 0);
	EXPECT_EQ(fr.poll(POLLIN), POLLERR);

	ASSERT_EQ(fr.queue(0), 0);
	EXPECT_EQ(fr.poll(POLLIN), 0);
	EXPECT_EQ(node(kParams).poll(POLLOUT), POLLOUT);
	runFrames(1);
	EXPECT_EQ(fr.poll(POLLIN), POLLIN);
	EXPECT_EQ(fr.dequeueAll().size(), 1U);
	EXPECT_EQ(fr.poll(POLLIN), 0);
}

TEST_F(V4l2, LinksAreCheckedAtStreamOnAndLockedAfterIt)
{
	configureInline();
	node(kFr).setFormat(V4L2_PIX_FMT_YUYV);
	EXPECT_EQ(node(kFr).start(2), -EPIPE);

	node(kFrResizer).setPad(1, MEDIA_BUS_FMT_YUV10_1X30);
	node(kIsp).setPad(0, MEDIA_BUS_FMT_SBGGR20_1X20);
	EXPECT_EQ(node(kFr).streamOn(), -EPIPE);

	node(kIsp).setPad(0, MEDIA_BUS_FMT_SRGGB20_1X20);
	ASSERT_EQ(link("acamera-sim csi2", 1, kIsp, 0, false), 0);
	EXPECT_EQ(node(kFr).streamOn(), -ENOLINK);

	ASSERT_EQ(link("acamera-sim csi2", 1, kIsp, 0, true), 0);
	EXPECT_EQ(node(kFr).streamOn(), 0);
	EXPECT_EQ(link(kDsResizer, 1, kDs, 0, false), -EBUSY);
	EXPECT_EQ(node(kFrResizer).route(2), -EBUSY);

	ASSERT_EQ(node(kFr).streamOff(), 0);
	EXPECT_EQ(link(kDsResizer, 1, kDs, 0, false), 0);
	EXPECT_EQ(link(kIsp, 1, kDsResizer, 0, false), -EINVAL);
}

TEST_F(V4l2, TheScalerShrinksByEightAtMostAndMayBeMissing)
{
	setup_.isp.frScaler = false;
	v4l2_rect rect = wholeRect({ 10, 5000 });

	EXPECT_EQ(node(kFrResizer).select(V4L2_SEL_TGT_COMPOSE, rect), -EINVAL);
	EXPECT_EQ(node(kDsResizer).select(V4L2_SEL_TGT_COMPOSE, rect), 0);
	EXPECT_TRUE(sizeOf(rect) == (base::Size{ 240, 1080 }));
	EXPECT_EQ(node(kIsp).queryControl(0x00981b30).default_value, 0x5ef);
}

TEST_F(V4l2, ParametersAreCheckedAndCopiedWhenPrepared)
{
	setup_.isp.downscalePipe = false;
	configureInline();
	Client &params = node(kParams);
	ASSERT_EQ(params.allocate(2), 0);

	EXPECT_EQ(params.queue(0, 0, VIDIOC_PREPARE_BUF), -EINVAL) << "0 bytes count as all of them";
	EXPECT_EQ(params.queue(0, 8, VIDIOC_PREPARE_BUF), 0);
	EXPECT_EQ(params.queue(0, 8, VIDIOC_PREPARE_BUF), -EINVAL);
	ASSERT_EQ(params.streamOff(), 0);

	c55::IspSettings settings;
	settings.digitalGain = c55::Q5_8(2.0);
	ASSERT_EQ(queueParams(0, settings), 0);
	std::fill_n(params.memory(0)->data(), params.memory(0)->size(), 0);

	ASSERT_EQ(params.streamOn(), 0);
	ASSERT_EQ(node(kStats).start(2), 0);
	ASSERT_EQ(node(kFr).start(2), 0);
	runFrames(1);
	EXPECT_EQ(truth("digital_gain").at(0), "2");
}

TEST_F(V4l2, ExposureIsLimitedByTheBlankingFromBeforeTheCall)
{
	Client &sensor = node(kSensor);
	EXPECT_EQ(sensor.queryControl(V4L2_CID_EXPOSURE).maximum, 2996);

	v4l2_ext_control items[] = { { V4L2_CID_VBLANK, 0, {}, { 5280 } }, { V4L2_CID_EXPOSURE, 0, {}, { 5000 } } };
	v4l2_ext_controls list{};
	list.count = std::size(items);
	list.controls = items;

	ASSERT_EQ(sensor.ioctl(VIDIOC_S_EXT_CTRLS, &list), 0);
	EXPECT_EQ(+items[1].value, 2996);
	EXPECT_EQ(sensor.queryControl(V4L2_CID_EXPOSURE).maximum, 5996);
	EXPECT_EQ(sensor.setControl(V4L2_CID_HBLANK, 0), -EACCES);
	EXPECT_EQ(sensor.setControl(V4L2_CID_BRIGHTNESS, 0), -EINVAL);
}

TEST_F(V4l2, FlipsCanChangeTheBayerOrder)
{
	setup_.sensors[0].model.flipsChangeOrder = true;

	ASSERT_EQ(node(kSensor).setControl(V4L2_CID_HFLIP, 1), 0);
	EXPECT_EQ(node(kSensor).setPad(0, 0).code, uint32_t{ MEDIA_BUS_FMT_SGRBG12_1X12 });
	EXPECT_TRUE(node(kSensor).queryControl(V4L2_CID_VFLIP).flags & V4L2_CTRL_FLAG_MODIFY_LAYOUT);
}

} /* namespace */

} /* namespace acamera::sim */
