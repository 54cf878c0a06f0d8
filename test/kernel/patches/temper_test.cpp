/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The frame buffer that the driver keeps for Temper
 */

#include <fstream>

#include <gmock/gmock.h>

#include "capture.h"
#include "extension_registers.h"

namespace acamera::test {

namespace {

using namespace compare;
using kernel::decodeTemperMemory;
using testing::ElementsAre;

constexpr uint16_t kType = c55::uapi::kBlockGammaDs + 1 + MALI_C55_EXT_TEMPER;

enum class State : uint8_t {
	Off,
	Recording,
	Filtering,
};

Payload temper(uint8_t mode = 0, bool compressPixels = false, bool compressMetadata = false)
{
	mali_c55_params_temper block = c55::Temper();
	block.mode = mode;
	block.compress_pixels = compressPixels;
	block.compress_metadata = compressMetadata;

	return Payload().add(kType, block);
}

std::vector<State> states(const std::vector<kernel::ConfigSpace> &frames)
{
	std::vector<State> result;

	for (const kernel::ConfigSpace &space : frames) {
		const kernel::TemperMemory memory = decodeTemperMemory(space);
		const bool on = kernel::decodeExtensionRegisters(space).temper.enabled;

		EXPECT_EQ(memory.reads, on);
		EXPECT_EQ(memory.writes, on);
		if (on)
			result.push_back(memory.filters ? State::Filtering : State::Recording);
		else
			result.push_back(State::Off);
	}

	return result;
}

long freeBytes()
{
	std::ifstream file("/proc/meminfo");
	std::string word;
	while (file >> word && word != "MemFree:")
		continue;

	long kilobytes = 0;
	file >> kilobytes;
	return 1024 * kilobytes;
}

TEST(Temper, OneFrameIsRecordedWheneverTheHistoryIsOfNoUse)
{
	const auto frames =
		registersFor({ temper(), {}, temper(), Payload().disable(kType), temper(), {}, temper(2), {} });

	using enum State;
	EXPECT_THAT(states(frames),
		    ElementsAre(Recording, Filtering, Filtering, Off, Recording, Filtering, Recording, Filtering));
}

TEST(Temper, BothSpacesNameOneBufferWithTwentyBitsAPixel)
{
	const auto frames = registersFor({ temper(), {} }, { .size = { 648, 480 } });
	const uint32_t address = decodeTemperMemory(frames[0]).writeAddress;
	EXPECT_NE(address, 0U);

	for (const kernel::ConfigSpace &space : frames) {
		const kernel::TemperMemory memory = decodeTemperMemory(space);

		EXPECT_EQ(memory.writeAddress, address);
		EXPECT_EQ(memory.readAddress, address);
		EXPECT_EQ(memory.stride, 1632U); /* 1620, rounded up to 128 bits. */
	}
}

TEST(Temper, NeitherSpaceKeepsTheBufferAfterTheStream)
{
	ASSERT_THAT(states(registersFor({ temper(), {} })), testing::Each(testing::Ne(State::Off)));

	const auto spaces = bothSpaces();
	EXPECT_THAT(states({ spaces.begin(), spaces.end() }), ElementsAre(State::Off, State::Off));
}

TEST(Temper, TheFormatFollowsModeAndCompression)
{
	std::vector<Payload> payloads(12);
	for (unsigned int choice = 0; choice < payloads.size(); choice++)
		payloads[choice] = temper(choice / 4, choice & 2, choice & 1);

	std::vector<unsigned int> formats;
	for (const kernel::ConfigSpace &space : registersFor(payloads))
		formats.push_back(decodeTemperMemory(space).format);

	EXPECT_THAT(formats, ElementsAre(0x14, 0x06, 0x06, 0x11, 0x14, 0x06, 0x06, 0x11, 0x07, 0x07, 0x0d, 0x0d));
}

TEST(Temper, MemoryIsTakenOnlyWhenAskedForAndGivenBack)
{
	constexpr Size kSize{ 1920, 1080 };
	constexpr long kHistory = kSize.width * kSize.height * 20 / 8;

	/* A buffer that never streamed must not count for the next stream. */
	{
		const Graph graph = Graph::find("mali-c55").value();
		Queue params(graph, kParams);
		params.allocate(1);
		ASSERT_EQ(temper().submit(params, VIDIOC_QBUF, 0), 0);
	}

	Capture capture({ .size = kSize }, 3);
	const long before = freeBytes();

	capture.start();
	EXPECT_LT(before - freeBytes(), kHistory / 2);

	capture.send(temper());
	EXPECT_GT(before - freeBytes(), kHistory * 9 / 10);

	EXPECT_NE(states(capture.finish()).back(), State::Off);
	EXPECT_LT(before - freeBytes(), kHistory / 2);
}

TEST(Temper, WithoutMemoryTheStreamGoesOn)
{
	/* More than the 64 MiB that the guest can allocate in one piece. */
	const auto frames = registersFor(
		{ temper() }, { .size = { 8192, 3280 }, .fr = Output{ V4L2_PIX_FMT_XBGR32, { 1024, 480 } } });

	EXPECT_THAT(states(frames), ElementsAre(State::Off));
}

} /* namespace */

} /* namespace acamera::test */
