/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The ISP's test pattern generator
 */

#include "hardware/pattern_generator.h"

/* The driver gives only the patterns' names and a white background. The drawings are ours. */

namespace acamera::sim {

namespace {

using Pattern = PatternGenerator::Pattern;
using Rgb = std::array<uint16_t, 3>;

constexpr unsigned int kBitDepth = 16;
constexpr uint16_t kFull = 0xffff;

constexpr std::array<Rgb, 8> kBars{ {
	{ kFull, kFull, kFull },
	{ kFull, kFull, 0 },
	{ 0, kFull, kFull },
	{ 0, kFull, 0 },
	{ kFull, 0, kFull },
	{ kFull, 0, 0 },
	{ 0, 0, kFull },
	{ 0, 0, 0 },
} };

Rgb grey(uint16_t level)
{
	return { level, level, level };
}

bool inside(unsigned int position, unsigned int length, unsigned int margin)
{
	return position >= margin && position < length - margin;
}

Rgb colourAt(Pattern pattern, base::Size size, unsigned int x, unsigned int y)
{
	const auto [width, height] = size;

	switch (pattern) {
	case Pattern::FlatField:
		break;
	case Pattern::HorizontalGradient:
		return grey(x * kFull / (width - 1));
	case Pattern::VerticalGradient:
		return grey(y * kFull / (height - 1));
	case Pattern::VerticalBars:
		return kBars[x * kBars.size() / width];
	case Pattern::Rectangle:
		return grey(inside(x, width, width / 4) && inside(y, height, height / 4) ? 0 : kFull);
	case Pattern::WhiteFrame:
		return grey(inside(x, width, 2) && inside(y, height, 2) ? 0 : kFull);
	}

	return grey(kFull);
}

} /* namespace */

void PatternGenerator::setFormat(base::Size size, bool rgb)
{
	size_ = size;
	rgb_ = rgb;
}

FrameTiming PatternGenerator::latch(uint64_t frame)
{
	return { size_.width + kHblankPixels, size_.height, size_.height + vblank_.valueFor(frame), kPixelRateHz };
}

bool PatternGenerator::produce(uint64_t index, Frame &frame)
{
	/* The driver switches the pattern on only after it has written the first frame's registers. */
	if (index == 0)
		return true;

	const auto pattern = static_cast<Pattern>(pattern_.valueFor(index));

	timeline_.renderer().submit(
		[this, pattern, picture = frame.picture] { *picture = painter_.paint(pattern, size_, rgb_); });

	return true;
}

void PatternGenerator::settleRegisters()
{
	pattern_.settle();
	vblank_.settle();
}

Picture PatternPainter::paint(Pattern pattern, base::Size size, bool rgb)
{
	if (drawn_ != std::tuple(pattern, size, rgb))
		draw(pattern, size, rgb);

	Picture picture{ .planes = {}, .rgb = rgb };
	for (unsigned int i = 0; i < planes_.size(); i++)
		picture.planes[i] = { planes_[i].data(), size.width, size, kBitDepth };

	return picture;
}

void PatternPainter::draw(Pattern pattern, base::Size size, bool rgb)
{
	const unsigned int planeCount = rgb ? 3 : 1;

	for (unsigned int plane = 0; plane < planeCount; plane++) {
		planes_[plane].resize(size.width * size.height);
		uint16_t *sample = planes_[plane].data();

		for (unsigned int y = 0; y < size.height; y++) {
			for (unsigned int x = 0; x < size.width; x++)
				*sample++ = colourAt(pattern, size, x, y)[rgb ? plane : x % 2 + y % 2];
		}
	}

	drawn_ = { pattern, size, rgb };
}

} /* namespace acamera::sim */
