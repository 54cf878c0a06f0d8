/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The libFuzzer target for the reader of C
 */

#include "tune/fuzz/fuzzer.h"

using namespace acamera;

int LLVMFuzzerInitialize(int *, char ***)
{
	return test::leaveSeed("#define A (1 << LOG2_GAIN_SHIFT), \\\n 0x2u\n#if defined(A) && !B /* c */\n#elif "
			       "(uint8_t)~1 % 3\n#else\n#endif // d\n" +
			       test::asC(test::kFewTables, "get_static_calibrations"));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, std::size_t size)
{
	return test::tryInput(tune::vendor::readC, data, size);
}
