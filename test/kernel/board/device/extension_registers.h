/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The registers of the units that only the extended driver reaches
 */

#pragma once

#include <cstdint>

#include "c55/extension.h"

#include "config_space.h"

namespace acamera::kernel {

/* Temper's frame buffer, as its DMA is set up. */
struct TemperMemory {
	bool reads;
	bool writes;
	bool filters; /* Otherwise the frame passes unchanged, and replaces the history. */
	uint8_t format;
	uint32_t readAddress;
	uint32_t writeAddress;
	uint32_t stride;
};

void resetExtensionRegisters(ConfigSpace &space);
c55::ExtensionSettings decodeExtensionRegisters(const ConfigSpace &space);
TemperMemory decodeTemperMemory(const ConfigSpace &space);

} /* namespace acamera::kernel */
