/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Sizes, layouts, threads and instruction sets, for every algorithm
 */

#include <gmock/gmock.h>
#include <hwy/targets.h>

#include "fixture.h"

namespace acamera::photo {

namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

std::vector<Frame> burst(int width, int height, Format format = Format::NV12)
{
	std::vector<Frame> frames;
	frames.reserve(3);
	for (unsigned int i = 0; i < 3; i++)
		frames.push_back(
			take(leaves(),
			     { .width = width, .height = height, .shiftX = 0.7 * i, .noiseCodes = 6, .seed = i + 1 },
			     format));

	return frames;
}

std::vector<Frame> allResults(std::span<const FrameView> views, unsigned int threads = 1)
{
	const Rectangle face{ 2, 2, 10, 10 };

	return { fuseHdr(views, {}, { &face, 1 }, threads).frame, mergeNight(views, {}, threads).frame,
		 denoise(views[0], {}, threads), enhance(views[0], {}, std::nullopt, threads),
		 enhance(views[0], {}, views[1], threads) };
}

auto refusal(const std::string &cause)
{
	return ThrowsMessage<std::invalid_argument>(HasSubstr(cause));
}

TEST(Frames, ResultsDependOnNeitherThreadsNorStride)
{
	const std::vector<Frame> frames = burst(502, 214);
	const std::vector<Frame> expected = allResults(viewsOf(frames));

	std::vector<std::vector<uint8_t>> buffers;
	std::vector<FrameView> padded;
	for (const Frame &frame : frames) {
		constexpr std::size_t kLumaStride = 517, kChromaStride = 601;
		uint8_t *luma = buffers.emplace_back(kLumaStride * 213 + 502, 0xee).data();
		uint8_t *chroma = buffers.emplace_back(kChromaStride * 106 + 502, 0x11).data();

		for (int y = 0; y < 214; y++) {
			std::copy_n(frame.luma(y), 502, luma + y * kLumaStride);
			std::copy_n(frame.chroma(y / 2), 502, chroma + y / 2 * kChromaStride);
		}
		padded.push_back({ 502, 214, Format::NV12, luma, kLumaStride, chroma, kChromaStride });
	}

	const std::vector<Frame> results = allResults(padded, 3);
	for (std::size_t i = 0; i < results.size(); i++)
		EXPECT_TRUE(results[i].bytes() == expected[i].bytes()) << i;
}

TEST(Frames, Nv21GivesTheSamePictureAsNv12)
{
	const std::vector<Frame> nv12 = allResults(viewsOf(burst(200, 120)));
	const std::vector<Frame> nv21 = allResults(viewsOf(burst(200, 120, Format::NV21)));

	for (std::size_t i = 0; i < nv12.size(); i++) {
		EXPECT_EQ(nv21[i].format(), Format::NV21);
		EXPECT_TRUE(handheld::toCodes(nv21[i]).rgb == handheld::toCodes(nv12[i]).rgb) << i;
	}
}

TEST(Frames, EveryInstructionSetAgrees)
{
	const std::vector<Frame> frames = burst(326, 202);
	const std::vector<Frame> expected = allResults(viewsOf(frames));

	for (const int64_t target : hwy::SupportedAndGeneratedTargets()) {
		hwy::SetSupportedTargetsForTest(target);
		const std::vector<Frame> results = allResults(viewsOf(frames));

		for (std::size_t i = 0; i < results.size(); i++)
			EXPECT_GT(psnr(results[i].view(), expected[i].view()), 55)
				<< hwy::TargetName(target) << ", " << i;
	}
	hwy::SetSupportedTargetsForTest(0);
}

TEST(Frames, FlatFramesOfAwkwardSizesStayFlat)
{
	for (const auto &[width, height] :
	     { std::pair{ 16, 16 }, { 18, 1030 }, { 7680, 18 }, { 242, 98 }, { 482, 194 } }) {
		for (const int level : { 0, 117, 255 }) {
			const Frame flat = greyFrame(width, height, [&](int, int) { return level; });

			for (const Frame &result : allResults(viewsOf({ flat, flat, flat })))
				EXPECT_TRUE(result.bytes() == flat.bytes())
					<< width << "x" << height << " at " << level;
		}
	}
}

TEST(Frames, BadOnesAreRefusedWithTheCause)
{
	const Frame frame(64, 48), wider(66, 48), swapped(64, 48, Format::NV21);
	FrameView narrow = frame.view(), empty = frame.view();
	narrow.chromaStride = 32;
	empty.luma = nullptr;

	EXPECT_THAT([] { Frame(63, 48); }, refusal("odd"));
	EXPECT_THAT([] { Frame(64, -2); }, refusal("too small"));
	EXPECT_THAT([] { Frame(16384, 16384); }, refusal("too large"));
	EXPECT_THAT([&] { denoise(narrow); }, refusal("stride"));
	EXPECT_THAT([&] { enhance(empty); }, refusal("no pixels"));
	EXPECT_THAT([&] { enhance(frame.view(), {}, wider.view()); }, refusal("66x48"));
	EXPECT_THAT([&] { fuseHdr(std::vector{ frame.view(), wider.view() }); }, refusal("frame 2 is 66x48"));
	EXPECT_THAT([&] { mergeNight(std::vector{ frame.view(), swapped.view() }); }, refusal("NV21"));
	EXPECT_THAT([&] { mergeNight(std::vector(1, frame.view())); }, refusal("not 1"));
	EXPECT_THAT([&] { fuseHdr(std::vector(9, frame.view())); }, refusal("not 9"));
	EXPECT_THAT(
		[&] {
			fuseHdr(std::vector(2, frame.view()), {}, std::vector(11, Rectangle{ 0, 0, 8, 8 }));
		},
		refusal("at most 10"));
	EXPECT_THAT(
		[&] {
			fuseHdr(std::vector(2, frame.view()), {}, std::vector(1, Rectangle{ 64, 0, 8, 8 }));
		},
		refusal("outside"));
}

} /* namespace */

} /* namespace acamera::photo */
