/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Two-plane formats, in the allocator's memory and in the application's
 */

#include <future>
#include <sys/mman.h>
#include <unistd.h>

#include "simulated.h"

namespace acamera::test {

namespace {

const Colour kRed{ 0.43, 0.037, 0.045 };
constexpr unsigned int kRedPatch = 14;

void setFixedSettings(ControlList &controls)
{
	setManualExposure(controls, 10000, 1);
	controls.set(controls::AwbEnable, false);
	controls.set(controls::ColourGains, { 1.0F, 1.0F });
}

std::vector<FrameBuffer::Plane> allocatedPlanes(Client &client)
{
	std::vector<FrameBuffer::Plane> planes;
	const Script script{
		.frames = 12,
		.atStart = setFixedSettings,
		.eachShot =
			[&](const Shot &, const Request &request) {
				const Span<const FrameBuffer::Plane> used = request.buffers().begin()->second->planes();
				planes.assign(used.begin(), used.end());
			},
		.views = true,
	};

	for (const Shot &shot : client.run(script))
		EXPECT_LT(shot.views.at(0).mean(chartPatch(kRedPatch)).deltaE(kRed), 5) << shot.request;

	return planes;
}

std::unique_ptr<FrameBuffer> ownBuffer(const StreamConfiguration &stream, unsigned int chromaOffset, off_t fileSize)
{
	const SharedFD fd(memfd_create("frame", MFD_CLOEXEC));
	EXPECT_EQ(ftruncate(fd.get(), fileSize), 0);

	const unsigned int luma = stream.stride * stream.size.height;
	const std::array<FrameBuffer::Plane, 2> planes{ { { fd, 0, luma }, { fd, chromaOffset, luma / 2 } } };

	return std::make_unique<FrameBuffer>(planes);
}

FrameMetadata::Status captureInto(Client &client, FrameBuffer &buffer)
{
	Camera &camera = client.camera();
	ControlList controls(controls::controls);
	setFixedSettings(controls);

	const std::unique_ptr<Request> request = camera.createRequest();
	EXPECT_EQ(request->addBuffer(client.config().at(0).stream(), &buffer), 0);

	std::promise<void> done;
	camera.requestCompleted.disconnect();
	camera.requestCompleted.connect(&done, [&](Request *) { done.set_value(); });

	EXPECT_EQ(camera.start(&controls), 0);
	EXPECT_EQ(camera.queueRequest(request.get()), 0);
	EXPECT_EQ(done.get_future().wait_for(std::chrono::minutes(2)), std::future_status::ready);

	camera.stop();
	camera.requestCompleted.disconnect(&done);

	return buffer.metadata().status;
}

TEST(Planes, AreAllocatedInOneBlockWithNoGap)
{
	SIMULATE();

	Client client;
	for (const Size size : { Size(640, 480), Size(1002, 566), Size(1280, 720) }) {
		client.configure(formats::NV12, size);
		const std::vector<FrameBuffer::Plane> planes = allocatedPlanes(client);

		ASSERT_EQ(planes.size(), 2U);
		EXPECT_EQ(planes[0].fd, planes[1].fd);
		EXPECT_EQ(planes[1].offset, size.width * size.height);
		EXPECT_EQ(planes[1].offset + planes[1].length, client.config().at(0).frameSize);
	}
}

TEST(Planes, AreAllocatedApartOnRequest)
{
	SIMULATE();
	setenv("ACAMERA_SEPARATE_PLANES", "1", 1);

	Client client;
	client.configure(formats::NV21, { 1002, 564 });
	EXPECT_EQ(client.config().at(0).stride, 1008U);

	const std::vector<FrameBuffer::Plane> planes = allocatedPlanes(client);

	ASSERT_EQ(planes.size(), 2U);
	EXPECT_NE(planes[0].fd, planes[1].fd);
	EXPECT_EQ(planes[1].offset, 0U);
}

TEST(Planes, MayLieAnywhereInTheApplicationsOwnBlock)
{
	SIMULATE();

	Client client;
	client.configure(formats::NV12);
	const StreamConfiguration &stream = client.config().at(0);

	for (const unsigned int gap : { 0, 1234 }) {
		const auto buffer = ownBuffer(stream, stream.stride * stream.size.height + gap, stream.frameSize + gap);

		EXPECT_NE(captureInto(client, *buffer), FrameMetadata::FrameError);
		EXPECT_LT(View(*buffer, stream).mean(chartPatch(kRedPatch)).deltaE(kRed), 5);
	}
}

TEST(Planes, ABlockTooSmallForTheChromaIsRefused)
{
	SIMULATE();

	Client client;
	client.configure(formats::NV12);
	const StreamConfiguration &stream = client.config().at(0);
	const auto buffer = ownBuffer(stream, stream.stride * stream.size.height, stream.frameSize - 1);

	const FrameMetadata::Status status = captureInto(client, *buffer);
	EXPECT_TRUE(status == FrameMetadata::FrameError || status == FrameMetadata::FrameCancelled);
}

} /* namespace */

} /* namespace acamera::test */
