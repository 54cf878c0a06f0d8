/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Requests, frames and metadata under the driver's quirks
 */

#include <random>
#include <thread>

#include "simulated.h"

namespace acamera::test {

namespace {

struct Quirk {
	std::string name;
	Simulation simulation;
	unsigned int queueDepth = 0;
	bool losesFrames = false;
};

std::ostream &operator<<(std::ostream &out, const Quirk &quirk)
{
	return out << quirk.name;
}

std::vector<Quirk> quirks()
{
	std::vector<Quirk> all;

	for (const std::string graph : { "inline", "memory" }) {
		const auto with = [&](std::vector<std::string> options) {
			options.insert(options.end(), { "--topology", graph });
			return Simulation{ .options = options };
		};

		all.insert(all.end(), {
					      { graph, with({}) },
					      { graph + "DeepQueue", with({}), 32 },
					      { graph + "QueueOfOne", with({}), 1 },
					      { graph + "SequenceCountsBuffers", with({ "--sequence", "buffers" }), 8 },
					      { graph + "Linux619", with({ "--driver", "linux-6.19" }) },
					      { graph + "LostFrames", with({ "--drop", "5,11,12,13,20" }), 0, true },
					      { graph + "LostFramesOnLinux73",
						with({ "--drop", "5,11,12,13,20", "--driver", "linux-7.3" }), 0, true },
					      { graph + "Delays11", withDelays(graph, 1, 1) },
					      { graph + "Delays31", withDelays(graph, 3, 1) },
					      { graph + "Delays13", withDelays(graph, 1, 3) },
				      });
	}

	return all;
}

int32_t timeFor(unsigned int request)
{
	return 2000 + 700 * (request * 5 % 7);
}

float gainFor(unsigned int request)
{
	return 1.0F + 0.25F * (request * 3 % 5);
}

void setOwnValues(unsigned int request, ControlList &controls)
{
	setManualExposure(controls, timeFor(request), gainFor(request));
	controls.set(controls::AwbEnable, false);
	controls.set(controls::ColourGains, { gainFor(request + 1), 1.0F });
}

/* The pixels must be of the same frame as the metadata. */
void expectPixelsMatchMetadata(const Shot &shot)
{
	constexpr double kOutputStep = 1.0 / 255;

	const Colour grey = shot.views[0].mean(chartPatch(kMidGreyPatch));
	const double green = 0.192 * shot.exposureUs() / 10000;
	const double red = green * shot[controls::ColourGains][0];

	EXPECT_NEAR(grey.g, green, 0.02 * green + kOutputStep) << shot.request;
	EXPECT_NEAR(grey.r, red, 0.02 * red + kOutputStep) << shot.request;
}

using Quirks = testing::TestWithParam<Quirk>;

TEST_P(Quirks, EachRequestGetsTheFrameThatHasItsControls)
{
	SIMULATE(GetParam().simulation);

	Client client;
	client.configure(formats::XRGB8888, { 854, 480 }, GetParam().queueDepth);

	const std::vector<Shot> shots = client.run(
		{ .frames = GetParam().queueDepth == 1 ? 8U : 40U, .eachRequest = setOwnValues, .views = true });
	expectTrueMetadata(shots);

	for (const Shot &shot : shots) {
		EXPECT_EQ(shot.request, &shot - shots.data());
		EXPECT_EQ(shot.status, FrameMetadata::FrameSuccess);
		expectPixelsMatchMetadata(shot);

		if (!GetParam().losesFrames) {
			EXPECT_NEAR(shot[controls::ExposureTime], timeFor(shot.request), 6) << shot.request;
			EXPECT_NEAR(shot[controls::AnalogueGain], gainFor(shot.request), 0.002) << shot.request;
			EXPECT_NEAR(shot[controls::ColourGains][0], gainFor(shot.request + 1), 0.004) << shot.request;
		}
	}

	/* A queue that is deep enough loses no frame. */
	if (GetParam().queueDepth != 1 && !GetParam().losesFrames) {
		EXPECT_EQ(shots[39].sequence - shots[9].sequence, 30U);
	}
}

TEST_P(Quirks, AutomaticControlConvergesWithTrueMetadata)
{
	Simulation simulation = GetParam().simulation;
	simulation.scene = "{chart: colorchecker, lux: 90, illuminant: 4000}";
	SIMULATE(simulation);

	Client client;
	client.configure(formats::XRGB8888, { 854, 480 }, GetParam().queueDepth);

	const std::vector<Shot> shots = client.run({ .frames = 20, .views = true });
	expectTrueMetadata(shots);

	EXPECT_NEAR(shots.back().views[0].mean().luminance(), 0.19, 0.03);
	EXPECT_LT(shots.back().views[0].mean(chartPatch(kMidGreyPatch)).degreesFromGrey(), 4);
	EXPECT_EQ(shots.back()[controls::AeState], controls::AeStateConverged);
}

INSTANTIATE_TEST_SUITE_P(Driver, Quirks, testing::ValuesIn(quirks()), testing::PrintToStringParamName());

using Streaming = testing::TestWithParam<std::string>;

TEST_P(Streaming, AStarvedQueueLosesFramesButNotTheirOrder)
{
	SIMULATE(.options = { "--topology", GetParam() });

	Client client;
	const std::vector<Shot> shots =
		client.run({ .frames = 24,
			     .eachRequest =
				     [](unsigned int request, ControlList &controls) {
					     if (request % 10 == 9)
						     std::this_thread::sleep_for(std::chrono::milliseconds(400));
					     setOwnValues(request, controls);
				     },
			     .views = true });

	expectTrueMetadata(shots);
	EXPECT_GT(shots.back().sequence, shots.size() + 4);

	for (const Shot &shot : shots) {
		EXPECT_NEAR(shot[controls::ExposureTime], timeFor(shot.request), 6) << shot.request;
		expectPixelsMatchMetadata(shot);
	}
}

TEST_P(Streaming, RequestsMayLeaveOutEitherStream)
{
	SIMULATE(.options = { "--topology", GetParam() });

	Client client;
	client.configure({ StreamRole::Viewfinder, StreamRole::VideoRecording }, [](CameraConfiguration &config) {
		config.at(1).size = { 854, 480 };
	});

	const auto wants = [](unsigned int request, unsigned int stream) { return request % 3 != stream; };
	const std::vector<Shot> shots =
		client.run({ .frames = 18, .eachRequest = setOwnValues, .wantsStream = wants, .views = true });

	expectTrueMetadata(shots);
	for (const Shot &shot : shots) {
		if (wants(shot.request, 0))
			expectPixelsMatchMetadata(shot);
	}
}

TEST_P(Streaming, StoppingAnywhereReturnsEachRequestOnce)
{
	SIMULATE(.options = { "--topology", GetParam() });

	Client client;
	client.configure(formats::NV12, { 640, 480 }, 8);

	std::mt19937 random(1);
	for (unsigned int cycle = 0; cycle < 40; cycle++) {
		const Script script{ .frames = static_cast<unsigned int>(random() % 5),
				     .extraRequests = static_cast<unsigned int>(random() % 9) };
		const std::vector<Shot> shots = client.run(script);

		for (const Shot &shot : shots) {
			EXPECT_EQ(shot.request, &shot - shots.data());
			EXPECT_TRUE(!shot.cancelled || shot.request >= script.frames);
		}
	}
}

TEST_P(Streaming, ABadFirstFrameIsNeverDelivered)
{
	SIMULATE(.sensor = "imx415", .options = { "--topology", GetParam() });

	Client client;
	const Script::Setter manual = [](ControlList &controls) {
		setManualExposure(controls, 11000, 2);
		controls.set(controls::AwbEnable, false);
		controls.set(controls::ColourGains, { 2.08F, 1.6F });
	};

	const std::vector<Shot> shots = client.run({ .frames = 3, .atStart = manual, .views = true });
	expectTrueMetadata(shots);

	EXPECT_EQ(shots[0].sequence, 1U);
	EXPECT_EQ(shots[0].status, FrameMetadata::FrameSuccess);
	EXPECT_NEAR(shots[0][controls::ExposureTime], 11000, 8);
	EXPECT_NEAR(shots[0].views[0].mean(chartPatch(kMidGreyPatch)).g, 0.19, 0.02);
	EXPECT_LT(shots[0].views[0].mean(chartPatch(kMidGreyPatch)).degreesFromGrey(), 2);
}

INSTANTIATE_TEST_SUITE_P(BothGraphs, Streaming, testing::Values("inline", "memory"));

} /* namespace */

} /* namespace acamera::test */
