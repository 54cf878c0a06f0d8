/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The libFuzzer target for the reader of libraries
 */

#include "tune/fuzz/fuzzer.h"

using namespace acamera;

int LLVMFuzzerInitialize(int *, char ***)
{
	return test::leaveSeed(test::asLibrary(test::kFewTables, test::kFewTables));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, std::size_t size)
{
	return test::tryInput(tune::vendor::readLibrary, data, size);
}
