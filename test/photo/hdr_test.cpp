/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * HDR fusion
 */

#include <random>

#include "photo/plane.h"

#include "fixture.h"

namespace acamera::photo {

namespace {

using Bracket = std::array<Shot, 3>;

constexpr Rectangle kShadows{ 0, 0, 80, kHeight };
constexpr Rectangle kHighlights{ kWidth - 80, 0, 80, kHeight };

const imageio::Picture &contrasty()
{
	static const imageio::Picture scene = handheld::deadLeaves(kWidth, kHeight, 3, 9);
	return scene;
}

Bracket bracket(double stops = 2)
{
	Bracket shots;
	for (unsigned int i = 0; i < 3; i++)
		shots[i] = { .width = kWidth,
			     .height = kHeight,
			     .stops = (i - 1.0) * stops,
			     .fullWellElectrons = 10000,
			     .seed = i + 1 };

	return shots;
}

const std::vector<Frame> &steady()
{
	static const std::vector<Frame> frames = takeAll(contrasty(), bracket());
	return frames;
}

TEST(Hdr, KeepsTheDetailOfBothEnds)
{
	const Merged merged = fuseHdr(viewsOf(steady()));

	EXPECT_GT(detailOf(merged.frame, kShadows, 4), 0.85 * detailOf(steady()[2], kShadows, 4));
	EXPECT_GT(detailOf(merged.frame, kHighlights, 4), 0.75 * detailOf(steady()[0], kHighlights, 4));
	EXPECT_GT(detailOf(merged.frame, kHighlights, 4), 1.5 * detailOf(steady()[1], kHighlights, 4));
	EXPECT_GT(meanLuma(merged.frame, kShadows), meanLuma(steady()[1], kShadows) + 10);
	EXPECT_LT(meanLuma(merged.frame, kHighlights), meanLuma(steady()[1], kHighlights) - 10);
	for (const FrameReport &report : merged.reports)
		EXPECT_LT(report.movedShare, 0.01);
}

TEST(Hdr, TakesFramesInAnyOrderAndNumber)
{
	const Merged shuffled = fuseHdr(viewsOf({ steady()[2], steady()[0], steady()[1] }));
	EXPECT_EQ(shuffled.reference, 2U);
	EXPECT_GT(psnr(shuffled.frame.view(), fuseHdr(viewsOf(steady())).frame.view()), 60);

	for (const int count : { 2, 8 }) {
		std::vector<Frame> frames(count);
		for (int i = 0; i < count; i++)
			frames[i] =
				take(contrasty(),
				     { .width = 320, .height = 240, .stops = 6.0 * i / count - 2, .shiftX = 1.0 * i });

		const Merged merged = fuseHdr(viewsOf(frames));
		EXPECT_EQ(merged.reference, (count - 1U) / 2);
		for (const FrameReport &report : merged.reports)
			EXPECT_LT(report.movedShare, 0.02) << count;
	}
}

TEST(Hdr, AlignsAcrossThreeStopsToAFractionOfAPixel)
{
	Bracket shots = bracket(3);
	const Frame expected = fuseHdr(viewsOf(takeAll(contrasty(), shots))).frame;

	shots[0].shiftX = 21.4;
	shots[0].rollDegrees = -1.5;
	shots[2].shiftY = -13.7;
	shots[2].rollDegrees = 0.6;
	const Merged merged = fuseHdr(viewsOf(takeAll(contrasty(), shots)));

	for (int i = 0; i < 3; i++) {
		EXPECT_NEAR(merged.reports[i].shiftXPixels, shots[i].shiftX, 0.2);
		EXPECT_NEAR(merged.reports[i].shiftYPixels, shots[i].shiftY, 0.2);
		EXPECT_NEAR(merged.reports[i].rotationDegrees, shots[i].rollDegrees, 0.03);
	}
	EXPECT_GT(psnrIn({ 40, 40, kWidth - 80, kHeight - 80 }, merged.frame, expected), 38);
}

TEST(Hdr, NeedsNoKnowledgeOfTheToneCurve)
{
	std::vector<Frame> frames;
	for (const Shot &shot : bracket()) {
		handheld::Codes codes = handheld::shoot(contrasty(), shot);
		for (uint8_t &code : codes.rgb)
			code = std::lround(code - 25 * std::sin(code * 2 * M_PI / 255));
		frames.push_back(handheld::toFrame(codes));
	}

	for (const FrameReport &report : fuseHdr(viewsOf(frames)).reports)
		EXPECT_LT(report.movedShare, 0.02);
}

TEST(Hdr, AMovingObjectShowsOnce)
{
	for (const imageio::Rgb colour :
	     { imageio::Rgb{ 0.3f, 0.05f, 0.05f }, { 0.01f, 0.01f, 0.01f }, { 2.0f, 2.0f, 2.0f } }) {
		Bracket moving = bracket(), standing = bracket();
		for (int i = 0; i < 3; i++)
			moving[i].object = Object{ { 260, 60 + 130 * i, 80, 80 }, colour };
		for (Shot &shot : standing)
			shot.object = moving[1].object;

		const std::vector<Frame> frames = takeAll(contrasty(), moving);
		const Frame expected = fuseHdr(viewsOf(takeAll(contrasty(), standing))).frame;
		const Frame fused = fuseHdr(viewsOf(frames)).frame;
		const Frame ghostly = fuseHdr(viewsOf(frames), { .ghostTolerance = 100 }).frame;

		for (const int i : { 0, 2 })
			EXPECT_GT(psnrIn(moving[i].object->area, fused, expected), 34) << colour[0] << ", " << i;
		EXPECT_GT(psnr(fused.view(), expected.view()), psnr(ghostly.view(), expected.view()) + 6) << colour[0];
	}
}

/* What denoising leaves in the blue of a dim frame under a warm lamp. */
Frame takeWithBlotches(const Shot &shot)
{
	constexpr int kSide = 8;
	std::mt19937 random(shot.seed);
	std::normal_distribution<float> normal(0, 8);
	std::vector<float> blotches(kWidth * kHeight / (kSide * kSide));
	std::generate(blotches.begin(), blotches.end(), [&] { return normal(random); });

	handheld::Codes codes = handheld::shoot(contrasty(), shot);
	for (int i = 0; i < kWidth * kHeight; i++) {
		uint8_t &blue = codes.rgb[3 * i + 2];
		blue = toCode(blue + ramp(blue, 128, 32) *
					     blotches[i / kWidth / kSide * (kWidth / kSide) + i % kWidth / kSide]);
	}

	return handheld::toFrame(codes);
}

TEST(Hdr, BlotchesOfColourInShadowsAreNotMotionAndHideNone)
{
	Bracket shots = bracket();
	std::vector<Frame> frames{ takeWithBlotches(shots[0]), takeWithBlotches(shots[1]), takeWithBlotches(shots[2]) };
	const Frame expected = fuseHdr(viewsOf(frames), { .ghostTolerance = 100 }).frame;
	EXPECT_GT(psnrIn(kShadows, fuseHdr(viewsOf(frames)).frame, expected), 45);

	const Rectangle area{ 40, 200, 80, 80 };
	shots[2].object = Object{ area, { 0.04f, 0.04f, 0.04f } };
	frames[2] = takeWithBlotches(shots[2]);
	const Frame ghostly = fuseHdr(viewsOf(frames), { .ghostTolerance = 100 }).frame;
	EXPECT_GT(psnrIn(area, fuseHdr(viewsOf(frames)).frame, expected), psnrIn(area, ghostly, expected) + 6);
}

TEST(Hdr, GlassThatClipsInTheSensorKeepsItsColour)
{
	const Rectangle glass{ 260, 200, 80, 80 };

	for (const imageio::Rgb colour : { imageio::Rgb{ 4.0f, 0.3f, 0.2f }, { 4.0f, 1.6f, 0.1f } }) {
		Bracket shots = bracket(3);
		for (Shot &shot : shots) {
			shot.object = Object{ glass, colour };
			shot.crosstalk = 0.4f;
		}

		const std::vector<Frame> frames = takeAll(contrasty(), shots);
		EXPECT_GT(psnrIn(glass, fuseHdr(viewsOf(frames)).frame,
				 fuseHdr(viewsOf(frames), { .ghostTolerance = 100 }).frame),
			  38)
			<< colour[1];
	}
}

TEST(Hdr, DropsAFrameWithTooMuchMotion)
{
	Shot blocked = bracket()[2];
	blocked.object = Object{ { 0, 0, kWidth, kHeight * 6 / 10 }, { 0.1f, 0.3f, 0.2f } };

	const Merged merged = fuseHdr(viewsOf({ steady()[0], steady()[1], take(contrasty(), blocked) }));
	EXPECT_FALSE(merged.reports[0].dropped);
	EXPECT_TRUE(merged.reports[2].dropped);
	EXPECT_NEAR(merged.reports[2].movedShare, 0.6, 0.1);
	EXPECT_LT(meanLuma(merged.frame, kShadows), meanLuma(steady()[1], kShadows) + 5);
}

TEST(Hdr, AFaceKeepsItsBestExposure)
{
	const Rectangle face{ 400, 180, 100, 120 };
	Bracket shots = bracket();
	for (Shot &shot : shots)
		shot.object = Object{ face, { 0.07f, 0.05f, 0.04f } };

	const std::vector<Frame> frames = takeAll(contrasty(), shots);
	const double best = meanLuma(frames[2], face);
	const auto error = [&](std::span<const Rectangle> faces) {
		return std::abs(meanLuma(fuseHdr(viewsOf(frames), {}, faces).frame, face) - best);
	};

	EXPECT_LT(error({ &face, 1 }), error({}) / 2);
}

TEST(Hdr, EachGainActsOnItsOwnPart)
{
	const auto colour = [](const Frame &frame) {
		return meanOver({ 0, 0, kWidth / 2, kHeight / 2 },
				[&](int x, int y) { return std::abs(frame.chroma(y)[x] - 128); });
	};
	const auto fused = [](const HdrSettings &settings) { return fuseHdr(viewsOf(steady()), settings).frame; };
	const Frame plain = fused({}), vivid = fused({ .chromaGain = 1.5 });
	const Frame fine = fused({ .fineDetailGain = 1.5 }), coarse = fused({ .coarseDetailGain = 1.5 });

	EXPECT_NEAR(colour(vivid) / colour(plain), 1.5, 0.1);
	EXPECT_EQ(detailOf(vivid, kWhole), detailOf(plain, kWhole));
	EXPECT_GT(detailOf(fine, kWhole), 1.1 * detailOf(coarse, kWhole));
	EXPECT_GT(detailOf(coarse, kWhole, 16), 1.1 * detailOf(fine, kWhole, 16));
}

} /* namespace */

} /* namespace acamera::photo */
