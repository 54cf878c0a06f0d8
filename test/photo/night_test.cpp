/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Multi-frame denoising
 */

#include "imageio/photograph.h"
#include "imageio/writer.h"

#include "fixture.h"
#include "support/scratch_folder.h"

namespace acamera::photo {

namespace {

using Burst = std::array<Shot, 4>;

constexpr NightSettings kTemporalOnly{ .spatial = { 0, 0, 0, 0 } };

Burst burst(double noiseCodes)
{
	Burst shots{ { { kWidth, kHeight },
		       { .width = kWidth, .height = kHeight, .shiftX = 16, .shiftY = -3.4, .rollDegrees = 0.4 },
		       { .width = kWidth, .height = kHeight, .shiftX = -7.5, .shiftY = 11.2, .rollDegrees = -0.2 },
		       { .width = kWidth, .height = kHeight, .shiftX = 2.3, .shiftY = -15.8 } } };

	for (unsigned int i = 0; i < shots.size(); i++) {
		shots[i].noiseCodes = noiseCodes;
		shots[i].seed = i + 1;
	}

	return shots;
}

const Frame &truth()
{
	static const Frame frame = take(leaves(), { kWidth, kHeight });
	return frame;
}

double gainOf(const std::vector<Frame> &frames, const NightSettings &settings, const Rectangle &area = kWhole,
	      const Frame &clean = truth())
{
	return psnrIn(area, mergeNight(viewsOf(frames), settings).frame, clean) - psnrIn(area, frames[0], clean);
}

TEST(Night, FourShakenFramesGainFiveDecibelsAndNineWithTheSpatialStage)
{
	for (const double noise : { 10, 25 }) {
		const std::vector<Frame> frames = takeAll(leaves(), burst(noise));

		EXPECT_GT(gainOf(frames, kTemporalOnly), 5) << noise;
		EXPECT_GT(gainOf(frames, {}), 9) << noise;
	}
}

handheld::Codes compressed(handheld::Codes codes, int quality)
{
	const test::ScratchFolder folder;
	const std::filesystem::path file = folder.path() / "frame.jpg";
	imageio::writeJpeg(file, { kWidth, kHeight }, codes.rgb, quality);
	const imageio::Photograph photograph = imageio::readPhotograph(file);

	codes.rgb.assign(photograph.samples().begin(), photograph.samples().end());
	return codes;
}

/* By [1 2 1] / 4, twice each way. */
handheld::Codes smoothed(handheld::Codes codes)
{
	for (const std::size_t step : { 3, 3, 3 * kWidth, 3 * kWidth }) {
		const std::vector<uint8_t> before = codes.rgb;
		for (std::size_t i = step; i + step < before.size(); i++)
			codes.rgb[i] = (before[i - step] + 2 * before[i] + before[i + step] + 2) / 4;
	}

	return codes;
}

/* Each frame goes through `process`, and an object crosses them. */
void expectMergingWithNoGhost(double noiseCodes, const std::function<handheld::Codes(handheld::Codes)> &process,
			      double minGainDb)
{
	Burst shots = burst(noiseCodes);
	std::vector<Frame> frames;
	for (int i = 0; i < 4; i++) {
		shots[i].object = Object{ { 80 + i * 60, 300, 60, 60 }, { 0.16f, 0.15f, 0.15f } };
		frames.push_back(handheld::toFrame(process(handheld::shoot(leaves(), shots[i]))));
	}

	const Frame clean = handheld::toFrame(
		process(handheld::shoot(leaves(), { .width = kWidth, .height = kHeight, .object = shots[0].object })));
	const Frame merged = mergeNight(viewsOf(frames), kTemporalOnly).frame;
	const auto gain = [&](const Rectangle &area) {
		return psnrIn(area, merged, clean) - psnrIn(area, frames[0], clean);
	};

	EXPECT_GT(gain({ 20, 20, 600, 260 }), minGainDb) << noiseCodes;
	for (const Shot &shot : shots)
		EXPECT_GT(gain(shot.object->area), -0.1) << noiseCodes;
}

TEST(Night, MergesCompressedFrames)
{
	/* The truth is compressed too, and its own errors lower the gain that can be seen. */
	expectMergingWithNoGhost(
		14, [](handheld::Codes codes) { return compressed(std::move(codes), 85); }, 4);
	expectMergingWithNoGhost(
		6, [](handheld::Codes codes) { return compressed(std::move(codes), 75); }, 2);
}

TEST(Night, MergesFramesWhoseNoiseHasBeenSmoothed)
{
	expectMergingWithNoGhost(25, smoothed, 5);
}

TEST(Night, FlickerIsNotMotion)
{
	Burst shots = burst(6);
	shots[1].stops = 0.3;
	shots[2].stops = -0.2;

	EXPECT_GT(gainOf(takeAll(leaves(), shots), kTemporalOnly), 5);
}

TEST(Night, IsNoWorseThanOneFrameAroundAMovingObject)
{
	for (const unsigned int side : { 8, 120 }) {
		for (const int step : { 2U, side }) {
			Burst shots = burst(12);
			for (int i = 0; i < 4; i++)
				shots[i].object = Object{ { 80 + i * step, 200, side, side }, { 0.16f, 0.15f, 0.15f } };

			const Frame clean =
				take(leaves(), { .width = kWidth, .height = kHeight, .object = shots[0].object });
			const std::vector<Frame> frames = takeAll(leaves(), shots);
			const Frame merged = mergeNight(viewsOf(frames), kTemporalOnly).frame;

			for (const Shot &shot : shots)
				EXPECT_GT(psnrIn(shot.object->area, merged, clean),
					  psnrIn(shot.object->area, frames[0], clean) - 0.1)
					<< side << ", " << step;
			EXPECT_GT(psnrIn({ 20, 20, 600, 160 }, merged, clean),
				  psnrIn({ 20, 20, 600, 160 }, frames[0], clean) + 5);
		}
	}
}

TEST(Night, DropsAFrameOfSomethingElse)
{
	std::vector<Frame> frames = takeAll(leaves(), burst(10));
	frames[2] = take(handheld::deadLeaves(kWidth, kHeight, 99), burst(10)[2]);

	const Merged merged = mergeNight(viewsOf(frames));
	for (int i = 0; i < 4; i++)
		EXPECT_EQ(merged.reports[i].dropped, i == 2);
	EXPECT_GT(gainOf(frames, kTemporalOnly), 4);
}

TEST(Night, UnrelatedGravelIsNotTakenForSmoothedNoise)
{
	const auto gravel = [](unsigned int seed) {
		const imageio::Picture blank{ { 16, 16 }, std::vector<imageio::Rgb>(256, { 0.2f, 0.2f, 0.2f }) };
		return handheld::toFrame(smoothed(handheld::shoot(
			blank, { .width = kWidth, .height = kHeight, .noiseCodes = 60, .seed = seed })));
	};

	EXPECT_TRUE(mergeNight(viewsOf({ gravel(1), gravel(2) })).reports[1].dropped);
}

TEST(Night, EdgesAreFilledOrCropped)
{
	const std::vector<Frame> frames = takeAll(leaves(), burst(10));
	const Frame filled = mergeNight(viewsOf(frames)).frame;
	for (const Rectangle edge : { Rectangle{ 0, 0, kWidth, 8 }, { kWidth - 8, 0, 8, kHeight } })
		EXPECT_GT(psnrIn(edge, filled, truth()), psnrIn(edge, frames[0], truth()) + 6);

	const Merged cropped = mergeNight(viewsOf(frames), { .edges = Edges::Crop });
	EXPECT_NEAR(cropped.area.x, 8, 2);
	EXPECT_NEAR(cropped.area.y, 16, 2);
	EXPECT_NEAR(cropped.area.x + cropped.area.width, kWidth - 18, 2);
	EXPECT_NEAR(cropped.area.y + cropped.area.height, kHeight - 12, 2);
	EXPECT_TRUE(cropped.frame.bytes() == Frame(filled.view().cropped(cropped.area)).bytes());
}

TEST(Night, TheDarkGainActsOnlyInTheDark)
{
	const std::vector<Frame> frames = takeAll(handheld::deadLeaves(kWidth, kHeight, 5, 12), burst(6));
	const Frame plain = mergeNight(viewsOf(frames), { .darkGain = 1 }).frame;
	const Frame smoother = mergeNight(viewsOf(frames), { .darkGain = 4 }).frame;
	const Rectangle dark{ 0, 0, 100, kHeight }, light{ 440, 0, 100, kHeight };

	EXPECT_LT(detailOf(smoother, dark), 0.9 * detailOf(plain, dark));
	EXPECT_GT(psnrIn(light, smoother, plain), 60);
}

TEST(Night, WithEverythingOffTheFirstFrameComesBack)
{
	const std::vector<Frame> frames = takeAll(leaves(), burst(10));
	EXPECT_TRUE(mergeNight(viewsOf(frames), { .temporal = 0, .spatial = { 0, 0, 0, 0 } }).frame.bytes() ==
		    frames[0].bytes());
}

} /* namespace */

} /* namespace acamera::photo */
