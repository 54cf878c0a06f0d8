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

std::vector<Shot> capture(const std::vector<Exposure> &exposures, unsigned int queueDepth)
{
	Client client;
	client.configure(formats::XRGB8888, { 640, 480 }, queueDepth);

	const auto setControls = [&](unsigned int request, ControlList &controls) {
		const Exposure &exposure = exposures.at(request);

		controls.set(controls::FrameDurationLimits, { int64_t{ 0 }, int64_t{ 1000000 } });
		setManualExposure(controls, exposure.timeUs, exposure.gain);
		controls.set(controls::AwbEnable, false);
		controls.set(controls::ColourGains, { exposure.redGain, 1.0F });
	};

	return client.run({ .frames = static_cast<unsigned int>(exposures.size()), .eachRequest = setControls });
}

struct Tally {
	unsigned int complete = 0; /* Requests with every item that is checked. */
	unsigned int onTarget = 0; /* Requests whose frame really had their controls. */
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
		EXPECT_EQ(shot.sequence, (*frame)["frame"]);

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
		tally.complete += complete;
		tally.onTarget += std::abs((*frame)["exposure_us"] - asked.timeUs) < 20 &&
				  std::abs((*frame)["analogue_gain"] - asked.gain) < 0.05 &&
				  std::abs(realRedGain - asked.redGain) < 0.01;
	}

	return tally;
}

/* Stops this whole process, handler and all, again and again, as an overloaded machine would. */
class Interruptions
{
public:
	struct Pattern {
		int maxRunMs;
		int minStopMs;
		int maxStopMs;
	};

	explicit Interruptions(const Pattern &pattern)
	{
		int ends[2];
		if (pipe2(ends, O_CLOEXEC) || (child_ = fork()) < 0)
			throw std::system_error(errno, std::generic_category());

		close(ends[child_ ? 0 : 1]);
		pipe_ = ends[child_ ? 1 : 0];
		if (!child_)
			interruptParent(pattern);
	}

	~Interruptions()
	{
		close(pipe_);
		waitpid(child_, nullptr, 0);
	}

private:
	[[noreturn]] void interruptParent(const Pattern &pattern) const
	{
		std::mt19937 random(3);
		std::uniform_int_distribution run(pattern.maxRunMs / 2, pattern.maxRunMs);
		std::uniform_int_distribution stop(pattern.minStopMs, pattern.maxStopMs);
		const pid_t parent = getppid();

		for (pollfd closed{ pipe_, POLLIN, 0 }; !poll(&closed, 1, run(random));) {
			kill(parent, SIGSTOP);
			poll(nullptr, 0, stop(random));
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

	const std::vector<Exposure> exposures = randomExposures(60, 1, 200000);
	const Tally tally = checkAgainstTruth(capture(exposures, 0), exposures);

	EXPECT_EQ(tally.complete, exposures.size());
	EXPECT_EQ(tally.onTarget, exposures.size());
}

TEST_P(Metadata, IsTrueOrAbsentOnABusyMachine)
{
	SIMULATE(.scene = "chart: grey", .options = { "--topology", GetParam(), "--clock", "real" });

	const std::vector<Exposure> exposures = randomExposures(60, 2, 30000);
	const Interruptions interruptions({ .maxRunMs = 12, .minStopMs = 1, .maxStopMs = 25 });
	const Tally tally = checkAgainstTruth(capture(exposures, 0), exposures);

	EXPECT_GT(tally.complete, exposures.size() / 2);
}

/* Writes that fall due during a stop are late, so the requests around it may miss their controls. */
TEST_P(Metadata, StaysTrueWhenTheApplicationIsStoppedWithADeepQueue)
{
	SIMULATE(.scene = "chart: grey", .options = { "--topology", GetParam(), "--clock", "real" });

	const std::vector<Exposure> exposures = randomExposures(60, 3, 8000);
	const Interruptions interruptions({ .maxRunMs = 400, .minStopMs = 50, .maxStopMs = 50 });
	const Tally tally = checkAgainstTruth(capture(exposures, 8), exposures);

	EXPECT_GT(tally.complete, exposures.size() / 2);
	EXPECT_GT(tally.onTarget, 0U);
}

INSTANTIATE_TEST_SUITE_P(BothGraphs, Metadata, testing::Values("inline", "memory"));

} /* namespace */

} /* namespace acamera::test */
