/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A fault that a scene asks for
 */

#pragma once

#include <cstdint>

namespace acamera::sim {

struct Fault {
	enum class Kind : uint8_t {
		DropFrame,
		Silence,
		ErrorBuffer,
		CorruptStatistics,
		ZeroStatistics,
		Ioctl,
		Unplug,
		KillIpa,
		StopIpa,
		IpaRubbish,
	};

	Kind kind = Kind::DropFrame;
	uint64_t frame = 0;
	uint64_t count = 1; /* Of frames, buffers or calls. */
	uint64_t skip = 0; /* So many of them pass first. */
	uint32_t request = 0; /* The ioctl. */
};

} /* namespace acamera::sim */
