/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The ISP's own frame timing and test patterns
 */

#pragma once

#include <functional>

#include "hardware/pattern_generator.h"

#include "config_space.h"

namespace acamera::kernel {

class VideoGenerator : public sim::FrameSource
{
public:
	struct Registers {
		ConfigSpace space;
		uint32_t blanking;
	};

	/* `registers` gives those that the next frame start will take. */
	VideoGenerator(sim::Timeline &timeline, std::function<Registers()> registers)
		: FrameSource(timeline), registers_(std::move(registers))
	{
	}

private:
	sim::FrameTiming latch(uint64_t frame) override;
	bool produce(uint64_t index, sim::Frame &frame) override;
	void settleRegisters() override {}

	std::function<Registers()> registers_;
	sim::PatternPainter painter_; /* The renderer's alone. */
};

} /* namespace acamera::kernel */
