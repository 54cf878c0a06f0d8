/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The ISP's registers, as a test in the guest can see them
 */

#include "register_log.h"

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <stdexcept>

namespace acamera::test {

using kernel::ConfigSpace;

namespace {

constexpr char kWindow[] = "/dev/isp-registers";
constexpr uint32_t kPingToPong = 0x17fc0;

std::filesystem::path logFolder()
{
	const char *name = std::getenv("ACAMERA_TEST_REGISTERS");
	if (!name)
		throw std::runtime_error("ACAMERA_TEST_REGISTERS is not set: use test/kernel/patches/run");

	return name;
}

ConfigSpace readSpace(const std::filesystem::path &path, uint32_t offset = 0)
{
	ConfigSpace space;

	std::ifstream file(path, std::ios::binary);
	if (!file.seekg(offset).read(reinterpret_cast<char *>(space.words().data()), ConfigSpace::kBytes))
		throw std::runtime_error(path.string() + ": cannot read a configuration space");

	return space;
}

} /* namespace */

RegisterLog::RegisterLog() : first_(std::distance(std::filesystem::directory_iterator(logFolder()), {}))
{
}

std::vector<ConfigSpace> RegisterLog::frames(unsigned int count) const
{
	std::vector<ConfigSpace> spaces;
	spaces.reserve(count);

	for (unsigned int frame = 0; frame < count; frame++)
		spaces.push_back(
			readSpace(logFolder() / (std::to_string(first_ + frame) + (frame % 2 ? ".pong" : ".ping"))));

	return spaces;
}

std::array<ConfigSpace, 2> bothSpaces()
{
	return { readSpace(kWindow, ConfigSpace::kFirstAddress),
		 readSpace(kWindow, ConfigSpace::kFirstAddress + kPingToPong) };
}

} /* namespace acamera::test */
