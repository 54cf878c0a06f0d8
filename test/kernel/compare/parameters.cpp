/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Which parameter buffers the driver takes
 */

#include <cstring>

#include "c55/params_writer.h"
#include "c55/uapi.h"

#include "parts.h"
#include "queue.h"

namespace acamera::compare {

namespace {

using c55::uapi::BlockHeader;
using c55::uapi::BufferHeader;
using Bytes = std::vector<uint8_t>;

constexpr unsigned int kRandomBuffers = 600;
constexpr uint16_t kTypesTried = 32;
constexpr uint16_t kDisable = V4L2_ISP_PARAMS_FL_BLOCK_DISABLE;
constexpr uint16_t kEnable = V4L2_ISP_PARAMS_FL_BLOCK_ENABLE;

BlockHeader headerOf(std::span<const uint8_t> block)
{
	BlockHeader header;
	std::memcpy(&header, block.data(), sizeof(header));
	return header;
}

void setHeader(Bytes &block, const BlockHeader &header)
{
	std::memcpy(block.data(), &header, sizeof(header));
}

Bytes emptyBlock(uint16_t type, uint16_t flags, uint32_t size)
{
	Bytes block(std::max<std::size_t>(size, sizeof(BlockHeader)));
	setHeader(block, { type, flags, size });
	return block;
}

class Checker
{
public:
	explicit Checker(const Graph &graph) : queue_(graph, kParams) { queue_.allocate(1); }

	int check(const Bytes &blocks, BufferHeader header, uint32_t bytesUsed) const
	{
		const std::span<uint8_t> buffer = queue_.bytes(0);
		std::memcpy(buffer.data(), &header, sizeof(header));
		std::copy_n(blocks.begin(), std::min(blocks.size(), buffer.size() - sizeof(header)),
			    &buffer[sizeof(header)]);

		const int result = queue_.submit(VIDIOC_PREPARE_BUF, 0, bytesUsed);
		return result ? result : queue_.streamOff();
	}

	int check(const Bytes &blocks) const
	{
		const uint32_t size = blocks.size();
		return check(blocks, { V4L2_ISP_PARAMS_VERSION_V1, size }, sizeof(BufferHeader) + size);
	}

private:
	Queue queue_;
};

/* One of each type, as src/c55 writes them. */
std::vector<Bytes> defaultBlocks(const c55::Driver &driver)
{
	Bytes buffer(c55::paramsBufferSize(driver.level));
	buffer.resize(c55::writeParams({}, nullptr, driver, buffer));

	std::vector<Bytes> blocks;
	for (auto rest = std::span(buffer).subspan(sizeof(BufferHeader)); !rest.empty();
	     rest = rest.subspan(blocks.back().size()))
		blocks.emplace_back(rest.begin(), rest.begin() + headerOf(rest).size);

	return blocks;
}

void recordHeaders(const Checker &checker, Bytes block)
{
	const auto [type, unused, size] = headerOf(block);
	const uint32_t header = sizeof(BlockHeader);

	for (const uint16_t flags : { 0, 1, 2, 3, 4, 0x101, 0xfffe }) {
		std::string line = "type " + std::to_string(type) + ", flags " + std::to_string(flags) + ", sizes";
		for (const uint32_t claimed : { 0U, 4U, header, size - header, size - 1, size, size + header }) {
			Bytes resized = block;
			resized.resize(std::max(claimed, header));
			setHeader(resized, { type, flags, claimed });
			line += ' ' + std::to_string(claimed) + ':' + outcome(checker.check(resized));
		}
		say(line);
	}
}

/* For each byte with a limit: whether it may be 0, and the most that it may be. */
void recordRanges(const Checker &checker, const Bytes &valid)
{
	for (std::size_t offset = sizeof(BlockHeader); offset < valid.size(); offset++) {
		auto takes = [&](uint8_t value) {
			Bytes block = valid;
			block[offset] = value;
			return value == valid[offset] || !checker.check(block);
		};

		unsigned int most = takes(UINT8_MAX) ? UINT8_MAX : valid[offset];
		for (unsigned int refused = UINT8_MAX; most + 1 < refused;) {
			const unsigned int middle = (most + refused) / 2;
			(takes(middle) ? most : refused) = middle;
		}

		if (const bool zero = takes(0); !zero || most < UINT8_MAX)
			say("  byte " + std::to_string(offset) + (zero ? ": up to " : ": not 0, up to ") +
			    std::to_string(most));
	}
}

void recordValues(const Checker &checker, Bytes block, const c55::Driver &driver)
{
	const auto [type, unused, size] = headerOf(block);

	Bytes ones(size, UINT8_MAX);
	for (const uint16_t flags : { kEnable, kDisable }) {
		setHeader(ones, { type, flags, size });
		say("  flags " + std::to_string(flags) + ": all bits clear " +
		    outcome(checker.check(emptyBlock(type, flags, size))) + ", all set " +
		    outcome(checker.check(ones)));
	}

	setHeader(block, { type, kEnable, size });
	if (type >= driver.firstType)
		recordRanges(checker, block);
}

void recordRandomBuffer(const Checker &checker, const std::vector<Bytes> &blocks, Dice &dice)
{
	Bytes data;
	std::string line = "blocks";

	for (uint32_t count = dice.below(6); count; count--) {
		const Bytes &block = dice.oneIn(6) ? emptyBlock(dice.below(kTypesTried), kDisable, sizeof(BlockHeader))
						   : blocks[dice.below(blocks.size())];
		data.insert(data.end(), block.begin(), block.end());
		line += ' ' + std::to_string(headerOf(block).type);
	}

	auto slip = [&] { return dice.oneIn(8) ? dice.pick({ -8U, -1U, 1, 4, 8 }) : 0; };
	const uint32_t size = data.size() + slip();
	const uint32_t bytesUsed = dice.oneIn(20) ? dice.below(8) : sizeof(BufferHeader) + size + slip();
	const BufferHeader header{ dice.oneIn(10) ? dice.length() : dice.below(2), size };

	data.resize(data.size() + sizeof(BlockHeader));
	say(line + ", header " + dump(header) + ", used " + std::to_string(bytesUsed) + " -> " +
	    outcome(checker.check(data, header, bytesUsed)));
}

} /* namespace */

void recordParameters(const Graph &graph, Dice &dice)
{
	const c55::Driver driver = graph.driver();
	const std::vector<Bytes> blocks = defaultBlocks(driver);
	const Checker checker(graph);

	for (uint16_t type = 0; type < kTypesTried; type++)
		say("disable type " + std::to_string(type) + " -> " +
		    outcome(checker.check(emptyBlock(type, kDisable, sizeof(BlockHeader)))));

	Bytes all;
	for (const Bytes &block : blocks) {
		recordHeaders(checker, block);
		recordValues(checker, block, driver);
		all.insert(all.end(), block.begin(), block.end());
	}

	const BufferHeader full{ V4L2_ISP_PARAMS_VERSION_V1, static_cast<uint32_t>(all.size()) };
	say("every block, with no size given -> " + outcome(checker.check(all, full, 0)));

	for (unsigned int i = 0; i < kRandomBuffers; i++)
		recordRandomBuffer(checker, blocks, dice);
}

} /* namespace acamera::compare */
