/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The libFuzzer target for recordings, and so for every message
 */

#pragma once

#include <cstdint>
#include <string>

extern "C" int LLVMFuzzerInitialize(int *argc, char ***argv);
extern "C" int LLVMFuzzerTestOneInput(const uint8_t *data, std::size_t size);

namespace acamera::test {

/** A short recording, with one of each message that holds controls. */
std::string recordingSeed();

} /* namespace acamera::test */
