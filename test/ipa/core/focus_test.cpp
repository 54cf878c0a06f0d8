/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The parts of autofocus, apart from any camera
 */

#include <random>

#include <gtest/gtest.h>

#include "ipa/core/af/focus_scan.h"

namespace acamera::test {

namespace {

using namespace core;

double hill(double away, double width)
{
	return std::pow(1 + away * away / (width * width), -1.5);
}

TEST(FindPeak, TakesTheHigherOfTwoHillsBetweenItsPoints)
{
	std::vector<CurvePoint> points;
	for (int position = 0; position <= 10; position++)
		points.push_back({ 1.0 * position, hill(position - 2.3, 1.2) + 0.6 * hill(position - 7, 1.2) });

	EXPECT_NEAR(findPeak(points).position, 2.3, 0.1);
}

TEST(FindPeak, CopesWithTooFewPoints)
{
	EXPECT_EQ(findPeak({}).value, 0);
	EXPECT_EQ(findPeak({ { 3, 1 } }).position, 3);
	EXPECT_EQ(findPeak({ { 3, 1 }, { 3, 2 }, { 3, 1.5 } }).position, 3);
	EXPECT_EQ(findPeak({ { 1, 1 }, { 2, 2 }, { 3, 4 } }).position, 3);
}

/* Samples come back after `latency` frames, on a noisy floor. */
FocusScan::Result scan(const std::function<double(double)> &contrast, unsigned int latency, std::mt19937 &random)
{
	constexpr double kPixels = 1e5;

	const ScanTuning tuning;
	FocusScan focusScan(tuning, { { 0, 10 }, { 0, 11.5 }, random() % 10 * 1.0, false, {} });
	std::normal_distribution noise(1.0, contrastNoise(1.0, kPixels));
	std::vector<FocusScan::Step> steps;

	while (!focusScan.result() && steps.size() < 40) {
		steps.push_back(focusScan.next(1));
		if (steps.size() > latency) {
			const FocusScan::Step &step = steps[steps.size() - 1 - latency];
			focusScan.add({ { step.dioptres, 0 }, contrast(step.dioptres) + noise(random), 1.0, step.fine },
				      kPixels);
		}
	}

	EXPECT_TRUE(focusScan.result());
	return focusScan.result().value_or(FocusScan::Result{});
}

TEST(FocusScan, FindsAnyPeakAndNoneInNoise)
{
	std::mt19937 random(7);

	for (unsigned int trial = 0; trial < 500; trial++) {
		const double subject = random() % 1001 / 100.0;
		const double width = 0.7 + random() % 20 / 10.0;
		const unsigned int latency = 2 + trial % 4;

		const FocusScan::Result result =
			scan([&](double at) { return 0.7 * hill(at - subject, width); }, latency, random);
		ASSERT_TRUE(result.found) << subject << " " << width;
		ASSERT_NEAR(result.peak.position, subject, 0.25) << width;
		ASSERT_FALSE(scan([](double) { return 0.0; }, latency, random).found);
	}
}

TEST(Lens, AFallingMapReachesBeyondItsPoints)
{
	LensTuning tuning;
	tuning.map = { { 0, 900 }, { 5, 500 } };
	const Lens lens(tuning, { 100, 1023 });

	EXPECT_NEAR(lens.limits().near, 10, 1e-9);
	EXPECT_EQ(lens.code(7.5), 300);
	EXPECT_EQ(lens.code(-3), 900);
	EXPECT_DOUBLE_EQ(lens.dioptres(700), 2.5);
}

} /* namespace */

} /* namespace acamera::test */
