/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Made-up calibration files in the vendors' forms
 */

#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace acamera::test {

struct MadeTable {
	std::vector<int64_t> values;
	unsigned int bytes = 2;
	unsigned int columns = 0; /* 0 is one row. */
};

using MadeTables = std::map<std::string, MadeTable>;

/* Each table that has a counterpart, with plausible values. */
MadeTables staticTables();
MadeTables dynamicTables();

std::string asC(const MadeTables &tables, const std::string &function);

struct LibraryQuirks {
	bool stripped = false;
	/* Descriptors that say these rows, columns and width, whatever the array is. */
	std::map<std::string, std::vector<uint16_t>> descriptors{};
};

std::string asLibrary(const MadeTables &staticHalf, const MadeTables &dynamicHalf, const LibraryQuirks &quirks = {});

} /* namespace acamera::test */
