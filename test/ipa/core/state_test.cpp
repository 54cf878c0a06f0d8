/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What a restart, a snapshot and a change of tuning must leave alone
 */

#include <cmath>
#include <cstring>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "snapshot_probe.h"

namespace acamera::test {

namespace {

using namespace core;
using Shot = Stream::Shot;

enum class Interruption : uint8_t {
	StopAndStart,
	Crash,
	Retune,
};

class Interrupted : public testing::TestWithParam<Interruption>
{
protected:
	Interrupted() { stream_.scene = { .light = usualWhite(3000), .dioptres = 4 }; }

	/* Returns the last frame before the interruption, and those after it. */
	std::pair<Shot, std::vector<Shot>> interrupt()
	{
		const Shot before = stream_.run(5).back();
		Tuning tuning = stream_.controller().tuning();
		tuning.sharpen.overshoot = 0.5;

		if (GetParam() == Interruption::StopAndStart)
			stream_.restartStream();
		else if (GetParam() == Interruption::Retune)
			stream_.controller().retune(tuning);
		else
			EXPECT_EQ(stream_.replaceController(stream_.controller().snapshot()), 0);

		return { before, stream_.run(25) };
	}

	void expectFocusToStay(AfState state, AfPauseState pause)
	{
		const auto [before, after] = interrupt();
		for (const Shot &shot : after) {
			ASSERT_EQ(shot.context.af.code, before.context.af.code);
			ASSERT_EQ(shot.context.af.state, state);
			ASSERT_EQ(shot.context.af.pause, pause);
		}
	}

	Stream stream_{ {} };
	Settings &settings() { return stream_.settings(); }
};

TEST_P(Interrupted, ASettledPictureShowsNoStep)
{
	settings().exposure.compensationStops = -1;
	settings().exposure.flicker = FlickerMode::Off;
	settings().given.flicker = true;
	stream_.scene.card = { { 6, 6, 6 }, 0.1, 0.1, 0.15, 0.15 };
	stream_.run(80);

	const auto [before, after] = interrupt();
	ASSERT_GT(before.context.tone.drcGain, 1.5);

	for (const Shot &shot : after) {
		ASSERT_FALSE(shot.context.startup);
		ASSERT_NEAR(shot.truth.exposure.total() / before.truth.exposure.total(), 1, 0.02);
		ASSERT_NEAR(shot.context.tone.curve(0.02) / before.context.tone.curve(0.02), 1, 0.03);
		ASSERT_LT(distance(shot.context.awb.gains, before.context.awb.gains), 0.005);
		ASSERT_EQ(shot.status.state, AeState::Converged);
		ASSERT_EQ(shot.context.awb.state, AwbState::Converged);
		ASSERT_EQ(shot.context.af.state, AfState::Focused);
	}
}

TEST_P(Interrupted, APausedLensStays)
{
	stream_.run(40);
	settings().focus.pause = AfPause::Immediate;
	stream_.run(5);
	stream_.scene.dioptres = 1;

	expectFocusToStay(AfState::Focused, AfPauseState::Paused);
}

TEST_P(Interrupted, ALensThatWasFocusedOnceStays)
{
	settings().focus.mode = AfMode::Auto;
	settings().focus.trigger = AfTrigger::Start;
	stream_.run(40);
	stream_.scene.dioptres = 1;

	expectFocusToStay(AfState::Focused, AfPauseState::Running);
}

TEST_P(Interrupted, APauseThatAChangeOfModeEndedStaysEnded)
{
	settings().focus.pause = AfPause::Immediate;
	for (const AfMode mode : { AfMode::Continuous, AfMode::Manual, AfMode::Continuous }) {
		settings().focus.mode = mode;
		stream_.run(1);
	}
	stream_.run(40);

	expectFocusToStay(AfState::Focused, AfPauseState::Running);
}

TEST_P(Interrupted, AScanThatWasUnderWayIsFinished)
{
	stream_.run(8);
	ASSERT_EQ(interrupt().first.context.af.state, AfState::Scanning);

	const Shot last = stream_.run(10).back();
	EXPECT_EQ(last.context.af.state, AfState::Focused);
	EXPECT_NEAR(last.truth.dioptres, 4, 0.25);
}

TEST_P(Interrupted, AHeldWhiteAndAHeldExposureHold)
{
	stream_.run(30);
	settings().colour.automatic = false;
	settings().exposure.manualTime = settings().exposure.manualGain = true;
	stream_.run(1);
	settings().colour.mode = AwbMode::Daylight;
	stream_.scene = {};

	const auto [before, after] = interrupt();
	EXPECT_NEAR(before.context.awb.kelvin, 3000, 150);

	for (const Shot &shot : after) {
		ASSERT_EQ(shot.context.awb.gains, before.context.awb.gains);
		ASSERT_EQ(shot.context.awb.kelvin, before.context.awb.kelvin);
		ASSERT_EQ(shot.truth.exposure.total(), before.truth.exposure.total());
	}
}

INSTANTIATE_TEST_SUITE_P(By, Interrupted,
			 testing::Values(Interruption::StopAndStart, Interruption::Crash, Interruption::Retune));

TEST(Retune, ANewTargetIsApproachedAndTheLensStaysUnderANewMap)
{
	Stream stream({});
	stream.scene.dioptres = 4;
	Shot previous = stream.run(50).back();
	const Shot before = previous;

	Tuning tuning = testTuning();
	tuning.agc.metering.target *= 1.15;
	tuning.af.lens.map = { { 0, 50 }, { 10, 900 } };
	stream.controller().retune(tuning);

	for (const Shot &shot : stream.run(40)) {
		ASSERT_NEAR(shot.truth.exposure.total() / previous.truth.exposure.total(), 1, 0.03);
		ASSERT_EQ(shot.context.af.code, before.context.af.code);
		previous = shot;
	}
	EXPECT_NEAR(previous.truth.exposure.total() / before.truth.exposure.total(), 1.15, 0.03);
}

TEST(Retune, AFrozenPictureShowsTheNewToneCurve)
{
	Stream stream({});
	stream.run(20);
	stream.controller().setTuningAids({ .frozen = true, .bypass = {} });
	stream.run(5);

	Tuning tuning = testTuning();
	tuning.tone.manualStrength = 0.5;
	stream.controller().retune(tuning);

	EXPECT_EQ(stream.run(10).back().context.tone.curve.strength, 0.5);
}

TEST(Retune, AFrozenToneCurveDoesNotJumpToANewScene)
{
	Stream stream({});
	stream.run(20);
	stream.controller().setTuningAids({ .frozen = true, .bypass = {} });
	const ToneCurve frozen = stream.run(5).back().context.tone.curve;

	stream.scene.card = Scene::Card{ .reflectance = { 0.002, 0.002, 0.002 }, .width = 0.5 };
	stream.run(40);
	stream.controller().retune(testTuning());
	EXPECT_EQ(stream.run(10).back().context.tone.curve, frozen);

	stream.controller().setTuningAids({});
	EXPECT_NE(stream.run(40).back().context.tone.curve, frozen);
}

TEST(Snapshot, OnlyTheSettingsCanBeTakenAndTheyIncludeAPause)
{
	Stream stream({});
	stream.run(40);
	stream.settings().exposure.compensationStops = 1;
	stream.settings().focus.pause = AfPause::Immediate;
	stream.run(1);

	Stream next({});
	ASSERT_EQ(next.controller().restore(stream.controller().snapshot(), Controller::Restore::OnlySettings), 0);

	const FrameContext first = next.run(1).front().context;
	EXPECT_TRUE(first.startup);
	EXPECT_EQ(first.agc.compensationStops, 1);
	EXPECT_EQ(first.af.pause, AfPauseState::Paused);
}

TEST(Snapshot, ACrashAndThenANewConfigurationKeepTheHighlights)
{
	Stream stream({});
	stream.scene.card = { { 6, 6, 6 }, 0.1, 0.1, 0.15, 0.15 };
	const Shot before = stream.run(60).back();

	ASSERT_EQ(stream.replaceController(stream.controller().snapshot()), 0);
	stream.controller().configure(testMode());
	stream.restartStream();

	EXPECT_NEAR(stream.run(1).front().truth.exposure.total() / before.truth.exposure.total(), 1, 0.05);
}

TEST(Snapshot, ADamagedOneIsRefusedOrHarmless)
{
	using Outcome = SnapshotProbe::Outcome;

	const std::string sound = richSnapshot();
	EXPECT_LT(sound.size(), 3000U);

	SnapshotProbe probe;
	std::mt19937 random(5);
	std::map<Outcome, unsigned int> counts;
	ASSERT_EQ(probe.offer(sound), Outcome::Harmless);

	for (std::size_t at = 0; at < sound.size(); at++) {
		constexpr std::array<double, 8> kExtremes{ NAN, INFINITY, 0.0, -1.0, 1e-300, 1e-9, 1e4, 1e9 };

		std::string flipped = sound;
		flipped[at] ^= static_cast<char>(1 << random() % 8);

		std::string extreme = sound;
		std::memcpy(&extreme[std::min(at, sound.size() - sizeof(double))],
			    &kExtremes[random() % kExtremes.size()], sizeof(double));

		for (const std::string &damaged : { sound.substr(0, at), flipped, extreme }) {
			const Outcome outcome = probe.offer(damaged);
			ASSERT_NE(outcome, Outcome::Harmful) << "at " << at << " of " << damaged.size();
			counts[outcome]++;
		}
	}

	EXPECT_GT(counts[Outcome::Refused], sound.size());
	EXPECT_GT(counts[Outcome::Harmless], 100U);
}

} /* namespace */

} /* namespace acamera::test */
