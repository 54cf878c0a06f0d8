/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Any sequence of controls, with and without an interruption
 */

#include <map>
#include <random>

#include <gtest/gtest.h>

#include <libcamera/control_ids.h>

#include "ipa/controls/control_table.h"

#include "core/camera_model.h"
#include "support/wild_value.h"

namespace acamera::test {

namespace {

using namespace core;
using libcamera::ControlInfoMap;
using libcamera::ControlList;
using libcamera::ipa::acamera::ControlTable;
namespace controls = libcamera::controls;

constexpr unsigned int kSeeds = 40;

/* A few controls. Those with choices mostly get one of them, and the others anything at all. */
ControlList randomRequest(const ControlInfoMap &offered, std::mt19937 &random)
{
	ControlList request(controls::controls);

	for (const auto &[number, id] : std::map(offered.idmap().begin(), offered.idmap().end())) {
		if (!offered.count(number) || random() % 8)
			continue;

		const std::vector<libcamera::ControlValue> &choices = offered.at(number).values();
		request.set(number, choices.empty() || random() % 8 == 0 ? wildValue(*id, random)
									 : choices[random() % choices.size()]);
	}

	return request;
}

/* A stream that has had random requests, the same for the same seed. */
struct Used {
	explicit Used(unsigned int seed) : random(seed)
	{
		for (unsigned int frames = 5 + random() % 30; frames; frames--) {
			request();
			stream.run(1);
		}
	}

	void request() { ControlTable(stream.controller()).apply(randomRequest(offered, random), stream.settings()); }

	Stream stream{ { .grid = { 5 } } };
	ControlInfoMap offered = ControlTable(stream.controller()).info();
	std::mt19937 random;
};

TEST(State, ARestoredControllerPreparesWhatTheFirstWouldHave)
{
	for (unsigned int seed = 0; seed < kSeeds; seed++) {
		SCOPED_TRACE(seed);
		Used original(seed);
		Used crashed(seed);

		const std::string snapshot = crashed.stream.controller().snapshot();
		ASSERT_EQ(crashed.stream.replaceController(snapshot), 0);
		ASSERT_EQ(crashed.stream.settings(), original.stream.settings());
		ASSERT_EQ(crashed.stream.controller().snapshot(), snapshot);

		bool scanned = false;
		for (uint32_t id = 100; id < 108; id++) {
			original.request();
			crashed.request();

			const FrameContext &expected = original.stream.controller().prepare(id);
			const FrameContext &actual = crashed.stream.controller().prepare(id);

			ASSERT_EQ(actual.settings, expected.settings);
			ASSERT_EQ(actual.awb.gains, expected.awb.gains);
			ASSERT_EQ(actual.af.state, expected.af.state);
			ASSERT_EQ(actual.af.pause, expected.af.pause);

			/* A scan begins again. */
			scanned |= expected.af.state == AfState::Scanning;
			ASSERT_TRUE(scanned || actual.af.code == expected.af.code);
		}
	}
}

TEST(State, RequestsThatGetNoFrameLeaveTheSameControlsInForce)
{
	for (unsigned int seed = 0; seed < kSeeds; seed++) {
		SCOPED_TRACE(seed);
		Used original(seed);
		Used stalled(seed);

		for (uint32_t id = 100; id < 120; id++) {
			original.request();
			original.stream.controller().prepare(id);
			stalled.request();
			stalled.stream.controller().queueRequest();
		}

		const FrameContext &expected = original.stream.controller().prepare(120);
		const FrameContext &actual = stalled.stream.controller().prepare(120);

		ASSERT_EQ(actual.settings, expected.settings);
		ASSERT_EQ(actual.af.state, expected.af.state);
		ASSERT_EQ(actual.af.pause, expected.af.pause);
	}
}

TEST(State, RetuningWithTheSameTuningChangesNoFrame)
{
	for (unsigned int seed = 0; seed < kSeeds; seed++) {
		SCOPED_TRACE(seed);
		Used original(seed);
		Used retuned(seed);
		retuned.stream.controller().retune(testTuning());

		for (unsigned int frame = 0; frame < 10; frame++) {
			for (Used *used : { &original, &retuned }) {
				used->request();
				used->stream.run(1);
			}
			ASSERT_EQ(retuned.stream.controller().snapshot(), original.stream.controller().snapshot());
		}
	}
}

TEST(State, OnlyControlsThatWereNeverSetFollowANewTuning)
{
	Tuning tuning = testTuning();
	tuning.agc.flickerMode = FlickerMode::Off;
	tuning.agc.flickerPeriod = Seconds(0.01);
	tuning.agc.routes.defaultFps = 25;
	tuning.tone.mode = WdrMode::Linear;
	tuning.tone.maxBrightShare = 0.25;

	for (const bool given : { false, true }) {
		Controller controller(testTuning(), testPlatform(), testMode());
		ControlList request(controls::controls);
		request.set(controls::AeFlickerMode, controls::FlickerAuto);
		request.set(controls::AeFlickerPeriod, 0);
		request.set(controls::FrameDurationLimits, { int64_t{ 30000 }, int64_t{ 90000 } });
		request.set(controls::WdrMode, controls::WdrPower);
		request.set(controls::WdrMaxBrightPixels, 0.5F);
		if (given)
			ControlTable(controller).apply(request, controller.settings());

		Controller restored(tuning, testPlatform(), testMode());
		const Settings expected = given ? controller.settings() : restored.settings();

		ASSERT_EQ(restored.restore(controller.snapshot()), 0);
		controller.retune(tuning);

		EXPECT_EQ(restored.settings(), expected);
		EXPECT_EQ(controller.settings(), expected);
	}
}

} /* namespace */

} /* namespace acamera::test */
