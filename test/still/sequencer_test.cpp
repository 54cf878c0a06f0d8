/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The choice of frames, with cameras that the simulator cannot be
 */

#include <csignal>
#include <deque>
#include <unistd.h>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <libcamera/control_ids.h>
#include <libcamera/formats.h>

#include "still/camera/sequencer.h"
#include "still/camera/session.h"
#include "still/cli/options.h"
#include "support/scratch_folder.h"

namespace acamera::still {

namespace {

using namespace std::chrono_literals;
using libcamera::ControlInfo;
using libcamera::ControlList;
using testing::ElementsAre;
using testing::HasSubstr;

namespace controls = libcamera::controls;

constexpr Time kPeriod = 40ms;
constexpr int32_t kMeteredUs = 10000;

/* It applies controls on the very next frame. */
class FakeSource : public FrameSource
{
public:
	std::string model() const override { return "fake"; }
	const libcamera::ControlInfoMap &controls() const override { return controls_; }
	void send(ControlList list, std::optional<unsigned int> step) override
	{
		sent_.emplace_back(std::move(list), step);
	}

	std::optional<Frame> take() override
	{
		Frame frame;
		frame.good = true;
		frame.sequence = next_++;
		frame.start = phase + frame.sequence * kPeriod;
		frame.still = {
			libcamera::formats::XRGB8888, { 16, 16 }, 64, libcamera::ColorSpace::Srgb, 1, { bytes_ }, {}
		};
		frame.metadata = ControlList(controls::controls);
		frame.metadata.set(controls::FrameDuration, kPeriod / 1us);
		frame.metadata.set(controls::ExposureTime, kMeteredUs);

		if (!sent_.empty()) {
			frame.metadata.merge(sent_.front().first, ControlList::MergePolicy::OverwriteExisting);
			frame.step = sent_.front().second;
			sent_.pop_front();
		}

		if (alter)
			alter(frame);

		return frame;
	}

	Time phase{};
	std::function<void(Frame &)> alter;

private:
	libcamera::ControlInfoMap controls_{ { { &controls::ExposureTime, ControlInfo(20, 1000000) },
					       { &controls::AnalogueGain, ControlInfo(1.0F, 8.0F) },
					       { &controls::DigitalGain, ControlInfo(1.0F, 4.0F) } },
					     controls::controls };
	std::array<uint8_t, 1024> bytes_{};
	std::deque<std::pair<ControlList, std::optional<unsigned int>>> sent_;
	unsigned int next_ = 0;
};

/* Each has an ISP of its own, and starts its frames 7 ms after the one before. */
struct FakeCameras : Cameras {
	std::vector<std::vector<unsigned int>> group(const std::vector<unsigned int> &numbers) override
	{
		return { numbers };
	}

	std::unique_ptr<FrameSource> open(unsigned int number, const CaptureConfig &) override
	{
		auto source = std::make_unique<FakeSource>();
		source->phase = number * 7ms;
		source->alter = alter;

		return source;
	}

	std::function<void(Frame &)> alter;
};

class Shooting : public testing::Test
{
protected:
	void start()
	{
		const auto deliver = [this](const Capture &capture) {
			kept_.insert(kept_.end(), capture.frames.begin(), capture.frames.end());
		};

		config_ = options_.resolve();
		kept_.clear();
		sequencer_.emplace(config_, source_, "fake", Sequencer::Outlet{ deliver, [this] { return room_; } });

		for (unsigned int i = 0; i < 1000 && !sequencer_->ready(); i++)
			sequencer_->handle(*source_.take());
	}

	/* The frames' starts, in ms. */
	std::vector<int64_t> shootAt(Time moment)
	{
		sequencer_->trigger(moment);
		for (unsigned int i = 0; i < 1000 && sequencer_->capturing(); i++)
			sequencer_->handle(*source_.take());

		std::vector<int64_t> starts(kept_.size());
		std::ranges::transform(kept_, starts.begin(), [](const Frame &frame) { return frame.start / 1ms; });
		return starts;
	}

	Options options_;
	CaptureConfig config_;
	FakeSource source_;
	std::optional<Sequencer> sequencer_;
	std::vector<Frame> kept_;
	bool room_ = true;
};

/* The metadata of a frame whose exposure the camera cannot vouch for. */
void dropExposure(Frame &frame)
{
	frame.metadata = ControlList(controls::controls);
	frame.metadata.set(controls::FrameDuration, kPeriod / 1us);
}

TEST_F(Shooting, AFrameWhoseExposureIsNotReportedIsPassedOver)
{
	source_.alter = [](Frame &frame) {
		if (frame.start == 1000ms || frame.start == 1040ms)
			dropExposure(frame);
	};
	start();

	EXPECT_THAT(shootAt(990ms), ElementsAre(1080));
}

TEST_F(Shooting, ACameraThatStopsReportingItsExposureStillTakesAPicture)
{
	source_.alter = [](Frame &frame) {
		if (frame.start >= 1000ms)
			dropExposure(frame);
	};
	start();

	EXPECT_THAT(shootAt(990ms), ElementsAre(1000 + 30 * 40));
}

TEST_F(Shooting, RollbackTakesTheLaterFrameAndStopsAtEitherEndOfTheRing)
{
	struct Case {
		unsigned int ring;
		double rollbackMs;
		int64_t startMs;
	};

	options_.config.mode = Mode::Zsl;

	for (const Case &example : { Case{ 4, 0, 1000 },
				     { 4, 49, 1000 },
				     { 4, 50, 960 },
				     { 4, 89, 960 },
				     { 4, 90, 920 },
				     { 4, 5000, 880 },
				     { 1, 100, 1000 },
				     { 8, 5000, 720 } }) {
		options_.ring = example.ring;
		options_.rollbackMs = example.rollbackMs;
		source_ = FakeSource();
		start();

		EXPECT_THAT(shootAt(1010ms), ElementsAre(example.startMs))
			<< example.ring << " frames, " << example.rollbackMs << " ms";
	}
}

TEST_F(Shooting, ABurstKeepsItsIntervalWithNoDrift)
{
	options_.config.mode = Mode::Burst;
	options_.intervalMs = 90;
	start();

	EXPECT_THAT(shootAt(990ms), ElementsAre(1000, 1080, 1160, 1280, 1360));
}

TEST_F(Shooting, ABurstWaitsForRoomAndPassesOverBadFrames)
{
	options_.config.mode = Mode::Burst;
	options_.count = 3;
	source_.alter = [this](Frame &frame) {
		frame.good = frame.start != 1000ms;
		room_ = frame.start >= 1200ms;
	};
	start();

	EXPECT_THAT(shootAt(990ms), ElementsAre(1040, 1200, 1240));
}

TEST_F(Shooting, ItWaitsForEachAlgorithmButNotForEver)
{
	const std::function<void(ControlList &)> searches[] = {
		[](ControlList &metadata) { metadata.set(controls::AeState, controls::AeStateSearching); },
		[](ControlList &metadata) { metadata.set(controls::AwbLocked, false); },
		[](ControlList &metadata) { metadata.set(controls::AfState, controls::AfStateScanning); },
	};

	options_.timeoutMs = 2000;

	for (const auto &search : searches) {
		for (const Time until : { 400ms, 9000ms }) {
			source_ = FakeSource();
			source_.alter = [&](Frame &frame) {
				if (frame.start < until)
					search(frame.metadata);
			};
			start();

			EXPECT_EQ(sequencer_->latestStart(), std::min<Time>(until + kPeriod, 2s));
		}
	}
}

TEST_F(Shooting, ABracketFrameThatWasLostOrGotAnotherExposureIsTakenAgain)
{
	options_.config.mode = Mode::Bracket;
	source_.alter = [](Frame &frame) {
		frame.good = frame.start != 1040ms;
		if (frame.start == 1120ms)
			frame.metadata.set(controls::ExposureTime, kMeteredUs);
	};
	start();

	ASSERT_THAT(shootAt(990ms), ElementsAre(1080, 1160, 1200));
	for (const Frame &frame : kept_)
		EXPECT_EQ(frame.exposureTime().count(), kMeteredUs * config_.steps[frame.step.value()].factor);
}

TEST_F(Shooting, HdrWidensItsBracketOnlyForAClippedScene)
{
	options_.config.mode = Mode::Hdr;
	start();
	EXPECT_EQ(shootAt(990ms).size(), 3);

	const std::vector<uint8_t> white(1024, 255);
	source_.alter = [&](Frame &frame) { frame.still.planes[0] = white; };
	start();
	EXPECT_EQ(shootAt(1990ms).size(), 5);
	EXPECT_EQ(kept_.back().exposureTime().count(), 16 * kMeteredUs);
}

TEST_F(Shooting, AnExposureBeyondTheSensorIsRefusedBeforeTheTrigger)
{
	options_.config.mode = Mode::Bracket;
	options_.timesUs = { 100, 2e6 };
	EXPECT_THROW(start(), Error);

	options_.timesUs = { 100 };
	options_.gains = { 33 };
	EXPECT_THROW(start(), Error);
}

TEST_F(Shooting, CamerasThatRunAtOnceShareATriggerAndReportTheirSkew)
{
	const test::ScratchFolder folder;
	options_.config.output.file = folder.path() / "a.jpg";
	options_.config.cameras = { 1, 2, 3 };
	options_.delayMs = 100;

	FakeCameras cameras;
	Events events(TriggerSource::Signal);

	testing::internal::CaptureStdout();
	shoot(options_.resolve(), cameras, events);

	EXPECT_THAT(testing::internal::GetCapturedStdout(), HasSubstr("skew: 14.000 ms\n"));
	for (const char *name : { "a-cam1.jpg", "a-cam2.jpg", "a-cam3.jpg" })
		EXPECT_TRUE(fs::exists(folder.path() / name)) << name;
}

TEST_F(Shooting, ASignalDuringACaptureIsRefusedAndAnInterruptionKeepsWhatWasTaken)
{
	const test::ScratchFolder folder;
	options_.config.output.file = folder.path() / "a.jpg";
	options_.config.mode = Mode::Burst;
	options_.config.trigger = TriggerSource::Signal;
	options_.count = 50;

	FakeCameras cameras;
	Events events(TriggerSource::Signal);
	cameras.alter = [](const Frame &frame) {
		if (frame.sequence == 10 || frame.sequence == 15)
			kill(getpid(), SIGUSR1);
		if (frame.sequence == 20)
			kill(getpid(), SIGINT);
	};

	testing::internal::CaptureStderr();
	EXPECT_THROW(shoot(options_.resolve(), cameras, events), Error);

	EXPECT_THAT(testing::internal::GetCapturedStderr(), HasSubstr("trigger refused"));
	EXPECT_TRUE(fs::exists(folder.path() / "a-08.jpg"));
	EXPECT_FALSE(fs::exists(folder.path() / "a-12.jpg"));
}

} /* namespace */

} /* namespace acamera::still */
