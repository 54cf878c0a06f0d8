/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What the board's devices share, and what each must do
 */

#include "soc.h"

#include <algorithm>
#include <iostream>
#include <sstream>
#include <stdexcept>

namespace acamera::kernel {

std::shared_ptr<sim::Memory> Soc::dma(const std::string &master, uint64_t address, uint64_t bytes)
{
	std::shared_ptr<sim::Memory> buffer = address ? sim::Memory::part(memory, address, bytes) : nullptr;
	if (!buffer)
		complain(master + " was given " + std::to_string(bytes) + " bytes at " + hex(address) +
			 ", where no buffer can be");

	return buffer;
}

void Soc::complain(const std::string &complaint)
{
	if (complaints_.insert(complaint).second)
		std::cerr << "acamera-board: " << complaint << std::endl;
}

std::span<uint8_t> RegisterFile::window(uint32_t offset, std::size_t size)
{
	if (offset + size > words_.size() * sizeof(uint32_t))
		throw std::out_of_range("no register at offset " + hex(offset));

	return { reinterpret_cast<uint8_t *>(words_.data()) + offset, size };
}

std::size_t RegisterFile::read(uint32_t offset, std::span<uint8_t> bytes)
{
	std::ranges::copy(window(offset, bytes.size()), bytes.begin());
	return bytes.size();
}

void RegisterFile::write(uint32_t offset, std::span<const uint8_t> bytes)
{
	const std::span<uint8_t> target = window(offset, bytes.size());
	const uint32_t before = at(offset);

	std::ranges::copy(bytes, target.begin());
	if (bytes.size() == sizeof(uint32_t))
		written(offset, before);
}

std::string hex(uint64_t value)
{
	std::ostringstream text;
	text << std::showbase << std::hex << value;
	return text.str();
}

std::optional<unsigned int> rawDepthOf(uint32_t dataType)
{
	constexpr uint32_t kRaw8 = 0x2a;
	constexpr uint32_t kRaw16 = 0x2e;

	if (dataType < kRaw8 || dataType > kRaw16)
		return std::nullopt;

	return 8 + 2 * (dataType - kRaw8);
}

} /* namespace acamera::kernel */
