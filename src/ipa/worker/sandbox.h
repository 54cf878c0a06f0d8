/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The sandbox of the IPA's process
 */

#pragma once

#include <string>
#include <vector>

namespace libcamera::ipa::acamera {

void closeDescriptorsAbove(int last);

/* For good, and for a process with one thread. Returns each layer that could not be had, with the cause. */
std::vector<std::string> enterSandbox();

} /* namespace libcamera::ipa::acamera */
