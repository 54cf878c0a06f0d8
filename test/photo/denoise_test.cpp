/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Single-frame denoising, and detail enhancement
 */

#include <random>

#include "fixture.h"

namespace acamera::photo {

namespace {

Frame noisy(double noiseCodes, double fullWellElectrons = 0)
{
	return take(leaves(), { .width = kWidth,
				.height = kHeight,
				.noiseCodes = noiseCodes,
				.fullWellElectrons = fullWellElectrons });
}

double gainOn(const Frame &frame, const Frame &truth, const DenoiseSettings &settings = {})
{
	return psnr(denoise(frame.view(), settings).view(), truth.view()) - psnr(frame.view(), truth.view());
}

Frame stripes(int level, int amplitude)
{
	return greyFrame(128, 64, [&](int x, int) { return level + (x > 96 ? (x / 2 % 2 * 2 - 1) * amplitude : 0); });
}

TEST(Denoise, FindsTheNoiseLevelByItself)
{
	const Frame truth = noisy(0);

	EXPECT_GT(psnr(denoise(truth.view()).view(), truth.view()), 50);
	EXPECT_GT(gainOn(noisy(4), truth), 3);
	EXPECT_GT(gainOn(noisy(30), truth), 8);
	EXPECT_GT(gainOn(noisy(0, 200), truth), 6);
}

TEST(Denoise, TheDefaultStrengthIsNearTheBest)
{
	const Frame truth = noisy(0), frame = noisy(15);

	for (const double strength : { 0.6, 1.6 })
		EXPECT_GT(gainOn(frame, truth), gainOn(frame, truth, { strength, strength, strength, strength }));
}

TEST(Denoise, RemovesBlotchesAsWellAsGrain)
{
	std::mt19937 random(1);
	std::vector<int> grain(512 * 512);
	for (int &value : grain)
		value = random() % 41 - 20;

	const Frame flat = greyFrame(400, 300, [](int, int) { return 100; });
	const Frame blotchy = greyFrame(400, 300, [&](int x, int y) {
		return std::lround(100 + meanOver({ x, y, 3, 3 }, [&](int i, int j) { return grain[512 * j + i]; }));
	});

	EXPECT_GT(gainOn(blotchy, flat), 10);
}

TEST(Denoise, EachStrengthActsOnItsOwnPart)
{
	const Frame frame = noisy(15);
	const auto sameLuma = [&](const Frame &other) {
		return std::equal(frame.luma(), frame.chroma(), other.luma());
	};
	const auto sameChroma = [&](const Frame &other) {
		return std::equal(frame.chroma(), frame.chroma(kHeight / 2), other.chroma());
	};
	const Frame high = denoise(frame.view(), { 1, 0, 0, 0 }), low = denoise(frame.view(), { 0, 1, 0, 0 });

	EXPECT_TRUE(sameChroma(high) && sameChroma(low));
	EXPECT_LT(detailOf(high, kWhole), 0.5 * detailOf(frame, kWhole));
	EXPECT_GT(detailOf(low, kWhole), 0.95 * detailOf(frame, kWhole));
	EXPECT_FALSE(sameLuma(low));

	for (const Frame &chroma : { denoise(frame.view(), { 0, 0, 1, 0 }), denoise(frame.view(), { 0, 0, 0, 1 }) })
		EXPECT_TRUE(sameLuma(chroma) && !sameChroma(chroma));
}

TEST(Enhance, GivesBackWhatDenoisingRemoved)
{
	const Frame before = noisy(5), after = denoise(before.view(), { 2, 2, 0, 0 });
	const EnhanceSettings all{
		.gain = 1, .lowFrequencyGain = 1, .lightGain = 1, .limit = 255, .shadowLevel = 0, .saturationLimit = 4
	};

	EXPECT_TRUE(enhance(after.view(), all, before.view()).bytes() == before.bytes());
	EXPECT_TRUE(enhance(after.view(), { .gain = 0, .lowFrequencyGain = 0 }, before.view()).bytes() ==
		    after.bytes());
}

TEST(Enhance, StrengthensDetailMoreThanNoise)
{
	std::mt19937 random(1);
	const Frame frame =
		greyFrame(256, 128, [&](int x, int) { return 120 + random() % 7 + (x > 192 ? x / 2 % 2 * 24 : 0); });
	const Frame enhanced = enhance(frame.view());
	const auto gainIn = [&](const Rectangle &area) {
		return detailOf(enhanced, area, 2) / detailOf(frame, area, 2);
	};
	const double onDetail = gainIn({ 200, 0, 56, 128 }) - 1, onNoise = gainIn({ 0, 0, 180, 128 }) - 1;

	EXPECT_GT(onDetail, 0.2);
	EXPECT_LT(onNoise, onDetail / 3);
}

TEST(Enhance, LightAndDarkDetailHaveTheirOwnGainsAndALimit)
{
	const Frame frame = stripes(128, 30);
	const Frame lighter = enhance(frame.view(), { .darkGain = 0, .limit = 5 }),
		    darker = enhance(frame.view(), { .lightGain = 0, .limit = 7 });

	EXPECT_EQ(lighter.luma(30)[110], 128 + 30 + 5);
	EXPECT_EQ(lighter.luma(30)[112], 128 - 30);
	EXPECT_EQ(darker.luma(30)[110], 128 + 30);
	EXPECT_EQ(darker.luma(30)[112], 128 - 30 - 7);
}

TEST(Enhance, FadesInShadowsAndStrongColours)
{
	const auto change = [](const Frame &frame) {
		return frame.luma(30)[112] - enhance(frame.view()).luma(30)[112];
	};
	Frame vivid = stripes(128, 10);
	std::fill_n(vivid.chroma(), 128 * 32, 210);

	EXPECT_GE(change(stripes(128, 10)), 5);
	EXPECT_LE(change(stripes(12, 10)), 2);
	EXPECT_EQ(change(vivid), 0);
}

} /* namespace */

} /* namespace acamera::photo */
