/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Metadata is true of its frame or absent, however frames and the handler are timed
 */

#include <csignal>
#include <fcntl.h>
#include <poll.h>
#include <random>
#include <sys/wait.h>
#include <thread>
#include <unistd.h>

#include "simulated.h"

namespace acamera::test {

namespace {

struct Exposure {
	int32_t timeUs;
	float gain;
	float redGain;
};

/* Neighbours differ in all three, so that another frame's value never passes for the right one. */
std::vector<Exposure> randomExposures(unsigned int count, unsigned int seed, int32_t longUs)
{
	std::mt19937 random(seed);
	std::vector<Exposure> exposures;

	for (unsigned int i = 0; i < count; i++) {
		const int32_t baseUs = random() % 3 ? 2000 : longUs;
		const auto timeUs = static_cast<int32_t>(baseUs + 1000 * (i % 5) + random() % 500);

		exposures.push_back({ .timeUs = timeUs, .gain = 1 + 0.25F * (i % 7), .redGain = 1 + 0.125F * (i % 6) });
	}

	return exposures;
}

struct Pace {
	unsigned int queueDepth = 0;
	int64_t maxFrameUs = 1000000;
};

std::vector<Shot> capture(Client &client, const std::vector<Exposure> &exposures, const Pace &pace = {})
{
	client.configure(formats::XRGB8888, { 640, 480 }, pace.queueDepth);

	const auto setControls = [&](unsigned int request, ControlList &controls) {
		const Exposure &exposure = exposures.at(request);

		controls.set(controls::FrameDurationLimits, { int64_t{ 0 }, pace.maxFrameUs });
		setManualExposure(controls, exposure.timeUs, exposure.gain);
		controls.set(controls::AwbEnable, false);
		controls.set(controls::ColourGains, { exposure.redGain, 1.0F });
	};

	return client.run({ .frames = static_cast<unsigned int>(exposures.size()), .eachRequest = setControls });
}

struct Tally {
	unsigned int numbered = 0; /* Requests whose sequence number is the sensor's count. */
	unsigned int complete = 0; /* Those with every item that is checked. */
	unsigned int exposedAsAsked = 0; /* Those whose frame really had their exposure and gain. */
	unsigned int onTarget = 0; /* Those whose frame had their colour gains as well. */
};

/* Each item that is present is compared with the simulator's record. */
Tally checkAgainstTruth(const std::vector<Shot> &shots, const std::vector<Exposure> &exposures)
{
	const Truth truth = Truth::load();
	Tally tally;

	for (const Shot &shot : shots) {
		SCOPED_TRACE("request " + std::to_string(shot.request));

		const Truth::Frame *frame = truth.at(shot[controls::SensorTimestamp]);
		if (!frame) {
			ADD_FAILURE() << "No frame started at its SensorTimestamp";
			continue;
		}

		EXPECT_EQ(shot.timestampNs, static_cast<uint64_t>(shot[controls::SensorTimestamp]));
		tally.numbered += shot.sequence == (*frame)["frame"];

		bool complete = true;
		const auto check = [&](const auto &reported, const char *key, double real, double tolerance) {
			complete &= reported.has_value();
			if (reported) {
				EXPECT_NEAR(*reported, real, tolerance) << key;
			}
		};
		const auto checkKey = [&](const auto &control, const char *key, double tolerance) {
			check(shot.metadata.get(control), key, (*frame)[key], tolerance);
		};

		const auto gains = shot.metadata.get(controls::ColourGains);
		const double realRedGain = frame->list("colour_gains").at(0);

		checkKey(controls::ExposureTime, "exposure_us", 0.6);
		checkKey(controls::AnalogueGain, "analogue_gain", 1e-3);
		checkKey(controls::DigitalGain, "digital_gain", 1e-3);
		checkKey(controls::FrameDuration, "frame_duration_us", 0.6);
		check(gains ? std::optional((*gains)[0]) : std::nullopt, "colour_gains", realRedGain, 1e-3);

		const Exposure &asked = exposures.at(shot.request);
		const bool exposedAsAsked = std::abs((*frame)["exposure_us"] - asked.timeUs) < 20 &&
					    std::abs((*frame)["analogue_gain"] - asked.gain) < 0.05;

		tally.complete += complete;
		tally.exposedAsAsked += exposedAsAsked;
		tally.onTarget += exposedAsAsked && std::abs(realRedGain - asked.redGain) < 0.01;
	}

	return tally;
}

/* Stops this whole process, handler and all, at random moments, as an overloaded machine would. */
class Interruptions
{
public:
	Interruptions()
	{
		int ends[2];
		if (pipe2(ends, O_CLOEXEC))
			throw std::system_error(errno, std::generic_category());

		child_ = fork();
		if (child_ < 0)
			throw std::system_error(errno, std::generic_category());

		close(ends[child_ ? 0 : 1]);
		pipe_ = ends[child_ ? 1 : 0];
		if (!child_)
			interruptParent();
	}

	~Interruptions()
	{
		close(pipe_);
		waitpid(child_, nullptr, 0);
	}

private:
	[[noreturn]] void interruptParent() const
	{
		std::mt19937 random(3);
		std::uniform_int_distribution runMs(3, 12);
		std::uniform_int_distribution stopMs(1, 50);
		const pid_t parent = getppid();

		for (pollfd closed{ pipe_, POLLIN, 0 }; !poll(&closed, 1, runMs(random));) {
			kill(parent, SIGSTOP);
			poll(nullptr, 0, stopMs(random));
			kill(parent, SIGCONT);
		}

		_exit(0);
	}

	pid_t child_ = -1;
	int pipe_ = -1;
};

using Metadata = testing::TestWithParam<std::string>;

TEST_P(Metadata, LongAndShortRequestsInAnyOrderGetTheirOwnFrames)
{
	SIMULATE(.scene = "chart: grey", .options = { "--topology", GetParam() });

	Client client;
	const std::vector<Exposure> exposures = randomExposures(60, 1, 200000);
	const Tally tally = checkAgainstTruth(capture(client, exposures), exposures);

	EXPECT_EQ(tally.numbered, exposures.size());
	EXPECT_EQ(tally.complete, exposures.size());
	EXPECT_EQ(tally.onTarget, exposures.size());
}

TEST_P(Metadata, IsTrueOrAbsentOnABusyMachine)
{
	SIMULATE(.scene = "chart: grey", .options = { "--topology", GetParam(), "--clock", "real" });

	const Interruptions interruptions;
	Client client;
	const std::vector<Exposure> exposures = randomExposures(40, 2, 30000);
	const Tally tally = checkAgainstTruth(capture(client, exposures), exposures);

	EXPECT_EQ(tally.numbered, exposures.size());
	EXPECT_GT(tally.complete, exposures.size() / 2);
}

/* The fast clock runs on while the handler's thread sleeps, and waits for it at all other times. */
TEST_P(Metadata, AStoppedHandlerCostsOnlyTheRequestsWhoseWritesWereUnderWay)
{
	SIMULATE(.scene = "chart: grey", .options = { "--topology", GetParam() });

	constexpr unsigned int kStops = 2;
	constexpr unsigned int kLongestDelay = 2;

	Client client;
	client.camera().requestCompleted.connect(&client, [](const Request *request) {
		if (request->cookie() == 8 || request->cookie() == 18)
			std::this_thread::sleep_for(std::chrono::milliseconds(400));
	});

	const std::vector<Exposure> exposures = randomExposures(30, 3, 8000);
	const Tally tally = checkAgainstTruth(capture(client, exposures, { .queueDepth = 8 }), exposures);

	EXPECT_EQ(tally.numbered, exposures.size());
	EXPECT_GE(tally.complete, exposures.size() - kStops * kLongestDelay);
	EXPECT_GE(tally.onTarget, exposures.size() - kStops * kLongestDelay);
}

TEST_P(Metadata, RequestsThatAStallHoldsOverKeepTheirExposures)
{
	SIMULATE(.scene = "{chart: grey, events: [{frame: 6, fault: silence, count: 75}]}",
		 .options = { "--topology", GetParam() });

	Client client;
	const std::vector<Exposure> exposures = randomExposures(14, 4, 8000);
	const Tally tally = checkAgainstTruth(capture(client, exposures), exposures);

	EXPECT_LT(tally.numbered, exposures.size()) << "The stream was not started again";
	EXPECT_EQ(tally.complete, exposures.size());
	EXPECT_EQ(tally.exposedAsAsked, exposures.size());
}

/* At its top rate the sensor leaves no room to write between frames, so writes wait until the ISP has read one. */
TEST(ShortBlanking, MetadataThroughMemoryIsTrueOrAbsentOnABusyMachine)
{
	SIMULATE(.sensor = "imx219", .scene = "chart: grey", .options = { "--topology", "memory", "--clock", "real" });

	const Interruptions interruptions;
	Client client;
	const std::vector<Exposure> exposures = randomExposures(16, 5, 5000);
	const Tally tally = checkAgainstTruth(capture(client, exposures, { .maxFrameUs = 1 }), exposures);

	EXPECT_EQ(tally.numbered, exposures.size());
	EXPECT_GT(tally.complete, exposures.size() / 2);
}

INSTANTIATE_TEST_SUITE_P(BothGraphs, Metadata, testing::Values("inline", "memory"));

} /* namespace */

} /* namespace acamera::test */
