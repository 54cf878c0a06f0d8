/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What the libFuzzer targets share
 */

#pragma once

#include <cstdlib>
#include <fstream>

#include "tune/vendor/tables.h"
#include "tune/vendor_samples.h"

extern "C" int LLVMFuzzerInitialize(int *argc, char ***argv);
extern "C" int LLVMFuzzerTestOneInput(const uint8_t *data, std::size_t size);

namespace acamera::test {

inline const MadeTables kFewTables{ { "STATIC_WB", { { 464, 256, 256, 482 } } },
				    { "GAMMA", { { 0, 0 }, 4 } },
				    { "DP_SLOPE", { { 0, 170, 64, 9 }, 2, 2 } } };

inline int leaveSeed(const std::string &bytes)
{
	if (const char *file = std::getenv("ACAMERA_FUZZ_SEED"))
		std::ofstream(file) << bytes;

	return 0;
}

/* Anything but a result, or an error that names the file, is a finding. */
template<typename Read> int tryInput(const Read &read, const uint8_t *data, std::size_t size)
{
	try {
		read({ reinterpret_cast<const char *>(data), size }, "input");
	} catch (const tune::Error &error) {
		if (!std::string_view(error.what()).starts_with("input:"))
			std::abort();
	}

	return 0;
}

} /* namespace acamera::test */
