/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * libcamera's Android HAL on the virtual camera
 */

#include <fstream>
#include <numeric>

#include "imageio/colorchecker.h"
#include "system/simulated.h"
#include "world/sensor_model.h"

#include "client.h"
#include "pictures.h"

/* The empty variable leaves the choice of handler to configuration.yaml. */
#define SIMULATE_ANDROID(...)                                                                                          \
	SIMULATE(__VA_ARGS__ __VA_OPT__(, ).environment = { { "LIBCAMERA_PIPELINES_MATCH_LIST", "" } })

namespace acamera::android {

namespace {

using rig::Area;
using rig::Colour;
using rig::Truth;
using testing::Contains;
using testing::DoubleNear;
using testing::ElementsAre;

constexpr int kPreview = HAL_PIXEL_FORMAT_IMPLEMENTATION_DEFINED;
constexpr int kYuv = HAL_PIXEL_FORMAT_YCbCr_420_888;
constexpr int kJpeg = HAL_PIXEL_FORMAT_BLOB;
constexpr int kRaw = HAL_PIXEL_FORMAT_RAW16;

/* Enough for exposure, white balance and focus. */
constexpr unsigned int kSettlingFrames = 30;

/* CIE 1976, against the published chart, from which the tone curve moves each patch a little. */
constexpr double kPatchTolerance = 5;

using Sizes = std::vector<std::pair<unsigned int, unsigned int>>;

Sizes listedSizes(const Metadata &characteristics, int format)
{
	const std::vector<double> &list = characteristics.at(ANDROID_SCALER_AVAILABLE_STREAM_CONFIGURATIONS);

	Sizes sizes;
	for (std::size_t i = 0; i < list.size(); i += 4) {
		if (list[i] == format)
			sizes.emplace_back(list[i + 1], list[i + 2]);
	}

	return sizes;
}

std::vector<std::string> missingKeys(const std::vector<double> &promised, const Metadata &metadata)
{
	std::vector<std::string> names;
	for (const double tag : promised) {
		if (!metadata.contains(tag))
			names.push_back(Hal::tagName(tag));
	}

	return names;
}

std::string testName()
{
	const testing::TestInfo &test = *testing::UnitTest::GetInstance()->current_test_info();
	std::string name = test.name();
	std::replace(name.begin(), name.end(), '/', '-');

	return name;
}

/* What a stream must show of the sensor: the middle of the crop region, in its own shape. */
Area expectedView(const Capture &capture, base::Size size)
{
	const std::vector<double> array = Hal::instance().characteristics().at(ANDROID_SENSOR_INFO_ACTIVE_ARRAY_SIZE);
	const std::vector<double> &crop = capture.metadata.at(ANDROID_SCALER_CROP_REGION);

	const double scale = std::min(crop[2] / size.width, crop[3] / size.height);
	const double width = scale * size.width;
	const double height = scale * size.height;

	return { (crop[0] + (crop[2] - width) / 2) / array[2], (crop[1] + (crop[3] - height) / 2) / array[3],
		 width / array[2], height / array[3] };
}

/* The largest colour difference among the chart's patches that lie within a view. */
double worstPatch(const imageio::Photograph &photograph, const Area &view,
		  const std::function<Colour(unsigned int)> &expected)
{
	std::vector<double> differences;

	for (unsigned int patch = 0; patch < imageio::kChartPatches; patch++) {
		const Area onSensor = rig::chartPatch(patch);
		const Area area{ (onSensor.x - view.x) / view.width, (onSensor.y - view.y) / view.height,
				 onSensor.width / view.width, onSensor.height / view.height };

		if (area.x >= 0 && area.y >= 0 && area.x + area.width <= 1 && area.y + area.height <= 1)
			differences.push_back(meanColour(photograph, area).deltaE(expected(patch)));
	}

	if (differences.size() < 4)
		throw std::runtime_error("The view shows too little of the chart");

	return *std::max_element(differences.begin(), differences.end());
}

Colour published(unsigned int patch)
{
	const auto [r, g, b] = imageio::chartColour(patch);
	return { r, g, b };
}

/* The stream has its size, and shows the chart where the result's crop region says. */
void expectChart(const Capture &capture, const std::vector<Stream> &streams, unsigned int index,
		 const std::string &label = {})
{
	const Stream &stream = streams.at(index);
	const std::string name =
		testName() + label + "-" + std::to_string(stream.width) + "x" + std::to_string(stream.height);
	const imageio::Photograph photograph = develop(*capture.buffers.at(index), name);

	ASSERT_EQ(photograph.size, (base::Size{ stream.width, stream.height })) << name;
	EXPECT_LT(worstPatch(photograph, expectedView(capture, photograph.size), published), kPatchTolerance)
		<< name << " in format " << stream.format;
}

/* Preview on the first stream until the picture has settled, and then capture all the streams at once. */
void expectAllShowTheChart(Device &device, const std::vector<Stream> &streams, unsigned int previews = kSettlingFrames)
{
	ASSERT_EQ(device.configure(streams), 0);
	device.repeat(previews, { 0 });

	std::vector<unsigned int> all(streams.size());
	std::iota(all.begin(), all.end(), 0);

	const Capture capture = device.capture(all);
	for (const unsigned int index : all)
		expectChart(capture, streams, index);
}

Truth::Frame truthOf(const Capture &capture)
{
	const Truth truth = Truth::load();
	const Truth::Frame *frame = truth.at(capture.shutterNs.value());
	if (!frame)
		throw std::runtime_error("No frame started at the shutter's time");

	return *frame;
}

std::string parameterName(const testing::TestParamInfo<std::string> &info)
{
	std::string name = info.param;
	std::replace_if(
		name.begin(), name.end(), [](unsigned char letter) { return !std::isalnum(letter); }, '_');

	return name;
}

using Sensors = testing::TestWithParam<std::string>;

TEST_P(Sensors, AreListedAsTheyAre)
{
	SIMULATE_ANDROID(.sensor = GetParam());

	const sim::SensorModel &sensor = *sim::findSensorModel(GetParam());
	const base::Rectangle &active = sensor.activeArea;
	Hal &hal = Hal::instance();

	ASSERT_EQ(hal.module().get_number_of_cameras(), 1);
	EXPECT_THAT(hal.externalCameras(), ElementsAre()) << "the pattern generator is no camera for applications";
	EXPECT_EQ(hal.info().facing, CAMERA_FACING_BACK);
	EXPECT_EQ(hal.info().orientation, 0);

	const Metadata found = hal.characteristics();
	ASSERT_FALSE(found.empty());

	/* The pitch comes from libcamera's list of sensors. */
	const std::vector<std::string> missing =
		missingKeys(found.at(ANDROID_REQUEST_AVAILABLE_CHARACTERISTICS_KEYS), found);
	if (sensor.name.starts_with("imx")) {
		const double pitchMm = sensor.pixel.pitchMicrons / 1000;

		EXPECT_THAT(missing, ElementsAre());
		EXPECT_THAT(found.at(ANDROID_SENSOR_INFO_PHYSICAL_SIZE),
			    ElementsAre(DoubleNear(pitchMm * sensor.pixelArray.width, 1e-3),
					DoubleNear(pitchMm * sensor.pixelArray.height, 1e-3)));
	} else {
		EXPECT_THAT(missing, testing::IsSubsetOf({ "android.sensor.info.physicalSize" }));
	}

	EXPECT_THAT(found.at(ANDROID_INFO_SUPPORTED_HARDWARE_LEVEL),
		    ElementsAre(ANDROID_INFO_SUPPORTED_HARDWARE_LEVEL_LIMITED));
	EXPECT_THAT(found.at(ANDROID_SENSOR_INFO_PIXEL_ARRAY_SIZE),
		    ElementsAre(sensor.pixelArray.width, sensor.pixelArray.height));
	EXPECT_THAT(found.at(ANDROID_SENSOR_INFO_ACTIVE_ARRAY_SIZE),
		    ElementsAre(active.x, active.y, active.width, active.height));
	EXPECT_THAT(found.at(ANDROID_CONTROL_AE_AVAILABLE_TARGET_FPS_RANGES), ElementsAre(testing::Ge(1), 30, 30, 30));

	/* Both number the orders alike. */
	EXPECT_THAT(found.at(ANDROID_SENSOR_INFO_COLOR_FILTER_ARRANGEMENT),
		    ElementsAre(static_cast<int>(sensor.order)));

	/* The range is that of the mode which the HAL tried last, in whole microseconds. */
	std::vector<double> shortestNs;
	shortestNs.reserve(sensor.modes.size());
	for (const sim::SensorMode &mode : sensor.modes)
		shortestNs.push_back(1e9 * sensor.minExposureLines * mode.lineTime(mode.hblankPixels.initial).count());

	const std::vector<double> &exposureNs = found.at(ANDROID_SENSOR_INFO_EXPOSURE_TIME_RANGE);
	EXPECT_THAT(shortestNs, Contains(DoubleNear(exposureNs.at(0), 1000)));
	EXPECT_GT(exposureNs.at(1), 1e8);
	EXPECT_LE(exposureNs.at(1), found.at(ANDROID_SENSOR_INFO_MAX_FRAME_DURATION).at(0));

	EXPECT_THAT(listedSizes(found, kJpeg), Contains(std::pair{ active.width, active.height }));
	for (const int format : { kPreview, kYuv, kJpeg }) {
		const Sizes sizes = listedSizes(found, format);

		EXPECT_THAT(sizes, testing::IsSupersetOf(Sizes{ { 640, 480 }, { 1280, 720 } }));
		EXPECT_EQ(std::count(sizes.begin(), sizes.end(), Sizes::value_type{ 1920, 1080 }),
			  active.width >= 1920);
	}
}

INSTANTIATE_TEST_SUITE_P(, Sensors, testing::Values("ideal", "imx415", "imx219", "os04a10"), parameterName);

TEST(Listing, LeavesOutASensorThatTheHalsFileLacks)
{
	SIMULATE_ANDROID(.options = { "--sensor", "imx219" });

	ASSERT_EQ(Hal::instance().module().get_number_of_cameras(), 1);
	EXPECT_THAT(Hal::instance().characteristics().at(ANDROID_SENSOR_INFO_PIXEL_ARRAY_SIZE), ElementsAre(1280, 720));
}

TEST(PreviewAndJpeg, ComeTogetherAtOneSizeOrAtTwo)
{
	SIMULATE_ANDROID();

	Device device;
	expectAllShowTheChart(device, { { kPreview, 1280, 720 }, { kJpeg, 1280, 720 } });
	expectAllShowTheChart(device, { { kPreview, 640, 480 }, { kJpeg, 1280, 720 } }, 1);
}

TEST(PreviewAndJpeg, EachCanBeCapturedAlone)
{
	SIMULATE_ANDROID();

	Device device;
	for (const std::vector<Stream> &streams :
	     { std::vector<Stream>{ { kPreview, 640, 480 }, { kJpeg, 640, 480 } },
	       std::vector<Stream>{ { kPreview, 1280, 720 }, { kJpeg, 640, 480 } } }) {
		ASSERT_EQ(device.configure(streams), 0);
		expectChart(device.repeat(kSettlingFrames, { 0 }).back(), streams, 0);
		expectChart(device.repeat(3, { 1 }).back(), streams, 1);
	}
}

TEST(PreviewAndJpeg, JoinVideoOfTheSameSizeButNotOfAThird)
{
	SIMULATE_ANDROID(.sensor = "imx415");

	Device device;
	EXPECT_EQ(device.configure({ { kPreview, 640, 480 }, { kYuv, 1280, 720 }, { kJpeg, 1920, 1080 } }), -EINVAL);
	expectAllShowTheChart(device, { { kPreview, 640, 480 }, { kYuv, 1280, 720 }, { kJpeg, 1280, 720 } });
}

using Drivers = testing::TestWithParam<std::string>;

TEST_P(Drivers, GiveTheColoursOfAnRgbStream)
{
	SIMULATE_ANDROID(.options = { "--driver", GetParam() });

	/* The stock driver has one YUV matrix, and it is not the one that Android assumes. */
	const double tolerance = GetParam() == "extended" ? 1.5 : 13;

	Hal::load();
	const rig::View rgb = test::stream({ .frames = kSettlingFrames, .views = true }).back().views[0];

	Device device;
	ASSERT_EQ(device.configure({ { kPreview, 640, 480 }, { kJpeg, 1280, 720 } }), 0);
	device.repeat(kSettlingFrames, { 0 });

	const Capture capture = device.capture({ 0, 1 });
	for (const auto &[index, buffer] : capture.buffers) {
		const imageio::Photograph photograph = develop(*buffer, testName());
		const double worst = worstPatch(photograph, expectedView(capture, photograph.size),
						[&](unsigned int patch) { return rgb.mean(rig::chartPatch(patch)); });

		std::ofstream("colours.txt", std::ios::app)
			<< GetParam() << (index ? " JPEG: " : " preview: ") << worst << '\n';
		EXPECT_LT(worst, tolerance) << "stream " << index;
	}
}

INSTANTIATE_TEST_SUITE_P(, Drivers, testing::Values("extended", "linux-7.3"), parameterName);

/* The ISP pads rows to 16 bytes and the HAL does not, which shows at this sensor's 966, 1932 and 3864. */
TEST(Sizes, EachThatIsListedWorksThroughMemory)
{
	SIMULATE_ANDROID(.sensor = "imx415", .options = { "--topology", "memory" });

	const Sizes sizes = listedSizes(Hal::instance().characteristics(), kJpeg);
	ASSERT_THAT(sizes, testing::IsSupersetOf(Sizes{ { 966, 548 }, { 1932, 1096 }, { 3864, 2192 } }));

	Device device;
	expectAllShowTheChart(device, { { kYuv, 966, 548 }, { kJpeg, 966, 548 } });

	for (const auto &[width, height] : sizes)
		expectAllShowTheChart(device, { { kPreview, 640, 480 }, { kJpeg, width, height } }, 1);
}

TEST(Raw, ComesBesideAPreviewInTheListedBayerOrder)
{
	SIMULATE_ANDROID();

	const Metadata found = Hal::instance().characteristics();
	ASSERT_THAT(found.at(ANDROID_REQUEST_AVAILABLE_CAPABILITIES),
		    Contains(ANDROID_REQUEST_AVAILABLE_CAPABILITIES_RAW));
	ASSERT_THAT(listedSizes(found, kRaw), ElementsAre(std::pair{ 1280U, 720U }));
	ASSERT_THAT(found.at(ANDROID_SENSOR_INFO_COLOR_FILTER_ARRANGEMENT),
		    ElementsAre(ANDROID_SENSOR_INFO_COLOR_FILTER_ARRANGEMENT_RGGB));

	const std::vector<Stream> streams{ { kPreview, 640, 480 }, { kRaw, 1280, 720 } };
	Device device;
	ASSERT_EQ(device.configure(streams), 0);
	device.repeat(kSettlingFrames, { 0 });

	const Capture capture = device.capture({ 0, 1 });
	expectChart(capture, streams, 0);

	const double black = sim::findSensorModel("ideal")->pixel.blackLevel;
	const std::span<const uint8_t> bytes = capture.buffers.at(1)->bytes();

	for (unsigned int patch = 0; patch < imageio::kChartPatches; patch++) {
		const Area area = rig::chartPatch(patch);
		const auto sample = [&](unsigned int right, unsigned int down) {
			const std::size_t at = 2 * ((2 * std::lround(area.y * 360) + down) * 1280 +
						    2 * std::lround(area.x * 640) + right);
			return (bytes[at] + 256 * bytes[at + 1]) / 65536.0 - black;
		};

		EXPECT_LT((Colour{ sample(0, 0), sample(1, 0), sample(1, 1) }.degreesFrom(published(patch))), 2)
			<< "patch " << patch;
	}
}

TEST(Results, TellWhatActedOnEachFrame)
{
	SIMULATE_ANDROID(.scene = "{chart: colorchecker, events: [{frame: 12, lux: 2}]}");

	Device device;
	ASSERT_EQ(device.configure({ { kPreview, 640, 480 }, { kJpeg, 1280, 720 } }), 0);

	const std::vector<Capture> captures = device.repeat(40, { 0 });
	const Capture still =
		device.capture({ 0, 1 }, { { ANDROID_JPEG_QUALITY, { 80 } }, { ANDROID_JPEG_ORIENTATION, { 90 } } });

	std::vector<double> frames;
	for (const Capture &capture : captures) {
		const Truth::Frame truth = truthOf(capture);

		ASSERT_EQ(capture.metadata.at(ANDROID_SENSOR_TIMESTAMP).at(0), static_cast<double>(*capture.shutterNs));
		ASSERT_NEAR(capture.metadata.at(ANDROID_SENSOR_EXPOSURE_TIME).at(0) / 1000, truth["exposure_us"], 0.6);
		ASSERT_NEAR(capture.metadata.at(ANDROID_SENSOR_FRAME_DURATION).at(0) / 1000, truth["frame_duration_us"],
			    0.6);
		frames.push_back(truth["frame"]);
	}

	EXPECT_GT(truthOf(captures.back())["exposure_us"], 2 * truthOf(captures[8])["exposure_us"]);
	EXPECT_EQ(frames.back() - frames[10], 29) << "max_buffers requests in flight must miss no frame";

	const imageio::Photograph photograph = develop(*still.buffers.at(1), testName());
	EXPECT_EQ(photograph.size, (base::Size{ 720, 1280 }));
	EXPECT_NEAR(photograph.exif.exposureSeconds.value_or(0) * 1e6, truthOf(still)["exposure_us"], 1);
	EXPECT_THAT(still.metadata.at(ANDROID_JPEG_QUALITY), ElementsAre(80));

	/* The request gave no position, and the handler reports no PipelineDepth. */
	EXPECT_THAT(missingKeys(Hal::instance().characteristics().at(ANDROID_REQUEST_AVAILABLE_RESULT_KEYS),
				still.metadata),
		    testing::Each(
			    testing::AnyOf(testing::StartsWith("android.jpeg.gps"), "android.request.pipelineDepth")));
}

TEST(Crop, ActsOnItsOwnFrameInBothStreams)
{
	SIMULATE_ANDROID(.sensor = "imx415");

	const std::vector<Stream> streams{ { kPreview, 640, 480 }, { kJpeg, 1280, 720 } };
	Device device;
	ASSERT_EQ(device.configure(streams), 0);
	device.repeat(kSettlingFrames, { 0 });

	const std::map<std::string, std::vector<double>> regions{ { "-first", { 0, 0, 2560, 1440 } },
								  { "-second", { 1304, 752, 2560, 1440 } },
								  { "-third", { 12, 16, 3840, 2160 } } };
	for (const auto &[label, region] : regions)
		device.submit({ 0, 1 }, { { ANDROID_SCALER_CROP_REGION, region } });

	for (const auto &[label, region] : regions) {
		const Capture capture = device.takeOldest();

		ASSERT_EQ(capture.metadata.at(ANDROID_SCALER_CROP_REGION), region);
		expectChart(capture, streams, 0, label);
		expectChart(capture, streams, 1, label);
	}
}

TEST(Crop, OfAnotherShapeLeavesPixelsSquare)
{
	SIMULATE_ANDROID();

	const std::vector<Stream> streams{ { kPreview, 640, 480 } };
	Device device;
	ASSERT_EQ(device.configure(streams), 0);

	expectChart(
		device.repeat(kSettlingFrames, { 0 }, { { ANDROID_SCALER_CROP_REGION, { 0, 0, 1280, 720 } } }).back(),
		streams, 0);
}

TEST(Orientation, SaysHowToTurnThePictureUpright)
{
	SIMULATE_ANDROID(.options = { "--rotation", "180" });

	ASSERT_EQ(Hal::instance().info().orientation, 180);

	const std::vector<Stream> streams{ { kPreview, 640, 480 }, { kJpeg, 1280, 720 } };
	Device device;
	ASSERT_EQ(device.configure(streams), 0);
	device.repeat(kSettlingFrames, { 0 });

	expectChart(device.capture({ 1 }, { { ANDROID_JPEG_ORIENTATION, { 180 } } }), streams, 1);
}

TEST(Focus, FollowsTheSubjectThoughTheHalSendsNoControls)
{
	SIMULATE_ANDROID(.scene = "{chart: colorchecker, distance: 0.2, events: [{frame: 45, distance: infinity}]}");

	Device device;
	ASSERT_EQ(device.configure({ { kPreview, 640, 480 } }), 0);

	const std::vector<Capture> captures = device.repeat(85, { 0 });

	EXPECT_LT(truthOf(captures.front())["lens_dioptres"], 3);
	EXPECT_NEAR(truthOf(captures[40])["lens_dioptres"], 5, 0.25);
	EXPECT_NEAR(truthOf(captures.back())["lens_dioptres"], 0, 0.25);
}

TEST(Flush, ReturnsEveryRequestAndCaptureGoesOn)
{
	SIMULATE_ANDROID();

	const std::vector<Stream> streams{ { kPreview, 640, 480 }, { kJpeg, 1280, 720 } };
	Device device;
	ASSERT_EQ(device.configure(streams), 0);
	device.repeat(kSettlingFrames, { 0 });

	for (unsigned int i = 0; i < device.maxBuffers(); i++)
		device.submit({ 0 });

	ASSERT_EQ(device.flush(), 0U);

	unsigned int cancelled = 0;
	for (unsigned int i = 0; i < device.maxBuffers(); i++) {
		const Capture capture = device.takeOldest();

		if (capture.errors.empty()) {
			expectChart(capture, streams, 0);
		} else {
			EXPECT_THAT(capture.errors, ElementsAre(CAMERA3_MSG_ERROR_REQUEST));
			EXPECT_TRUE(capture.buffers.empty());
			cancelled++;
		}
	}
	EXPECT_GT(cancelled, 0U);

	const Capture next = device.capture({ 0, 1 });
	expectChart(next, streams, 0);
	expectChart(next, streams, 1);
}

TEST(Reopening, WorksAfterACloseInMidStreamAndLeaksNothing)
{
	SIMULATE_ANDROID();

	const auto session = [](unsigned int previews) {
		Device device;
		EXPECT_THAT([] { Device second; },
			    testing::ThrowsMessage<std::runtime_error>(testing::StartsWith("open failed")));

		expectAllShowTheChart(device, { { kPreview, 640, 480 }, { kJpeg, 1280, 720 } }, previews);
		for (unsigned int i = 0; i < device.maxBuffers(); i++)
			device.submit({ 0 });
	};
	const auto descriptors = [] { return std::distance(std::filesystem::directory_iterator("/proc/self/fd"), {}); };

	session(kSettlingFrames);
	const auto before = descriptors();

	session(8);
	session(8);
	EXPECT_EQ(descriptors(), before);
}

} /* namespace */

} /* namespace acamera::android */
