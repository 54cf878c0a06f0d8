/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The parameter reader against the writer, and against what the driver refuses
 */

#include "c55/params_reader.h"

#include <cstring>
#include <random>

#include <gtest/gtest.h>

#include "c55/params_writer.h"
#include "c55/uapi.h"

namespace acamera::c55 {

namespace {

using Bytes = std::vector<uint8_t>;
using enum DriverLevel;

constexpr uint16_t kDisable = V4L2_ISP_PARAMS_FL_BLOCK_DISABLE;
constexpr uint16_t kGain = MALI_C55_PARAM_BLOCK_DIGITAL_GAIN;

template<typename T> Bytes bytesOf(const T &value)
{
	Bytes bytes(sizeof(value));
	std::memcpy(bytes.data(), &value, sizeof(value));
	return bytes;
}

Bytes block(uint16_t type, uint16_t flags, uint32_t size, uint16_t firstField = 0)
{
	Bytes bytes = bytesOf(uapi::BlockHeader{ type, flags, size });
	bytes.push_back(firstField & 0xff);
	bytes.push_back(firstField >> 8);
	bytes.resize(std::max<std::size_t>(size, sizeof(uapi::BlockHeader)));
	return bytes;
}

Bytes buffer(const std::vector<Bytes> &blocks, uint32_t version = V4L2_ISP_PARAMS_VERSION_V1)
{
	Bytes bytes(sizeof(uapi::BufferHeader));
	for (const Bytes &each : blocks)
		std::copy(each.begin(), each.end(), std::back_inserter(bytes));

	const uapi::BufferHeader header{ version, static_cast<uint32_t>(bytes.size() - sizeof(header)) };
	std::memcpy(bytes.data(), &header, sizeof(header));
	return bytes;
}

Bytes written(const IspSettings &settings, const IspSettings *previous, DriverLevel level)
{
	Bytes bytes(paramsBufferSize(level));
	bytes.resize(writeParams(settings, previous, level, bytes));
	return bytes;
}

IspSettings everythingOn(unsigned int seed)
{
	std::mt19937 random(seed);
	auto fill = [&](auto &values, unsigned int limit) {
		for (auto &value : values)
			value = random() % limit;
	};
	auto fillFixed = [&]<typename T, std::size_t Size>(std::array<T, Size> &values) {
		for (T &value : values)
			value = T::fromBits(1 + random() % 0xfff);
	};

	IspSettings s;
	s.digitalGain = Q5_8::fromBits(random());
	s.blackLevel = { true, { 60000, 61000, 62000, 63000 } };
	s.digitalGainOffset = 61500;
	fillFixed(s.whiteBalance.gains);
	fillFixed(s.meteringGains.gains);

	s.mesh.enabled = true;
	s.mesh.scale = 5;
	s.mesh.rows = 17;
	for (auto &page : s.mesh.pages) {
		for (auto &table : page)
			fill(table, 256);
	}
	s.meshSelection = { { MeshBank::Lights0And2, MeshBank::Lights1And2, MeshBank::Lights0And1 },
			    { 9, 99, 199 },
			    Q4_12(0.75) };

	s.colourMatrix.enabled = true;
	fillFixed(s.colourMatrix.coefficients);
	s.colourMatrix.coefficients[1] = SignedQ4_8(-0.5);
	fill(s.colourMatrix.levels.offsets, 4096);
	for (Gamma &gamma : s.gamma) {
		gamma.enabled = true;
		fillFixed(gamma.levels.gains);
		fill(gamma.curve, 4096);
		gamma.curve.front() = 0;
		gamma.curve.back() = 4095;
	}

	s.aeHistogram = { true, 1, 2, true, false, 1, 3, HistogramPlanes::Separate, HistogramTap::FrameStitch };
	s.iridixHistogram = { true, 3, 1, false, true, 2, 0, HistogramPlanes::Focus10 };
	fill(s.aeWeights.weights, 16);
	fill(s.iridixWeights.weights, 16);
	s.awb = { true,	     AwbTap::AfterMatrix, AwbRatios::OverGreen, 900,	   20,		11,
		  13,	     Q4_8(3.0),		  Q4_8(0.25),		Q4_8(4.0), Q4_8(0.125), Q4_8(2.0),
		  Q4_8(0.5), Q4_8(2.5),		  Q4_8(0.375) };
	return s;
}

TEST(ParamsReader, ReadsWhatTheWriterWrote)
{
	const IspSettings first = everythingOn(1);
	const IspSettings second = everythingOn(2);
	IspSettings settings;

	ASSERT_EQ(readParams(written(first, nullptr, Linux7_3), Linux7_3, settings), 0);
	EXPECT_TRUE(settings == first);
	ASSERT_EQ(readParams(written(second, &first, Linux7_3), Linux7_3, settings), 0);
	EXPECT_TRUE(settings == second);
}

TEST(ParamsReader, TheOldDriverHasNoMatrixOrGammaAndLosesTheLastWeight)
{
	IspSettings wanted = everythingOn(3);
	wanted.aeWeights.weights.back() = 1;
	IspSettings settings;

	EXPECT_EQ(validateParams(buffer({ block(uapi::kBlockColourMatrix, kDisable, 8) }), Linux6_19), -EINVAL);
	EXPECT_EQ(validateParams(buffer({ block(uapi::kBlockGammaDs, kDisable, 8) }), Linux6_19), -EINVAL);
	ASSERT_EQ(readParams(written(wanted, nullptr, Linux6_19), Linux6_19, settings), 0);
	EXPECT_TRUE(settings.mesh == wanted.mesh);
	EXPECT_FALSE(settings.colourMatrix.enabled);
	EXPECT_EQ(settings.aeWeights.weights.back(), kMaxZoneWeight);
}

TEST(ParamsReader, OneFaultRefusesTheWholeBuffer)
{
	const Bytes good = block(kGain, 0, 16, 512);
	auto resized = [](Bytes bytes, std::size_t size) {
		bytes.resize(size);
		return bytes;
	};

	const std::pair<const char *, Bytes> faults[] = {
		{ "version", buffer({ good }, 2) },
		{ "no header", Bytes(4) },
		{ "more bytes than data_size", resized(buffer({ good }), 32) },
		{ "fewer bytes than data_size", resized(buffer({ good, good }), 24) },
		{ "unknown type", buffer({ good, block(14, kDisable, 8) }) },
		{ "enable with disable",
		  buffer({ good, block(kGain, kDisable | V4L2_ISP_PARAMS_FL_BLOCK_ENABLE, 16) }) },
		{ "wrong size", buffer({ good, block(kGain, 0, 24) }) },
		{ "no size", buffer({ good, block(kGain, kDisable, 0) }) },
		{ "header alone without disable", buffer({ good, block(kGain, 0, 8) }) },
		{ "leftover bytes", buffer({ good, Bytes(4) }) },
		{ "truncated block", buffer({ good, resized(good, 12) }) },
		{ "too long", buffer(std::vector(900, good)) },
	};

	for (const auto &[name, bytes] : faults) {
		IspSettings settings;
		EXPECT_EQ(readParams(bytes, Linux7_3, settings), -EINVAL) << name;
		EXPECT_TRUE(settings == IspSettings{}) << name;
	}
}

TEST(ParamsReader, AcceptsWhatTheDriverAccepts)
{
	auto gainAfter = [](const Bytes &bytes) {
		IspSettings settings;
		settings.digitalGain = Q5_8(7.0);
		EXPECT_EQ(readParams(bytes, Linux7_3, settings), 0);
		return settings.digitalGain.value();
	};

	EXPECT_EQ(gainAfter(buffer({}, 0)), 7);
	EXPECT_EQ(gainAfter(buffer({ block(kGain, 0x80, 16, 512) })), 2) << "unknown flag";
	EXPECT_EQ(gainAfter(buffer({ block(kGain, 0, 16, 512), block(kGain, 0, 16, 768) })), 3);
	EXPECT_EQ(gainAfter(buffer({ block(kGain, kDisable, 8) })), 1);
	EXPECT_EQ(gainAfter(buffer({ block(kGain, 0, 16, 33 * 256) })), 1) << "an oversized gain wraps";
}

TEST(ParamsReader, BlackLevelOutlivesZerosAndItsOffsetOutlivesAReset)
{
	IspSettings settings = everythingOn(4);

	ASSERT_EQ(readParams(buffer({ block(MALI_C55_PARAM_BLOCK_SENSOR_OFFS, 0, 24) }), Linux7_3, settings), 0);
	EXPECT_EQ(settings.blackLevel.offsets[0], 60000U);

	resetForStream(Linux7_3, settings);
	EXPECT_FALSE(settings.blackLevel.enabled);
	EXPECT_EQ(settings.digitalGainOffset, 61500U);
	EXPECT_TRUE(settings.aeWeights == everythingOn(4).aeWeights);
}

TEST(ParamsReader, WithOurPatchesNeitherDoes)
{
	IspSettings settings = everythingOn(4);
	ASSERT_EQ(readParams(buffer({ block(MALI_C55_PARAM_BLOCK_SENSOR_OFFS, 0, 24) }), Extended, settings), 0);
	EXPECT_EQ(settings.blackLevel.offsets[0], 0U);

	settings = everythingOn(4);
	resetForStream(Extended, settings);
	EXPECT_EQ(settings.digitalGainOffset, 0U);
	EXPECT_TRUE(settings.aeWeights == ZoneWeights());
}

} /* namespace */

} /* namespace acamera::c55 */
