/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * One of the ISP's two configuration spaces
 */

#pragma once

#include <array>
#include <cstdint>
#include <span>

namespace acamera::kernel {

/* Both spaces go by the ping space's addresses, as in the driver's header. */
class ConfigSpace
{
public:
	static constexpr uint32_t kFirstAddress = 0x0ab6c;
	static constexpr uint32_t kBytes = 0x1231c;
	/* From a register of the full-resolution pipe to that of the downscale pipe. */
	static constexpr uint32_t kPipeStride = 0x174;

	uint32_t word(uint32_t address) const { return words_.at((address - kFirstAddress) / 4); }
	uint32_t &word(uint32_t address) { return words_.at((address - kFirstAddress) / 4); }

	uint32_t field(uint32_t address, unsigned int high, unsigned int low) const
	{
		return (word(address) & mask(high, low)) >> low;
	}

	void setField(uint32_t address, unsigned int high, unsigned int low, uint32_t value)
	{
		word(address) = (word(address) & ~mask(high, low)) | ((value << low) & mask(high, low));
	}

	bool bit(uint32_t address, unsigned int index) const { return field(address, index, index); }
	/* Tables of bytes are little-endian. */
	uint8_t byte(uint32_t address) const { return word(address) >> (address % 4 * 8); }

	std::span<uint32_t> words() { return words_; }
	std::span<const uint32_t> words() const { return words_; }

private:
	static constexpr uint32_t mask(unsigned int high, unsigned int low)
	{
		return (UINT32_MAX >> (31 - high)) & (UINT32_MAX << low);
	}

	std::array<uint32_t, kBytes / 4> words_{};
};

} /* namespace acamera::kernel */
