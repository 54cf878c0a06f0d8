/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Cameras, formats, streams, modes and orientation
 */

#include <set>

#include <linux/drm_fourcc.h>

#include <libcamera/property_ids.h>

#include "simulated.h"

namespace acamera::test {

namespace {

constexpr unsigned int kRedPatch = 14;

/* Fixed settings at which the chart is right on `ideal`, so that the first frame will do. */
const Script kOneShot{
	.frames = 2,
	.atStart =
		[](ControlList &controls) {
			setManualExposure(controls, 10000, 1);
			controls.set(controls::AwbEnable, false);
			controls.set(controls::ColourGains, { 1.0F, 1.0F });
		},
	.views = true,
};

void expectChart(const View &view)
{
	const Colour grey = view.mean(chartPatch(kMidGreyPatch));
	const Colour red = view.mean(chartPatch(kRedPatch));

	EXPECT_NEAR(grey.luminance(), 0.19, 0.02);
	EXPECT_LT(grey.degreesFromGrey(), 2.5);
	EXPECT_LT(red.deltaE({ 0.43, 0.037, 0.045 }), 5);
}

void setStream(StreamConfiguration &stream, PixelFormat format, Size size)
{
	stream.pixelFormat = format;
	stream.size = size;
}

std::vector<std::string> cameraIds(CameraManager &manager)
{
	std::vector<std::string> ids;
	for (const std::shared_ptr<Camera> &camera : manager.cameras())
		ids.push_back(camera->id());

	return ids;
}

using Formats = testing::TestWithParam<PixelFormat>;

TEST_P(Formats, DecodeByTheirStrideSizeAndColourSpace)
{
	SIMULATE();

	Client client;
	client.configure(GetParam(), { 1002, 564 });

	const StreamConfiguration &stream = client.config().at(0);
	ASSERT_EQ(stream.pixelFormat, GetParam());
	ASSERT_EQ(stream.size, Size(1002, 564));

	Script script = kOneShot;
	script.eachShot = [&](const Shot &, const Request &request) {
		unsigned int bytes = 0;
		for (const FrameMetadata::Plane &plane : request.findBuffer(stream.stream())->metadata().planes())
			bytes += plane.bytesused;
		EXPECT_EQ(bytes, stream.frameSize);
	};

	const View view = client.run(script).back().views[0];
	if (GetParam() == formats::R8)
		EXPECT_NEAR(view.mean(chartPatch(kMidGreyPatch)).luminance(), 0.17, 0.04);
	else
		expectChart(view);
}

INSTANTIATE_TEST_SUITE_P(All, Formats,
			 testing::Values(formats::XRGB8888, formats::RGB888, formats::RGB565,
					 PixelFormat(DRM_FORMAT_ARGB2101010), formats::NV12, formats::NV21,
					 formats::YUYV, formats::UYVY, PixelFormat(DRM_FORMAT_Y210), formats::R8));

using Graphs = testing::TestWithParam<std::string>;

TEST_P(Graphs, BothPipesShowTheSameFrameAtTheirOwnSizes)
{
	SIMULATE(.options = { "--topology", GetParam() });

	Client client;
	client.configure({ StreamRole::Viewfinder, StreamRole::VideoRecording }, [](CameraConfiguration &config) {
		setStream(config.at(0), formats::XRGB8888, { 1280, 720 });
		setStream(config.at(1), formats::NV12, { 854, 480 });
	});

	Script script = kOneShot;
	script.frames = 12;
	script.eachRequest = [](unsigned int request, ControlList &controls) {
		controls.set(controls::ExposureTime, request % 2 ? 10000 : 5000);
	};

	const std::vector<Shot> shots = client.run(script);
	expectTrueMetadata(shots);
	expectChart(shots.back().views[0]);
	expectChart(shots.back().views[1]);

	for (const Shot &shot : shots) {
		for (const View &view : shot.views)
			EXPECT_NEAR(view.mean(chartPatch(kMidGreyPatch)).g, shot.request % 2 ? 0.19 : 0.095, 0.015);
	}
}

TEST_P(Graphs, RawComesBesideAProcessedStream)
{
	SIMULATE(.options = { "--topology", GetParam() });

	Client client;
	client.configure({ StreamRole::Raw, StreamRole::Viewfinder }, [](CameraConfiguration &config) {
		config.at(1).size = { 854, 480 };
	});
	EXPECT_EQ(client.config().at(0).pixelFormat, formats::SRGGB16);
	EXPECT_EQ(client.config().at(0).colorSpace, ColorSpace::Raw);

	const Shot shot = client.run(kOneShot).back();
	EXPECT_NEAR(shot.views[0].mean(chartPatch(kMidGreyPatch)).g, (1 + 0.19 * 15) / 16, 0.01);
	expectChart(shot.views[1]);
}

TEST_P(Graphs, SeveralSensorsEachStreamAndComeBeforeTheTestPattern)
{
	SIMULATE(.options = { "--topology", GetParam(), "--sensor", "imx219" });

	std::set<std::string> models;
	std::vector<std::string> firstIds;

	for (unsigned int index = 0; index < 2; index++) {
		Client client(index);
		models.emplace(client.camera().properties().get(properties::Model).value());
		if (!index)
			firstIds = cameraIds(client.manager());

		EXPECT_EQ(cameraIds(client.manager()), firstIds);
		expectTrueMetadata(client.run({ .frames = 8 }));
	}

	EXPECT_THAT(models, testing::ElementsAre("ideal", "imx219"));
	EXPECT_THAT(firstIds.back(), testing::EndsWith("/tpg"));
	EXPECT_EQ(std::set(firstIds.begin(), firstIds.end()).size(), firstIds.size());
}

INSTANTIATE_TEST_SUITE_P(Both, Graphs, testing::Values("inline", "memory"));

TEST(Configuration, TheTestPatternGeneratorShowsItsBars)
{
	SIMULATE();

	Client client(1);
	const std::vector<Shot> shots = client.run({ .frames = 6, .views = true });

	std::set<int> levels;
	for (unsigned int strip = 0; strip < 16; strip++)
		levels.insert(
			std::lround(20 * shots.back().views[0].mean({ strip / 16.0, 0.4, 1 / 32.0, 0.2 }).luminance()));

	EXPECT_GE(levels.size(), 4U);
	EXPECT_NEAR(shots[5].timestampNs - shots[4].timestampNs, shots[5][controls::FrameDuration] * 1000, 2000);
}

TEST(Configuration, WithNoDownscalePipeThereIsOneStream)
{
	SIMULATE(.options = { "--no-downscale" });

	Client client;
	EXPECT_EQ(client.camera().streams().size(), 1U);
	EXPECT_FALSE(client.camera().generateConfiguration({ StreamRole::Viewfinder, StreamRole::Raw }));

	client.configure(formats::NV12, { 854, 480 });
	expectChart(client.run(kOneShot).back().views[0]);
}

TEST(Configuration, WithNoScalerAtAllTheSizeIsTheSensors)
{
	SIMULATE(.options = { "--no-downscale", "--no-fr-scaler" });

	Client client;
	client.configure(formats::XRGB8888, { 854, 480 });

	EXPECT_EQ(client.config().at(0).size, Size(1280, 720));
	expectChart(client.run(kOneShot).back().views[0]);
}

TEST(Configuration, WithoutGammaTheOutputIsSaidToBeLinear)
{
	SIMULATE(.options = { "--driver", "linux-6.19" });

	Client client;
	client.configure();

	EXPECT_EQ(client.config().at(0).colorSpace->transferFunction, ColorSpace::TransferFunction::Linear);
	EXPECT_FALSE(client.camera().controls().count(&controls::Saturation));
	expectChart(client.run(kOneShot).back().views[0]);
}

TEST(Configuration, TheSensorModeFollowsTheSizeOrSensorConfig)
{
	SIMULATE(.sensor = "imx219");

	Client client;
	const auto view = [&] { return client.camera().properties().get(properties::ScalerCropMaximum)->size(); };
	const auto useMode = [](Size size) {
		return [=](CameraConfiguration &config) {
			config.at(0).size = { 1280, 720 };
			config.sensorConfig.emplace().bitDepth = 10;
			config.sensorConfig->outputSize = size;
		};
	};

	client.configure(formats::NV12, { 1280, 720 });
	EXPECT_EQ(view(), Size(3280, 2464));

	client.configure({ StreamRole::VideoRecording }, useMode({ 1920, 1080 }));
	EXPECT_EQ(view(), Size(1920, 1080));
	expectTrueMetadata(client.run({ .frames = 4 }));

	EXPECT_THROW(client.configure({ StreamRole::VideoRecording }, useMode({ 1234, 1000 })), std::runtime_error);
}

TEST(Configuration, AbsurdRequestsAreAdjustedToOnesThatStream)
{
	SIMULATE();

	Client client;
	for (const Size &size : { Size(0, 0), Size(641, 481), Size(100000, 3) }) {
		client.configure(formats::MJPEG, size);
		EXPECT_EQ(client.config().validate(), CameraConfiguration::Valid);
		EXPECT_EQ(client.run({ .frames = 8 }).back().status, FrameMetadata::FrameSuccess);
	}
}

TEST(Configuration, ScalerCropActsOnItsOwnRequest)
{
	SIMULATE();

	Client client;
	client.configure(formats::XRGB8888, { 640, 480 });

	const std::array<Rectangle, 2> crops{ { { 0, 0, 720, 540 }, { 400, 60, 880, 660 } } };
	Script script = kOneShot;
	script.frames = 12;
	script.eachRequest = [&](unsigned int request, ControlList &controls) {
		controls.set(controls::ScalerCrop, crops[request % 2]);
	};

	for (const Shot &shot : client.run(script)) {
		EXPECT_EQ(shot[controls::ScalerCrop], crops[shot.request % 2]);

		/* The red patch's middle is at (533, 450) on the sensor. */
		const Rectangle &crop = crops[shot.request % 2];
		const Area red{ (503.0 - crop.x) / crop.width, (420.0 - crop.y) / crop.height, 0.07, 0.09 };
		EXPECT_LT(shot.views[0].mean(red).deltaE({ 0.43, 0.037, 0.045 }), 5) << shot.request;
	}
}

using Flips = testing::TestWithParam<std::tuple<std::string, std::string>>;

TEST_P(Flips, KeepTheColoursAndNameTheTrueBayerOrder)
{
	SIMULATE(.sensor = "imx219", .scene = "{chart: colorchecker, lux: 2000}",
		 .options = { "--bayer", std::get<0>(GetParam()), "--flip-order", std::get<1>(GetParam()) });

	Client client;
	std::vector<Colour> upright;

	for (const Orientation orientation : { Orientation::Rotate0, Orientation::Rotate0Mirror,
					       Orientation::Rotate180Mirror, Orientation::Rotate180 }) {
		client.configure({ StreamRole::Viewfinder, StreamRole::Raw }, [&](CameraConfiguration &config) {
			config.orientation = orientation;
			config.at(0).size = { 820, 616 };
			config.at(1).size = { 1640, 1232 };
		});
		ASSERT_EQ(client.config().orientation, orientation);

		Script script = kOneShot;
		script.atStart = [](ControlList &controls) {
			setManualExposure(controls, 8000, 1);
			controls.set(controls::AwbEnable, false);
			controls.set(controls::ColourTemperature, 6500);
		};
		const Shot shot = client.run(script).back();

		for (unsigned int patch = 0; patch < kChartPatches; patch++) {
			Area area = chartPatch(patch);
			if (orientation == Orientation::Rotate0Mirror || orientation == Orientation::Rotate180)
				area.x = 1 - area.x - area.width;
			if (orientation == Orientation::Rotate180Mirror || orientation == Orientation::Rotate180)
				area.y = 1 - area.y - area.height;

			if (orientation == Orientation::Rotate0)
				upright.push_back(shot.views[0].mean(area));
			EXPECT_LT(shot.views[0].mean(area).deltaE(upright[patch]), 1.0) << orientation << " " << patch;

			const Colour raw = shot.views[1].mean(area);
			EXPECT_TRUE(patch != kRedPatch || (raw.r > raw.g && raw.g > raw.b)) << orientation;
		}
	}
}

INSTANTIATE_TEST_SUITE_P(EveryOrder, Flips,
			 testing::Combine(testing::Values("RGGB", "GRBG", "GBRG", "BGGR"),
					  testing::Values("changes", "fixed")));

TEST(Configuration, AnUpsideDownSensorGivesAnUprightPicture)
{
	SIMULATE(.options = { "--rotation", "180" });

	Client client;
	client.configure();

	EXPECT_EQ(client.camera().properties().get(properties::Rotation), 180);
	EXPECT_EQ(client.camera().properties().get(properties::PixelArraySize), Size(1280, 720));
	expectChart(client.run(kOneShot).back().views[0]);
}

} /* namespace */

} /* namespace acamera::test */
