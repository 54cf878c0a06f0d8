/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * AF alone, in a closed loop with the camera model
 */

#include <algorithm>
#include <cmath>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "camera_model.h"

namespace acamera::test {

namespace {

using namespace core;

constexpr double kTolerance = 0.25;

/* AF with no other algorithm, under a fixed exposure. A frame's zones come `lead` frames after it was prepared. */
class AfLoop
{
public:
	explicit AfLoop(Grid grid, unsigned int lead = 4, Faults faults = {})
		: grid_(grid), lead_(lead), faults_(faults), configuration_(testConfiguration(grid))
	{
		af_.configure(configuration_);
		af_.start();
	}

	std::vector<AfResult> run(unsigned int frames)
	{
		const ZoneWeights even = ZonePattern().zoneWeights({ grid_.side, grid_.side });
		std::vector<AfResult> results;

		while (results.size() < frames) {
			prepared_.push_back(results.emplace_back(af_.prepare(settings)));
			if (prepared_.size() < lead_)
				continue;

			const AfResult result = prepared_.front();
			prepared_.pop_front();

			const double believed = af_.lens().dioptres(result.code);
			capture.dioptres = believed * faults_.lensScale + faults_.lensOffset;
			af_.process(measure(grid_, scene, capture, even, random_),
				    { .result = result, .position = { believed }, .gain = capture.exposure.gain() });
		}

		return results;
	}

	void expectToFocus(double dioptres)
	{
		EXPECT_EQ(run(40).back().state, AfState::Focused) << dioptres;
		EXPECT_NEAR(capture.dioptres, dioptres, kTolerance);
	}

	void expectStill(unsigned int frames, AfState state)
	{
		const std::vector<AfResult> results = run(frames);
		for (const AfResult &result : results) {
			ASSERT_EQ(result.state, state);
			ASSERT_EQ(result.code, results.front().code);
		}
	}

	Scene scene;
	Capture capture;
	FocusSettings settings;

private:
	Grid grid_;
	unsigned int lead_;
	Faults faults_;
	Configuration configuration_;
	AfTuning tuning_ = testTuning().af;
	Af af_{ tuning_, *testPlatform().lens };
	std::deque<AfResult> prepared_;
	std::mt19937 random_{ 1 };
};

using AfAlone = testing::TestWithParam<Grid>;

TEST_P(AfAlone, SubjectsAreFoundAndFollowedFromInfinityToTenCentimetres)
{
	for (const unsigned int lead : { 2, 4, 5 }) {
		for (const double gain : { 1, 16 }) {
			SCOPED_TRACE(testing::Message() << "lead " << lead << ", gain " << gain);
			AfLoop loop(GetParam(), lead);
			loop.scene.radiance /= gain;
			loop.capture.exposure.analogueGain = gain;

			for (const double dioptres : { 2.5, 10.0, 0.0 }) {
				loop.scene.dioptres = dioptres;
				loop.expectToFocus(dioptres);
			}
		}
	}
}

TEST_P(AfAlone, TheSubjectIsSharpThoughTheLensIsNotAsItWasTold)
{
	for (const Faults &faults : { Faults{ .lensScale = 1.25 }, Faults{ .lensScale = 0.8 },
				      Faults{ .lensOffset = -1 }, Faults{ .lensOffset = 0.8 } }) {
		AfLoop loop(GetParam(), 4, faults);

		for (const double dioptres : { 6.5, 1.3 }) {
			loop.scene.dioptres = dioptres;
			loop.expectToFocus(dioptres);
		}
	}
}

TEST_P(AfAlone, TheLensRestsThroughAChangeOfLight)
{
	AfLoop loop(GetParam());
	loop.scene.dioptres = 4;
	loop.expectToFocus(4);

	loop.scene.radiance /= 4;
	loop.capture.exposure.analogueGain = 4;
	loop.expectStill(200, AfState::Focused);
}

TEST_P(AfAlone, ABlankWallFailsAndThenWhatAppearsIsFound)
{
	for (const double gain : { 1, 16 }) {
		AfLoop loop(GetParam());
		loop.scene = { .radiance = 100 / gain, .colourful = false, .dioptres = 5, .contrast = 0 };
		loop.capture.exposure.analogueGain = gain;

		for (const AfResult &result : loop.run(30))
			EXPECT_NE(result.state, AfState::Focused);
		loop.expectStill(30, AfState::Failed);

		loop.scene.colourful = true;
		loop.scene.contrast = Scene().contrast;
		loop.expectToFocus(5);
	}
}

TEST_P(AfAlone, WindowsChooseBetweenSubjects)
{
	AfLoop loop(GetParam());
	loop.scene.dioptres = 0.5;
	loop.scene.card = { { 0.3, 0.3, 0.3 }, 0.3, 0.25, 0.4, 0.5, 5 };
	loop.expectToFocus(5);

	loop.settings.metering = AfMetering::Windows;
	loop.settings.windows = { { 0, 0, 300, 720 } };
	loop.expectToFocus(0.5);

	/* A window that no zone sees is ignored. */
	loop.settings.windows = { { 5000, -100, 10, 10 } };
	loop.expectToFocus(5);
}

TEST_P(AfAlone, MacroFailsOnAFarSubjectAndFullReachesFurtherThanNormal)
{
	AfLoop loop(GetParam());
	const auto trigger = [&](AfRange range, double subject) {
		loop.settings = { .mode = AfMode::Auto,
				  .range = range,
				  .windows = {},
				  .dioptres = {},
				  .trigger = AfTrigger::Start,
				  .pause = {} };
		loop.scene.dioptres = subject;
	};

	trigger(AfRange::Macro, 0.5);
	EXPECT_EQ(loop.run(42).back().state, AfState::Failed);
	trigger(AfRange::Normal, 10.87);
	EXPECT_EQ(loop.run(42).back().state, AfState::Failed);
	trigger(AfRange::Full, 10.87);
	loop.expectToFocus(10.87);
}

TEST_P(AfAlone, FastTakesFewerFrames)
{
	const auto framesAt = [&](AfSpeed speed) {
		std::ptrdiff_t frames = 0;

		for (const double dioptres : { 0.7, 3.33, 5.9, 8.4 }) {
			AfLoop loop(GetParam());
			loop.scene.dioptres = dioptres;
			loop.settings.speed = speed;

			frames += std::ranges::count(loop.run(30), AfState::Scanning, &AfResult::state);
			EXPECT_NEAR(loop.capture.dioptres, dioptres, kTolerance);
		}

		return frames;
	};

	EXPECT_LT(framesAt(AfSpeed::Fast), framesAt(AfSpeed::Normal));
}

INSTANTIATE_TEST_SUITE_P(Grids, AfAlone, testing::Values(kGrids[0], kGrids[1]), testing::PrintToStringParamName());

} /* namespace */

} /* namespace acamera::test */
