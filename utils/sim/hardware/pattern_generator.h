/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The ISP's test pattern generator
 */

#pragma once

#include <array>
#include <optional>
#include <vector>

#include "hardware/frame_source.h"

namespace acamera::sim {

class PatternGenerator : public FrameSource
{
public:
	static constexpr uint32_t kHblankPixels = 32;
	static constexpr uint32_t kPixelRateHz = 100'000'000;

	enum class Pattern : uint8_t {
		FlatField,
		HorizontalGradient,
		VerticalGradient,
		VerticalBars,
		Rectangle,
		WhiteFrame,
	};

	using FrameSource::FrameSource;

	/* Only between streams. Bayer output is RGGB. */
	void setFormat(isp::Size size, bool rgb);

	/* The pattern goes through the ping and pong spaces. Blanking does not. */
	void setPattern(Pattern pattern) { write(pattern_, static_cast<int32_t>(pattern), 2); }
	void setVblank(int32_t lines) { write(vblank_, lines, 1); }

private:
	FrameTiming latch(uint64_t frame) override;
	bool produce(uint64_t index, Frame &frame) override;
	void settleRegisters() override;
	void draw(Pattern pattern);

	isp::Size size_;
	bool rgb_ = false;
	DelayedRegister pattern_, vblank_;

	std::optional<Pattern> drawn_;
	std::array<std::vector<uint16_t>, 3> planes_;
};

} /* namespace acamera::sim */
