/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Faults of the mainline driver: each test fails without its patch
 */

#include <algorithm>
#include <fstream>
#include <thread>

#include <gmock/gmock.h>

#include "capture.h"

namespace acamera::test {

namespace {

using namespace compare;
using namespace std::chrono_literals;
using testing::ElementsAre;

constexpr uint32_t kDigitalGainOffset = 0x19270;
constexpr uint32_t kFirstBlackLevel = 0x1abcc;
constexpr uint32_t kMeshBanks = 0x1ac04;
constexpr uint32_t kMeshStrength = 0x1ac0c;
constexpr uint32_t kAeZones = 0x1b764;
constexpr uint32_t kIridixZones = 0x1bbe0;

Payload blackLevel(uint32_t level)
{
	return Payload().add(MALI_C55_PARAM_BLOCK_SENSOR_OFFS,
			     mali_c55_params_sensor_off_preshading{ {}, level, level, level, level });
}

/* The pattern generator's very first frame is blank, and would show no fault. */
std::vector<uint8_t> firstPicture(const Pipeline &pipeline, uint32_t stride = 0)
{
	Capture capture(pipeline, 2, stride);
	capture.start();
	capture.take();

	return capture.take().value().pixels;
}

std::vector<uint32_t> sequences(Capture &capture, const std::string &node, unsigned int count)
{
	std::vector<uint32_t> numbers(count);
	std::ranges::generate(numbers, [&] { return capture.take(node).value().sequence; });

	return numbers;
}

void bindDriver(const std::string &action)
{
	std::ofstream file;
	file.exceptions(std::ios::failbit | std::ios::badbit);
	file.open("/sys/bus/platform/drivers/mali-c55/" + action);
	file << "40000000.isp" << std::flush;
}

/* It comes first, since any YUV stream would spoil its first picture too. */
TEST(Fault, RgbIsStillRgbAfterAYuvStream)
{
	const std::vector<uint8_t> before = firstPicture({});
	firstPicture({ .fr = Output{ V4L2_PIX_FMT_YUYV } });

	EXPECT_TRUE(firstPicture({}) == before);
}

TEST(Fault, BothPipesNumberAFrameAlike)
{
	Capture capture({ .ds = Output{ V4L2_PIX_FMT_XBGR32 } }, 3);
	capture.start();

	EXPECT_THAT(sequences(capture, kFr, 3), ElementsAre(0, 1, 2));
	EXPECT_THAT(sequences(capture, kDs, 3), ElementsAre(0, 1, 2));
}

TEST(Fault, ALostFrameLeavesAGap)
{
	Capture capture({}, 1);
	capture.start();
	const uint32_t first = capture.take().value().sequence;

	std::this_thread::sleep_for(100ms);
	capture.requeue(0);

	EXPECT_GT(capture.take().value().sequence, first + 1);
}

TEST(Fault, RawSurvivesTheStartOfTheOtherPipe)
{
	const Output raw{ V4L2_PIX_FMT_SRGGB16 };
	const std::vector<uint8_t> alone = firstPicture({ .fr = raw });

	EXPECT_TRUE(firstPicture({ .fr = raw, .ds = Output{ V4L2_PIX_FMT_XBGR32 } }) == alone);
}

TEST(Fault, AWiderStrideIsHonoured)
{
	constexpr uint32_t kRow = 4 * kSmallest.width;
	constexpr uint32_t kStride = kRow + 256;

	const std::vector<uint8_t> tight = firstPicture({});
	const std::vector<uint8_t> padded = firstPicture({}, kStride - 3);

	ASSERT_EQ(padded.size(), kStride * kSmallest.height);
	for (std::size_t y = 0; y < kSmallest.height; y++)
		ASSERT_TRUE(std::equal(&tight[y * kRow], &tight[y * kRow] + kRow, &padded[y * kStride])) << y;
}

TEST(Fault, ABlackLevelOfZeroIsApplied)
{
	const auto frames = registersFor({ blackLevel(4096), blackLevel(0) });

	EXPECT_EQ(frames[0].word(kFirstBlackLevel), 4096U);
	EXPECT_EQ(frames[1].word(kFirstBlackLevel), 0U);
}

TEST(Fault, TheGainsOffsetGoesWithTheBlackLevel)
{
	const auto frames = registersFor(
		{ blackLevel(4096), Payload().disable(MALI_C55_PARAM_BLOCK_SENSOR_OFFS), blackLevel(4096) });

	EXPECT_EQ(frames[0].word(kDigitalGainOffset), 4096U);
	EXPECT_EQ(frames[1].word(kDigitalGainOffset), 0U);
	EXPECT_EQ(registersFor({ {} })[0].word(kDigitalGainOffset), 0U);
}

TEST(Fault, WeightsAndMeshSelectionEndWithTheirStream)
{
	mali_c55_params_aexp_weights weights{ {}, 3, 4, {} };
	std::ranges::fill(weights.zone_weights, 7);

	Payload payload;
	payload.add(MALI_C55_PARAM_BLOCK_AEXP_HIST_WEIGHTS, weights)
		.add(MALI_C55_PARAM_BLOCK_AEXP_IHIST_WEIGHTS, weights);
	payload.add(MALI_C55_PARAM_MESH_SHADING_SELECTION,
		    mali_c55_params_mesh_shading_selection{ {}, 1, 1, 1, 9, 9, 9, 1234 });

	const auto words = [](const Payload &sent) {
		const kernel::ConfigSpace space = registersFor({ sent })[0];

		std::vector<uint32_t> values;
		for (uint32_t address = kMeshBanks; address <= kMeshStrength; address += 4)
			values.push_back(space.word(address));
		for (uint32_t offset = 0; offset < 4 + c55::kZones; offset += 4)
			values.insert(values.end(),
				      { space.word(kAeZones + offset), space.word(kIridixZones + offset) });

		return values;
	};

	const std::vector<uint32_t> before = words({});
	ASSERT_THAT(words(payload), testing::Pointwise(testing::Ne(), before));
	EXPECT_EQ(words({}), before);
}

/* For a guest with --keep-awake. */
TEST(Awake, FramesComeBeforeTheFirstAutosuspend)
{
	/* The second round follows a removal of the driver while it is awake. */
	for (unsigned int round = 0; round < 2; round++) {
		if (round) {
			bindDriver("unbind");
			bindDriver("bind");
		}

		Capture capture({}, 1);
		capture.start();
		ASSERT_TRUE(capture.take());
	}
}

} /* namespace */

} /* namespace acamera::test */
