/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The extension's blocks, from a parameter buffer to the registers
 */

#include <algorithm>
#include <bit>
#include <cstdlib>
#include <random>

#include <gtest/gtest.h>

#include "c55/params_reader.h"

#include "capture.h"
#include "extension_registers.h"

namespace acamera::test {

namespace {

using namespace compare;
using c55::ExtensionSettings;
using c55::Unit;

constexpr unsigned int kFrames = 28;
constexpr std::size_t kHeaderSize = sizeof(c55::uapi::BlockHeader);

template<typename Fields> using BytesOf = std::array<uint8_t, sizeof(Fields)>;

class Blocks : public testing::Test
{
protected:
	uint32_t control(uint32_t id) const
	{
		v4l2_control value{ id, 0 };
		graph_.open(kIsp).require(IOCTL(VIDIOC_G_CTRL), &value);
		return value.value;
	}

	/* Every field as near as it may be to being filled with this byte. */
	template<typename Fields> Fields nearest(uint8_t byte) const
	{
		BytesOf<Fields> bytes;
		bytes.fill(byte);

		auto fields = std::bit_cast<Fields>(bytes);
		c55::clampFields(fields, driver_);
		return fields;
	}

	/* Clamping plain junk would leave nearly every field at its limit. */
	template<typename Fields> Fields anyValid()
	{
		auto bytes = std::bit_cast<BytesOf<Fields>>(nearest<Fields>(0xff));
		for (uint8_t &byte : bytes)
			byte = random_() % (1U << std::bit_width(byte));

		auto fields = std::bit_cast<Fields>(bytes);
		c55::clampFields(fields, driver_);
		return fields;
	}

	/* Calls visit(type, reset values) for each block that is fitted. */
	void forEachFitted(const auto &visit) const
	{
		const auto ifFitted = [&]<typename Fields>(mali_c55_ext_block block, const Unit<Fields> &unit) {
			if (driver_.has(block))
				visit(driver_.firstType + block, static_cast<const Fields &>(unit));
		};

		const ExtensionSettings reset;
		ExtensionSettings::forEach(ifFitted, reset);
	}

	Payload allEnabled()
	{
		Payload payload;
		forEachFitted(
			[&]<typename Fields>(uint16_t type, const Fields &) { payload.add(type, anyValid<Fields>()); });
		return payload;
	}

	Graph graph_ = Graph::find("mali-c55").value();
	const c55::Driver driver_{ c55::DriverLevel::Extended, control(V4L2_CID_MALI_C55_CAPABILITIES) };
	std::mt19937 random_{ 8 };
};

/* Gives each payload to the driver's checks alone. */
class Checker
{
public:
	explicit Checker(const Graph &graph) : params_(graph, kParams) { params_.allocate(1); }

	int operator()(const Payload &payload) const
	{
		const int result = payload.submit(params_, VIDIOC_PREPARE_BUF, 0);
		return result ? result : params_.streamOff();
	}

private:
	Queue params_;
};

/* Mainline does not bypass the Iridix gain, which is 1. */
c55::IspSettings atStart()
{
	c55::IspSettings settings;
	settings.extension.iridixGain.enabled = true;
	return settings;
}

void expectSettings(const kernel::ConfigSpace &space, ExtensionSettings expected)
{
	/* These have no switch; disabled, they run with their reset values. */
	expected.demosaic.enabled = expected.yuv[0].enabled = expected.yuv[1].enabled = true;

	const auto expectUnit = [&]<typename Fields>(mali_c55_ext_block block, const Unit<Fields> &got,
						     const Unit<Fields> &wanted) {
		const auto bytes = [](const Fields &fields) { return std::bit_cast<BytesOf<Fields>>(fields); };

		EXPECT_EQ(got.enabled, wanted.enabled) << "block " << block;
		EXPECT_EQ(bytes(got), bytes(wanted)) << "block " << block;
	};

	const ExtensionSettings decoded = kernel::decodeExtensionRegisters(space);
	ExtensionSettings::forEach(expectUnit, decoded, expected);
}

/* For both kernels. */
TEST(AnyKernel, AStreamWithNoBlocksHasTheResetValues)
{
	for (const kernel::ConfigSpace &space : registersFor({ {}, {} }))
		expectSettings(space, atStart().extension);
}

TEST_F(Blocks, OnlyThoseThatAreFittedAreOfferedAndTaken)
{
	const char *stated = std::getenv("ACAMERA_TEST_BLOCKS");
	ASSERT_TRUE(stated);
	const uint32_t blocks = std::stoul(stated, nullptr, 0);

	EXPECT_EQ(control(V4L2_CID_MALI_C55_EXT_BLOCKS), blocks);
	EXPECT_EQ(driver_.blocks, blocks);
	EXPECT_EQ(control(V4L2_CID_MALI_C55_EXT_FIRST_TYPE), driver_.firstType);
	EXPECT_EQ(Queue(graph_, kParams).format().fmt.meta.buffersize, c55::paramsBufferSize(driver_.level));

	const Checker check(graph_);
	const auto tryBlock = [&]<typename Fields>(mali_c55_ext_block block, const Unit<Fields> &) {
		const int verdict = blocks & (1U << block) ? 0 : -EINVAL;

		EXPECT_EQ(check(Payload().add(driver_.firstType + block, anyValid<Fields>())), verdict) << block;
		EXPECT_EQ(check(Payload().disable(driver_.firstType + block)), verdict) << block;
	};

	const ExtensionSettings all;
	ExtensionSettings::forEach(tryBlock, all);
	EXPECT_EQ(check(Payload().disable(driver_.firstType + MALI_C55_EXT_NUM_BLOCKS)), -EINVAL);
}

TEST_F(Blocks, EachIsSetKeptAndDisabledOnItsFrameInBothSpaces)
{
	std::vector<Payload> payloads(kFrames);
	payloads[0] = allEnabled();

	/* The two frames after the first have no blocks, so both spaces must keep everything. */
	for (Payload &payload : std::span(payloads).subspan(3)) {
		forEachFitted([&]<typename Fields>(uint16_t type, const Fields &) {
			const unsigned int choice = random_() % 8;

			if (choice == 0)
				payload.disable(type);
			else if (choice == 1)
				payload.add(type, anyValid<Fields>(), V4L2_ISP_PARAMS_FL_BLOCK_DISABLE);
			else if (choice > 2)
				payload.add(type, anyValid<Fields>());
		});
	}

	const std::vector<kernel::ConfigSpace> frames = registersFor(payloads);
	c55::IspSettings expected = atStart();

	for (unsigned int frame = 0; frame < kFrames && !HasFailure(); frame++) {
		SCOPED_TRACE(frame);
		ASSERT_EQ(c55::readParams(payloads[frame].bytes(), driver_, expected), 0);
		expectSettings(frames[frame], expected.extension);
	}
}

TEST_F(Blocks, TheirValuesReachNoOtherRegister)
{
	constexpr uint32_t kAll = 0xffffffff;

	/* The units' switches, the pattern generator's, and the addresses of the image and of Temper's history. */
	constexpr std::pair<uint32_t, uint32_t> kMayDiffer[] = {
		{ 0x18eb0, 0x0c },
		{ 0x18eb8, 0x03 },
		{ 0x18ebc, 0x61 },
		{ 0x18ec0, 0x20 },
		{ 0x18ec4, 0x08 },
		{ 0x18ec8, 0x08 },
		{ 0x18ed8, 0x01 },
		{ 0x19348, 0x10 },
		{ 0x1aa1c, 0x01 },
		{ 0x1c078, 0x01 },
		{ 0x1c078 + kernel::ConfigSpace::kPipeStride, 0x01 },
		{ 0x1c0f4, kAll },
		{ 0x1ab84, kAll },
		{ 0x1ab8c, kAll },
		{ 0x1ab94, kAll },
	};

	/* The first frame has no blocks, and the others are compared with it. */
	std::vector<Payload> payloads(7);
	std::generate(payloads.begin() + 1, payloads.end(), [&] { return allEnabled(); });
	std::vector<kernel::ConfigSpace> frames = registersFor(payloads);

	for (kernel::ConfigSpace &space : frames) {
		kernel::resetExtensionRegisters(space);
		for (const auto &[address, mask] : kMayDiffer)
			space.word(address) &= ~mask;

		for (uint32_t offset = 0; offset < kernel::ConfigSpace::kBytes; offset += 4) {
			const uint32_t address = kernel::ConfigSpace::kFirstAddress + offset;
			ASSERT_EQ(space.word(address), frames[0].word(address)) << std::hex << address;
		}
	}
}

TEST_F(Blocks, NoneOutlivesItsStream)
{
	Payload allDisabled;
	forEachFitted([&](uint16_t type, const auto &) { allDisabled.disable(type); });

	for (const Payload &last : { allEnabled(), allDisabled }) {
		registersFor({ last, {} });
		for (const kernel::ConfigSpace &space : registersFor({ {}, {} }))
			expectSettings(space, atStart().extension);
	}
}

/* One flipped bit, from each end of every range, reaches both sides of each limit. */
TEST_F(Blocks, BadValuesAreRefusedJustAsTheSimulatorRefusesThem)
{
	const Checker check(graph_);
	unsigned int refused = 0;
	unsigned int taken = 0;

	forEachFitted([&]<typename Fields>(uint16_t type, const Fields &) {
		for (const Fields &valid : { nearest<Fields>(0), nearest<Fields>(0xff) }) {
			for (unsigned int bit = 8 * kHeaderSize; bit < 8 * sizeof(Fields); bit++) {
				auto bytes = std::bit_cast<BytesOf<Fields>>(valid);
				bytes[bit / 8] ^= 1 << bit % 8;

				auto clamped = std::bit_cast<Fields>(bytes);
				const bool good = c55::clampFields(clamped, driver_);

				ASSERT_EQ(check(Payload().add(type, bytes)), good ? 0 : -EINVAL)
					<< "type " << type << ", bit " << bit;
				(good ? taken : refused)++;
			}
		}

		/* The contents of a disabled block do not count. */
		BytesOf<Fields> junk;
		junk.fill(0xff);
		EXPECT_EQ(check(Payload().add(type, junk, V4L2_ISP_PARAMS_FL_BLOCK_DISABLE)), 0) << type;
	});

	EXPECT_GT(refused, 0U);
	EXPECT_GT(taken, 0U);
	std::cout << refused << " blocks refused, " << taken << " taken\n";
}

} /* namespace */

} /* namespace acamera::test */
