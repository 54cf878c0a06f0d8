/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The ISP's test pattern generator
 */

#pragma once

#include <array>
#include <optional>
#include <tuple>
#include <vector>

#include "hardware/frame_source.h"

namespace acamera::sim {

class PatternPainter
{
public:
	enum class Pattern : uint8_t {
		FlatField,
		HorizontalGradient,
		VerticalGradient,
		VerticalBars,
		Rectangle,
		WhiteFrame,
	};

	/* Bayer output is RGGB. The picture holds until the next call. */
	Picture paint(Pattern pattern, base::Size size, bool rgb);

private:
	void draw(Pattern pattern, base::Size size, bool rgb);

	std::optional<std::tuple<Pattern, base::Size, bool>> drawn_;
	std::array<std::vector<uint16_t>, 3> planes_;
};

class PatternGenerator : public FrameSource
{
public:
	using Pattern = PatternPainter::Pattern;

	static constexpr uint32_t kHblankPixels = 32;
	static constexpr uint32_t kPixelRateHz = 100'000'000;

	using FrameSource::FrameSource;

	/* Only between streams. */
	void setFormat(base::Size size, bool rgb);

	/* The pattern goes through the ping and pong spaces. Blanking does not. */
	void setPattern(Pattern pattern) { write(pattern_, static_cast<int32_t>(pattern), 2); }
	void setVblank(int32_t lines) { write(vblank_, lines, 1); }

private:
	FrameTiming latch(uint64_t frame) override;
	bool produce(uint64_t index, Frame &frame) override;
	void settleRegisters() override;

	base::Size size_;
	bool rgb_ = false;
	DelayedRegister pattern_, vblank_;
	PatternPainter painter_; /* The renderer's alone. */
};

} /* namespace acamera::sim */
