/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The supervisor, with an IPA that hangs, dies or cannot resume
 */

#include "pipeline/ipa_host/supervisor.h"

#include <csignal>
#include <sstream>

#include <libcamera/base/event_dispatcher.h>

#include <libcamera/control_ids.h>
#include <libcamera/logging.h>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "support/paths.h"

namespace libcamera::acamera {

namespace {

using namespace std::chrono_literals;
using testing::HasSubstr;

template<typename T> ControlList listOf(const Control<T> &control, T value)
{
	ControlList list(controls::controls);
	list.set(control, value);

	return list;
}

/* One camera, as the handler drives it. */
class FakeCamera
{
public:
	explicit FakeCamera(const std::string &fault = "none")
		: ipa(::acamera::test::buildPath("test/ipc/fake-ipa"), fault, "unread.yaml", "fake")
	{
		ipc::Ready ready;
		EXPECT_EQ(ipa.init({}, &ready), 0);
		firstPid_ = std::stoi(ready.pluginErrors);

		ipa.framePrepared.connect(this, [this](const ipc::FramePrepared &frame) { frame_ = frame; });
		ipa.gaveUp.connect(this, [] { ADD_FAILURE() << "it gave up"; });
		EXPECT_EQ(configure(IpaLink::Wait::Block), 0);
	}

	void signalFirstIpa(int number) const { ASSERT_EQ(kill(firstPid_, number), 0); }

	int configure(IpaLink::Wait wait)
	{
		ipc::Configure setup;
		setup.mode.size = { 64, 64 };

		ControlInfoMap ranges;
		return ipa.configure(setup, wait, &ranges);
	}

	void ask(const ControlList &controls = {})
	{
		frame_.reset();
		ipa.prepareFrame(nextId_++, controls);
	}

	bool answered() const { return frame_.has_value(); }

	const ipc::FramePrepared &answer()
	{
		Timer limit;
		for (limit.start(20s); !frame_ && limit.isRunning();)
			serveEvents();

		return frame_.value();
	}

	/* The controls in force on the next frame that an IPA prepares. The fallback sends no snapshot. */
	ControlList controlsInForce()
	{
		Timer limit;
		limit.start(20s);

		for (ask(); answer().snapshot.empty() && limit.isRunning(); ask())
			serveEvents();

		EXPECT_FALSE(frame_->snapshot.empty());
		return frame_->metadata;
	}

	Supervisor ipa;

private:
	static void serveEvents()
	{
		Timer tick;
		tick.start(5ms);
		Thread::current()->eventDispatcher()->processEvents();
	}

	pid_t firstPid_ = 0;
	uint32_t nextId_ = 0;
	std::optional<ipc::FramePrepared> frame_;
};

class Supervision : public testing::Test
{
protected:
	void SetUp() override { logSetStream(&log_); }
	void TearDown() override { logSetStream(&std::cerr); }

	std::ostringstream log_;
};

/* The stopped IPA is let go only once the other camera has had its frames, so a wait that held the thread would fail.
 */
TEST_F(Supervision, AnotherCameraStreamsWhileConfigureWaits)
{
	FakeCamera waiting, streaming;
	unsigned int frames = 0;

	streaming.ipa.framePrepared.connect(this, [&](const ipc::FramePrepared &) {
		if (++frames < 50)
			streaming.ask();
		else
			waiting.signalFirstIpa(SIGCONT);
	});

	waiting.signalFirstIpa(SIGSTOP);
	streaming.ipa.start({});
	streaming.ask();

	EXPECT_EQ(waiting.configure(IpaLink::Wait::ServeEvents), 0);
	EXPECT_EQ(frames, 50U);
	EXPECT_EQ(log_.str(), "");
}

TEST_F(Supervision, StartAndStopDoNotWaitForAHungIpaAndLoseNoControl)
{
	FakeCamera camera;
	camera.signalFirstIpa(SIGSTOP);

	EXPECT_EQ(camera.ipa.start(listOf(controls::Brightness, 0.25F)), 0);
	camera.ask(listOf(controls::Contrast, 1.5F));
	camera.ipa.stop();
	EXPECT_EQ(camera.ipa.start({}), 0);
	EXPECT_EQ(log_.str(), "");

	const ControlList inForce = camera.controlsInForce();
	EXPECT_EQ(inForce.get(controls::Brightness), 0.25F);
	EXPECT_EQ(inForce.get(controls::Contrast), 1.5F);
	EXPECT_THAT(log_.str(), HasSubstr("did not answer"));
}

TEST_F(Supervision, ControlsThatComeWhileNoIpaLivesReachTheNext)
{
	FakeCamera camera;
	camera.ipa.start(listOf(controls::Brightness, 0.25F));
	camera.controlsInForce();

	camera.signalFirstIpa(SIGKILL);
	camera.ask(listOf(controls::Contrast, 1.5F));
	camera.answer();

	/* No event is served meanwhile, so no IPA starts. These are more than a message can hold. */
	for (int32_t time = 1; time <= 5000; time++) {
		camera.ask(listOf(controls::ExposureTime, time));
		ASSERT_TRUE(camera.answered());
	}

	const ControlList inForce = camera.controlsInForce();
	EXPECT_EQ(inForce.get(controls::Brightness), 0.25F);
	EXPECT_EQ(inForce.get(controls::Contrast), 1.5F);
	EXPECT_EQ(inForce.get(controls::ExposureTime), 5000);
}

TEST_F(Supervision, ASnapshotDoesNotUndoALaterConfigure)
{
	for (const IpaLink::Wait wait : { IpaLink::Wait::Block, IpaLink::Wait::ServeEvents }) {
		FakeCamera camera;
		camera.ipa.start(listOf(controls::Brightness, 0.25F));
		camera.controlsInForce();
		camera.ipa.stop();

		camera.signalFirstIpa(SIGKILL);
		ASSERT_EQ(camera.configure(wait), 0);
		camera.ipa.start(listOf(controls::Contrast, 1.5F));

		const ControlList inForce = camera.controlsInForce();
		EXPECT_FALSE(inForce.contains(controls::BRIGHTNESS));
		EXPECT_EQ(inForce.get(controls::Contrast), 1.5F);
	}
}

TEST_F(Supervision, StateThatKillsEachIpaIsDroppedAndTheControlsAreKept)
{
	FakeCamera camera("bad-state");
	camera.ipa.start(listOf(controls::Brightness, 0.25F));
	camera.controlsInForce();
	camera.signalFirstIpa(SIGKILL);

	EXPECT_EQ(camera.controlsInForce().get(controls::Brightness), 0.25F);
	EXPECT_THAT(log_.str(), HasSubstr("starts its algorithms afresh"));
}

/* Between two streams the fallback has nothing to repeat, so the requests wait on the restarts. */
TEST_F(Supervision, ControlsThatKillEachIpaAreDroppedLast)
{
	FakeCamera camera("bad-controls");
	camera.ipa.start(listOf(controls::Brightness, 0.25F));
	camera.controlsInForce();
	camera.ipa.stop();
	camera.signalFirstIpa(SIGKILL);
	camera.ipa.start({});

	EXPECT_TRUE(camera.controlsInForce().empty());
	EXPECT_THAT(log_.str(), HasSubstr("has the default controls"));
}

TEST_F(Supervision, AnOversizedSnapshotIsRefusedAndTheOneBeforeIsUsed)
{
	FakeCamera camera("oversized");
	camera.ipa.start(listOf(controls::Brightness, 0.25F));
	camera.controlsInForce();

	EXPECT_EQ(camera.controlsInForce().get(controls::Brightness), 0.25F);
	EXPECT_THAT(log_.str(), HasSubstr("it sent a snapshot of 65537 bytes"));
}

} /* namespace */

} /* namespace libcamera::acamera */
