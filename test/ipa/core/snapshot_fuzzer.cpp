/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The libFuzzer target for the reader of snapshots
 */

#include <cstdlib>
#include <fstream>

#include "snapshot_probe.h"

using acamera::test::SnapshotProbe;

extern "C" int LLVMFuzzerInitialize(int *argc, char ***argv);
extern "C" int LLVMFuzzerTestOneInput(const uint8_t *data, std::size_t size);

int LLVMFuzzerInitialize(int *, char ***)
{
	if (const char *file = std::getenv("ACAMERA_FUZZ_SEED"))
		std::ofstream(file) << acamera::test::richSnapshot();

	return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, std::size_t size)
{
	static SnapshotProbe probe;

	if (probe.offer({ reinterpret_cast<const char *>(data), size }) == SnapshotProbe::Outcome::Harmful)
		std::abort();

	return 0;
}
