/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What Android's HAL needs of the handler, tested without the HAL
 */

#include <libcamera/property_ids.h>

#include "simulated.h"

namespace acamera::test {

namespace {

std::unique_ptr<CameraConfiguration> bareConfiguration(Camera &camera)
{
	StreamConfiguration stream;
	stream.pixelFormat = formats::NV12;
	stream.size = { 640, 480 };

	std::unique_ptr<CameraConfiguration> config = camera.generateConfiguration();
	config->addConfiguration(stream);

	return config;
}

/* What a 4:3 stream shows for each of these. */
std::vector<Rectangle> cropsGiven(const std::vector<Rectangle> &asked)
{
	Client client;
	client.configure(formats::NV12, { 640, 480 });

	const auto eachRequest = [&](unsigned int request, ControlList &controls) {
		controls.set(controls::ScalerCrop, asked.at(request));
	};

	std::vector<Rectangle> given;
	for (const Shot &shot :
	     client.run({ .frames = static_cast<unsigned int>(asked.size()), .eachRequest = eachRequest }))
		given.push_back(shot[controls::ScalerCrop]);

	return given;
}

TEST(BareConfiguration, IsCompletedWithoutCountingAsAdjusted)
{
	SIMULATE();

	Client client;
	const std::unique_ptr<CameraConfiguration> config = bareConfiguration(client.camera());

	ASSERT_EQ(config->validate(), CameraConfiguration::Valid);
	EXPECT_GT(config->at(0).bufferCount, 0U);
	EXPECT_EQ(client.camera().configure(config.get()), 0);

	config->at(0).bufferCount = 1000;
	EXPECT_EQ(config->validate(), CameraConfiguration::Adjusted);
}

TEST(BareConfiguration, IsAsTheSensorIsMountedWhileRolesAreUpright)
{
	SIMULATE(.options = { "--rotation", "180" });

	Client client;
	const std::unique_ptr<CameraConfiguration> config = bareConfiguration(client.camera());

	EXPECT_EQ(config->validate(), CameraConfiguration::Valid);
	EXPECT_EQ(config->orientation, Orientation::Rotate180);
	EXPECT_EQ(client.camera().generateConfiguration({ StreamRole::Viewfinder })->orientation, Orientation::Rotate0);
}

TEST(PatternGenerator, ClaimsNoLocation)
{
	SIMULATE();

	Client client(1);

	ASSERT_THAT(client.camera().id(), testing::EndsWith("/tpg"));
	EXPECT_FALSE(client.camera().properties().get(properties::Location));
}

TEST(SquarePixels, AreNotForcedByDefault)
{
	SIMULATE();

	EXPECT_THAT(cropsGiven({ { 0, 0, 1280, 720 } }), testing::ElementsAre(Rectangle(0, 0, 1280, 720)));
}

TEST(SquarePixels, TrimAnyCropToTheStreamsShape)
{
	SIMULATE(.environment = { { "ACAMERA_SQUARE_PIXELS", "1" } });

	EXPECT_THAT(cropsGiven({ { 0, 0, 1280, 720 }, { 100, 0, 800, 720 }, { 0, 300, 1280, 2 }, { 0, 0, ~0U, ~0U } }),
		    testing::ElementsAre(Rectangle(160, 0, 960, 720), Rectangle(100, 60, 800, 600),
					 Rectangle(320, 61, 640, 480), Rectangle(320, 0, 960, 720)));
}

} /* namespace */

} /* namespace acamera::test */
