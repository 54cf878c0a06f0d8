/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Fixed point, packed statistics and the layout of parameter buffers
 */

#include <cstring>
#include <limits>
#include <map>
#include <vector>

#include <gmock/gmock.h>

#include "c55/params_writer.h"
#include "c55/statistics.h"

/* Offsets and types are written out, not taken from the headers that the code uses. */

namespace acamera::c55 {

namespace {

using Bytes = std::vector<uint8_t>;
using testing::ElementsAre;
using testing::Key;

constexpr double kNan = std::numeric_limits<double>::quiet_NaN();
constexpr double kInfinity = std::numeric_limits<double>::infinity();

template<typename Word>
std::vector<Word> wordsAt(std::span<const uint8_t> bytes, std::size_t offset, std::size_t count = 1)
{
	std::vector<Word> words(count);
	if (offset + count * sizeof(Word) <= bytes.size())
		std::memcpy(words.data(), &bytes[offset], count * sizeof(Word));
	else
		ADD_FAILURE() << "offset " << offset << " is past the end";

	return words;
}

TEST(FixedPoint, RoundsAndClamps)
{
	EXPECT_EQ(Q4_8(1.5).bits(), 0x180);
	EXPECT_EQ(Q4_8(0.4 / 256).bits(), 0);
	EXPECT_EQ(Q4_8(0.6 / 256).bits(), 1);
	EXPECT_EQ(Q4_8(15.999).bits(), 0xfff);
	EXPECT_EQ(Q5_8(kInfinity).bits(), 0x1fff);
	EXPECT_EQ(Q4_12(16).bits(), 0xffff);
	EXPECT_EQ(Q4_8(-1).bits(), 0);
	EXPECT_EQ(Q4_8(kNan).bits(), 0);
	EXPECT_EQ(Q4_8::fromBits(0xf180).value(), 1.5);
}

TEST(FixedPoint, SignedIsSignAndMagnitude)
{
	EXPECT_EQ(SignedQ4_8(-0.5).bits(), 0x1080);
	EXPECT_EQ(SignedQ4_8(-99).bits(), 0x1fff);
	EXPECT_EQ(SignedQ4_8(-1e-6).bits(), 0);
	EXPECT_EQ(SignedQ4_8(kNan).bits(), 0);
	EXPECT_EQ(SignedQ4_8::fromBits(0x1180).value(), -1.5);
}

class PackedStatistics : public testing::Test
{
protected:
	static constexpr std::size_t kIridix = 2048;
	static constexpr std::size_t kFiveBin = 4096;
	static constexpr std::size_t kAwb = 5952;
	static constexpr std::size_t kFocus = 7808;

	void put(std::size_t offset, std::initializer_list<uint16_t> words)
	{
		std::memcpy(&buffer_[offset], words.begin(), 2 * words.size());
	}

	std::array<uint8_t, kStatisticsBufferSize> buffer_{};
};

TEST_F(PackedStatistics, DecodesAsTheKernelHeaderSays)
{
	put(0, { 0x0fff, 0x1000, 0x3005, 0xffff });
	put(kIridix + 2 * 1023, { 21 });
	put(kFiveBin, { 1, 2, 3, 4, 40000, 40000, 0, 0 });
	put(kAwb + 8 * 224, { 0x180, 0x040, 2, 1 });
	put(kFocus + 4 * 224, { 511, 3 << 9 | 5 });

	const Statistics statistics = decodeStatistics(buffer_);

	EXPECT_EQ(statistics.aeHistogram[0], 8190u);
	EXPECT_EQ(statistics.aeHistogram[1], 8192u);
	EXPECT_EQ(statistics.aeHistogram[2], 4101u * 8);
	EXPECT_EQ(statistics.aeHistogram[3], 8191u << 15);
	EXPECT_EQ(statistics.iridixHistogram[1023], 42u);
	EXPECT_THAT(statistics.fiveBin[0].shares, ElementsAre(1, 2, 65525, 3, 4));
	EXPECT_EQ(statistics.fiveBin[1].shares[2], 0);
	EXPECT_EQ(statistics.awb[224].redRatio.value(), 1.5);
	EXPECT_EQ(statistics.awb[224].blueRatio.value(), 0.25);
	EXPECT_EQ(statistics.awb[224].pixels, 65538u);
	EXPECT_EQ(statistics.focus[224].intensity, 511);
	EXPECT_EQ(statistics.focus[224].edges, 517 * 4);
}

TEST_F(PackedStatistics, EveryWordSurvivesARoundTrip)
{
	for (unsigned int first = 0; first <= 0xffff; first += kZones) {
		for (std::size_t i = 0; i < kZones; i++) {
			const uint16_t word = first + i;
			const uint16_t ratio = word & 0xfff;

			put(2 * i, { word });
			put(kIridix + 2 * i, { word });
			put(kFiveBin + 8 * i, { word, 1, 2, 3 });
			put(kAwb + 8 * i, { ratio, 7, word, 9 });
			put(kFocus + 4 * i, { word, static_cast<uint16_t>(~word) });
		}

		std::array<uint8_t, kStatisticsBufferSize> again;
		again.fill(0xaa);
		encodeStatistics(decodeStatistics(buffer_), again);
		ASSERT_TRUE(again == buffer_) << first;
	}
}

TEST_F(PackedStatistics, TruncatesAndSaturates)
{
	Statistics statistics;
	statistics.aeHistogram = { 8191, 16387, 1u << 28, UINT32_MAX };
	statistics.focus[0] = { 1027.9, kInfinity };
	statistics.focus[1] = { -1, kNan };

	encodeStatistics(statistics, buffer_);

	EXPECT_THAT(wordsAt<uint16_t>(buffer_, 0, 4), ElementsAre(0x0fff, 0x2000, 0xffff, 0xffff));
	EXPECT_THAT(wordsAt<uint16_t>(buffer_, kFocus, 4), ElementsAre(2 << 9 | 1, 0xffff, 0, 0));
}

/* Each block with its header, by type. */
std::map<int, Bytes> blocksOf(const IspSettings &settings, const IspSettings *previous = nullptr,
			      DriverLevel level = DriverLevel::Linux7_3)
{
	Bytes buffer(paramsBufferSize(level), 0xaa);
	const std::size_t used = writeParams(settings, previous, level, buffer);
	EXPECT_THAT(wordsAt<uint32_t>(buffer, 0, 2), ElementsAre(1, used - 8));

	std::map<int, Bytes> blocks;

	for (std::size_t at = 8; at < used;) {
		const std::size_t size = wordsAt<uint32_t>(buffer, at + 4)[0];
		if (size < 8 || size % 8 || at + size > used) {
			ADD_FAILURE() << "a block of " << size << " bytes at " << at;
			break;
		}

		const Bytes block(&buffer[at], buffer.data() + at + size);
		EXPECT_TRUE(blocks.emplace(wordsAt<uint16_t>(block, 0)[0], block).second);
		at += size;
	}

	return blocks;
}

TEST(ParamsWriter, WritesEveryBlockThatTheDriverHas)
{
	const auto sizes = [](DriverLevel level) {
		std::vector<std::size_t> bytes;
		for (const auto &[type, block] : blocksOf({}, nullptr, level))
			bytes.push_back(block.size());
		return bytes;
	};

	std::vector<std::size_t> expected{ 24, 16, 16, 240, 240, 16, 16, 32, 16, 12304, 16 };
	EXPECT_EQ(sizes(DriverLevel::Linux6_19), expected);

	expected.insert(expected.end(), { 40, 536, 536 });
	EXPECT_EQ(sizes(DriverLevel::Linux7_3), expected);
}

TEST(ParamsWriter, LeavesASmallBufferAlone)
{
	Bytes buffer(paramsBufferSize(DriverLevel::Linux7_3) - 1, 0xaa);

	EXPECT_EQ(writeParams({}, nullptr, DriverLevel::Linux7_3, buffer), -ENOSPC);
	EXPECT_EQ(buffer, Bytes(buffer.size(), 0xaa));
}

TEST(ParamsWriter, WritesOnlyWhatChanged)
{
	using Change = void (*)(IspSettings &);

	/* In the order of the blocks' types. */
	const Change changes[] = {
		[](IspSettings &s) {
			s.blackLevel = { true, { 1, 2, 3, 4 } };
		},
		[](IspSettings &s) { s.aeHistogram.skipX = 1; },
		[](IspSettings &s) { s.iridixHistogram.enabled = true; },
		[](IspSettings &s) { s.aeWeights.weights[224] = 0; },
		[](IspSettings &s) { s.iridixWeights.rows = 3; },
		[](IspSettings &s) { s.digitalGain = Q5_8(2); },
		[](IspSettings &s) { s.whiteBalance.gains[3] = Q4_8(2); },
		[](IspSettings &s) { s.awb.cbLow = Q4_8(1); },
		[](IspSettings &s) { s.meteringGains.gains[0] = Q4_8(2); },
		[](IspSettings &s) { s.mesh.pages[2][2][1023] = 1; },
		[](IspSettings &s) { s.meshSelection.blend[1] = 9; },
		[](IspSettings &s) { s.colourMatrix.enabled = true; },
		[](IspSettings &s) { s.gamma[FullResolution].curve[5] = 1; },
		[](IspSettings &s) { s.gamma[Downscale].curve[5] = 1; },
	};

	const IspSettings before;
	EXPECT_TRUE(blocksOf(before, &before).empty());

	for (std::size_t type = 0; type < std::size(changes); type++) {
		IspSettings after;
		changes[type](after);

		EXPECT_THAT(blocksOf(after, &before), ElementsAre(Key(type)));
		EXPECT_EQ(blocksOf(after, &before, DriverLevel::Linux6_19).size(), type <= 10 ? 1u : 0u);
	}
}

TEST(ParamsWriter, LaysOutAndClampsTheRawBlocks)
{
	IspSettings settings;
	settings.blackLevel = { true, { 1, 2, 3, 1 << 20 } };
	settings.aeHistogram = { .enabled = true,
				 .skipX = 9,
				 .skipY = 9,
				 .offsetX = true,
				 .offsetY = false,
				 .scaleBottom = 1,
				 .scaleTop = 9,
				 .planes = HistogramPlanes::Focus01,
				 .tap = HistogramTap::FrameStitch };
	settings.aeWeights.columns = 0;
	settings.aeWeights.rows = 16;
	settings.aeWeights.weights = { 3, 200 };
	settings.whiteBalance.gains = { Q4_8(1), Q4_8(2), Q4_8(3), Q4_8(4) };
	settings.awb.ratios = AwbRatios::OverGreen;
	settings.awb.whiteLevel = 5000;
	settings.awb.blackLevel = 6;
	settings.mesh.columns = 16;
	settings.mesh.rows = 99;
	settings.meshSelection.strength = Q4_12(2);
	for (unsigned int light = 0; light < kMeshLights; light++)
		settings.mesh.pages[1][light][33] = light + 1;

	std::map<int, Bytes> blocks = blocksOf(settings);

	EXPECT_THAT(wordsAt<uint32_t>(blocks[0], 8, 4), ElementsAre(1, 2, 3, 0xfffff));
	EXPECT_THAT(wordsAt<uint8_t>(blocks[1], 8, 8), ElementsAre(5, 1, 6, 0, 1, 4, 5, 1));
	EXPECT_THAT(wordsAt<uint8_t>(blocks[3], 8, 4), ElementsAre(1, 15, 3, 15));
	EXPECT_THAT(wordsAt<uint16_t>(blocks[5], 8, 4), ElementsAre(256, 0, 0, 0));
	EXPECT_THAT(wordsAt<uint16_t>(blocks[6], 8, 4), ElementsAre(256, 512, 768, 1024));
	EXPECT_THAT(wordsAt<uint16_t>(blocks[7], 8, 5), ElementsAre(0x0100, 1023, 6, 0xfff, 0));
	EXPECT_THAT(wordsAt<uint8_t>(blocks[9], 10, 5), ElementsAre(0, 1, 2, 15, 31));
	EXPECT_THAT(wordsAt<uint32_t>(blocks[9], 16 + 4 * (1024 + 33)), ElementsAre(0x030201));
	EXPECT_THAT(wordsAt<uint16_t>(blocks[10], 14), ElementsAre(4096));
}

TEST(ParamsWriter, LaysOutTheMatrixAndGamma)
{
	IspSettings settings;
	settings.colourMatrix.enabled = true;
	settings.colourMatrix.coefficients[8] = SignedQ4_8(-0.5);
	settings.colourMatrix.levels.offsets = { 1, 2, 5000 };
	settings.gamma[Downscale].curve.fill(100);
	settings.gamma[Downscale].curve[2] = 5000;

	std::map<int, Bytes> blocks = blocksOf(settings);

	/* Flag 2 enables and 1 disables. */
	EXPECT_THAT(wordsAt<uint16_t>(blocks[11], 2), ElementsAre(2));
	EXPECT_THAT(wordsAt<uint16_t>(blocks[13], 2), ElementsAre(1));
	EXPECT_THAT(wordsAt<uint16_t>(blocks[11], 24, 8), ElementsAre(0x1080, 256, 256, 256, 1, 2, 4095, 0));
	EXPECT_THAT(wordsAt<uint32_t>(blocks[13], 20, 3), ElementsAre(0, 100, 4095));
	EXPECT_THAT(wordsAt<uint32_t>(blocks[13], 20 + 4 * 127, 2), ElementsAre(100, 4095));
}

TEST(ParamsWriter, NeverWritesTheAllZeroBlackLevelThatTheDriverIgnores)
{
	for (const BlackLevel &level : { BlackLevel{ true, {} }, BlackLevel{ false, { 9, 9, 9, 9 } } }) {
		IspSettings settings;
		settings.blackLevel = level;
		EXPECT_THAT(wordsAt<uint32_t>(blocksOf(settings)[0], 8, 4), ElementsAre(1, 0, 0, 0));
	}
}

} /* namespace */

} /* namespace acamera::c55 */
