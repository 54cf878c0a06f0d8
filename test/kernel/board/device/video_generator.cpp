/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The ISP's own frame timing and test patterns
 */

#include "video_generator.h"

#include "register_decoder.h"

namespace acamera::kernel {

namespace {

constexpr uint32_t kPatternControl = 0x18ed8;
constexpr uint32_t kPatternType = 0x18edc;

} /* namespace */

sim::FrameTiming VideoGenerator::latch(uint64_t)
{
	const Registers registers = registers_();
	const base::Size size = activeSize(registers.space);

	return { size.width + (registers.blanking & 0xffff), size.height, size.height + (registers.blanking >> 16),
		 sim::PatternGenerator::kPixelRateHz };
}

/* The timing runs even in a frame whose space has the pattern off. Such a frame is black. */
bool VideoGenerator::produce(uint64_t, sim::Frame &frame)
{
	const ConfigSpace space = registers_().space;
	if (!space.bit(kPatternControl, 0))
		return true;

	const auto pattern = static_cast<sim::PatternPainter::Pattern>(space.byte(kPatternType));
	timeline_.renderer().submit([this, pattern, size = activeSize(space), rgb = space.bit(kPatternControl, 1),
				     picture = frame.picture] { *picture = painter_.paint(pattern, size, rgb); });

	return true;
}

} /* namespace acamera::kernel */
