/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The extension's blocks against their plain versions, and at their jobs
 */

#include <gtest/gtest.h>

#include "base/simd.h"

#include <hwy/targets.h>

#include "fixture.h"

namespace acamera::softisp {

namespace {

void chooseDenoising(Trial &trial, c55::ExtensionSettings &isp)
{
	isp.squareRoot.enabled = trial.pick(3);
	isp.squareRoot.root_black_in = 4096 * trial.pick(8);

	isp.defect.enabled = trial.pick(2);
	isp.defect.threshold = trial.pick(100);
	isp.defect.slope = 256 + trial.pick(2000);
	isp.defect.skip_dark = !trial.pick(4);
	isp.defect.skip_bright = !trial.pick(4);
	isp.defect.show = !trial.pick(8);

	for (int i = 0; i < MALI_C55_EXT_PROFILE_NODES; i++)
		isp.sinter.profile[i] = isp.temper.profile[i] = 140 + i / 8;

	isp.temper.enabled = trial.pick(3);
	isp.temper.recursion_limit = trial.pick(2) * trial.pick(64);
	isp.temper.motion_threshold = 100 + trial.pick(300);

	isp.sinter.enabled = trial.pick(3);
	isp.sinter.scales = trial.pick(4);
	for (uint8_t *field : { &isp.sinter.threshold_1h, &isp.sinter.threshold_1v, &isp.sinter.threshold_4h,
				&isp.sinter.threshold_4v, &isp.sinter.profile_offset })
		*field = 10 * trial.pick(4);
	isp.sinter.strength_1 = trial.pick(256);
	isp.sinter.radial_enable = trial.pick(2);
	isp.sinter.radial_centre[0] = trial.pick(100);
	isp.sinter.radial_multiplier = 60000;
	std::iota(std::begin(isp.sinter.radial), std::end(isp.sinter.radial), 0);

	isp.cnr.enabled = trial.pick(2);
	isp.cnr.delta.slope = 500 + trial.pick(5000);
}

void chooseLook(Trial &trial, c55::ExtensionSettings &isp)
{
	isp.iridixGain.enabled = trial.pick(2);
	isp.iridixGain.gain = 200 + trial.pick(200);

	c55::Iridix &iridix = isp.iridix;
	iridix.enabled = trial.pick(3);
	iridix.global_mode = !trial.pick(3);
	iridix.black_level = trial.pick(2) * 2000;
	iridix.strength_inside = trial.pick(1024);
	iridix.dark_enhance = 200 + trial.pick(400);
	iridix.spatial_variance = trial.pick(16);
	iridix.intensity_variance = trial.pick(11);
	iridix.roi_x[0] = trial.pick(50);
	iridix.roi_x[1] = 50 + trial.pick(100);
	iridix.roi_y[1] = trial.pick(100);
	for (int i = 0; i < MALI_C55_EXT_ASYMMETRY_NODES; i++)
		iridix.asymmetry[i] = 0xfffff * 2.0 * i / (64 + i);
	for (int i = 0; i < MALI_C55_EXT_GLOBAL_NODES; i++)
		iridix.global_y[i] = 0xfffff * 3.0 * i / (32 + 2 * i);

	for (uint8_t *field :
	     { &isp.demosaic.directional, &isp.demosaic.mixed, &isp.demosaic.undirectional, &isp.demosaic.sad_gain })
		*field = trial.pick(40);
	isp.demosaic.enabled = trial.pick(2);

	for (c55::Sharpen &sharpen : isp.sharpen) {
		sharpen.enabled = trial.pick(3);
		sharpen.strength = trial.pick(32);
		sharpen.overshoot_clip = trial.pick(1000);
		sharpen.low_threshold = trial.pick(200);
		sharpen.low_offset = sharpen.high_offset = trial.pick(100);
	}
}

/* A sample on a threshold, or between two entries of a table, may go either way. */
void expectMostlyEqual(const Capture &capture, const Colours &expected)
{
	EXPECT_LE(countStrays(capture, expected), 3 * expected[0].samples.size() / 200);
}

TEST(Blocks, MatchTheOracleOnEveryInstructionSetAndAnyNumberOfThreads)
{
	constexpr Size kSizes[] = { { 144, 80 }, { 131, 77 }, { 700, 30 }, { 2, 2 }, { 5, 3 }, { 16, 260 } };
	const std::vector<int64_t> targets = hwy::SupportedAndGeneratedTargets();

	for (unsigned int seed = 0; seed < 36; seed++) {
		Trial trial(seed);
		c55::IspSettings &settings = trial.settings;
		chooseDenoising(trial, settings.extension);
		chooseLook(trial, settings.extension);

		/* The survey for Iridix takes the mesh's nearest row, which only a smooth mesh forgives. */
		settings.mesh.enabled &= !settings.extension.iridix.enabled;

		const Size size = kSizes[seed % std::size(kSizes)];
		const std::array<Frame, 3> frames{ trial.frame(size, 12, {}), trial.frame(size, 12, {}),
						   trial.frame(size, 12, {}) };
		reference::History history;
		std::optional<reference::Taps> taps;
		for (const Frame &frame : frames)
			taps.emplace(frame.view, settings, &history);

		const Capture whole(ARGB2101010, size);
		const Capture part = randomCapture(trial, ARGB2101010, size);
		const std::array expected{ reference::pipe(taps->corrected, settings, 0, whole.output),
					   reference::pipe(taps->corrected, settings, 1, part.output) };

		for (int64_t target : targets) {
			SCOPED_TRACE(testing::Message() << "seed " << seed << ", " << hwy::TargetName(target));
			hwy::SetSupportedTargetsForTest(target);
			std::vector<uint8_t> withOneThread;

			for (unsigned int threads : { 1, 3 }) {
				Processor processor(threads);
				c55::Statistics statistics;
				for (const Frame &frame : frames)
					processor.process(frame.view, settings, { whole.output, part.output },
							  statistics);

				if (threads == 1)
					withOneThread = whole.planes[0];
				EXPECT_TRUE(whole.planes[0] == withOneThread);
				expectMostlyEqual(whole, expected[0]);
				expectMostlyEqual(part, expected[1]);
			}
		}
	}
	hwy::SetSupportedTargetsForTest(0);
}

TEST(Blocks, TheBilinearDemosaicMatchesItsOracle)
{
	for (unsigned int seed = 0; seed < 8; seed++) {
		Trial trial(seed);
		const Frame frame = trial.frame({ 50 + seed, 21 }, 12, static_cast<BayerOrder>(seed % 4));
		const Capture capture(ARGB2101010, frame.view.size);

		c55::IspSettings settings;
		c55::Statistics statistics;
		settings.extension.defect.enabled = false;
		Processor(2, DemosaicMethod::Bilinear).process(frame.view, settings, { capture.output }, statistics);

		expectMostlyEqual(capture, reference::bilinearDemosaic(reference::Taps(frame.view, settings).input,
								       frame.view.order));
	}
}

TEST(Blocks, DefectsGoAndLinesStay)
{
	const auto greenAt = [](const auto &sample, int x, int y) {
		const Frame frame({ 40, 40 }, 12, BayerOrder::GRBG, sample);
		const Capture capture(ARGB2101010, frame.view.size);

		run(frame, {}, { capture.output });
		return 4 * capture.component(1, x, y).first;
	};

	EXPECT_EQ(greenAt([](int x, int y) { return x == 10 && y == 10 ? 4095 : 800; }, 10, 10), 800);
	EXPECT_EQ(greenAt([](int x, int y) { return x == 10 && y == 10 ? 0 : 800; }, 10, 10), 800);
	EXPECT_EQ(greenAt([](int x, int y) { return x == y ? 4000 : 800; }, 10, 10), 4000);
}

TEST(Blocks, IridixKeepsTextureThatAGlobalCurveFlattens)
{
	const Frame frame({ 640, 64 }, 12, {}, [](int x, int) { return x / 4 % 2 ? 330 : 270; });

	const auto contrast = [&](bool global) {
		c55::IspSettings settings;
		c55::Iridix &iridix = settings.extension.iridix;

		iridix.enabled = true;
		iridix.global_mode = global;
		iridix.strength_inside = iridix.strength_outside = 1023;
		for (int i = 0; i < MALI_C55_EXT_ASYMMETRY_NODES; i++)
			iridix.asymmetry[i] = 0xfffff * std::pow(i / 64.0, 0.4);
		for (int i = 0; i < MALI_C55_EXT_GLOBAL_NODES; i++)
			iridix.global_y[i] = 0xfffff * std::pow(i / 32.0, 0.4);

		const Capture capture(ARGB2101010, frame.view.size);
		run(frame, settings, { capture.output });
		EXPECT_GT(4 * capture.component(1, 321, 32).first, 1100);

		return std::log(1.0 * capture.component(1, 325, 32).first / capture.component(1, 321, 32).first) /
		       std::log(330.0 / 270);
	};

	EXPECT_LT(contrast(true), 0.5);
	EXPECT_GT(contrast(false), 0.8);
}

} /* namespace */

} /* namespace acamera::softisp */
