/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Between RGB and semi-planar YUV
 */

#include "still/yuv.h"

#include <algorithm>
#include <cmath>

namespace acamera::still {

namespace {

constexpr int kFractionBits = 16;
constexpr int kNeutral = 128;

struct Weights {
	explicit Weights(c55::YuvStandard standard)
	{
		if (standard == c55::YuvStandard::Bt709Full || standard == c55::YuvStandard::Bt709Limited) {
			red = 0.2126;
			blue = 0.0722;
		}

		if (c55::isLimited(standard)) {
			black = 16;
			lumaScale = 219.0 / 255;
			chromaScale = 224.0 / 255;
		}
	}

	double green() const { return 1 - red - blue; }
	/* Chroma codes for each code by which a colour exceeds luma. */
	double cbScale() const { return chromaScale / (2 - 2 * blue); }
	double crScale() const { return chromaScale / (2 - 2 * red); }

	double red = 0.299;
	double blue = 0.114;
	int black = 0;
	double lumaScale = 1.0;
	double chromaScale = 1.0;
};

int fixed(double value)
{
	return std::lround(value * (1 << kFractionBits));
}

uint8_t toCode(int value, int offset = 0)
{
	return std::clamp(((value + (1 << (kFractionBits - 1))) >> kFractionBits) + offset, 0, 255);
}

} /* namespace */

photo::Frame toYuv(const imageio::Photograph &photograph, c55::YuvStandard standard)
{
	using Row = std::array<int, 3>;

	const Weights w(standard);
	const auto scaled = [](double scale, double red, double green, double blue) {
		return Row{ fixed(scale * red), fixed(scale * green), fixed(scale * blue) };
	};
	const auto dot = [](const Row &row, const auto &rgb) {
		return row[0] * rgb[0] + row[1] * rgb[1] + row[2] * rgb[2];
	};

	/* Chroma is made from the sum of four pixels. */
	const Row toLuma = scaled(w.lumaScale, w.red, w.green(), w.blue);
	const Row toCb = scaled(w.cbScale() / 4, -w.red, -w.green(), 1 - w.blue);
	const Row toCr = scaled(w.crScale() / 4, 1 - w.red, -w.green(), -w.blue);

	const int width = photograph.size.width;
	const int height = photograph.size.height;
	photo::Frame frame(width + width % 2, height + height % 2);

	for (int y = 0; y < frame.height(); y += 2) {
		const imageio::Rgb8 *from[] = { photograph.row(y), photograph.row(std::min(y + 1, height - 1)) };
		uint8_t *luma[] = { frame.luma(y), frame.luma(y + 1) };
		uint8_t *chroma = frame.chroma(y / 2);

		for (int x = 0; x < width; x += 2) {
			Row sum{};

			for (int site = 0; site < 4; site++) {
				const imageio::Rgb8 pixel = from[site / 2][std::min(x + site % 2, width - 1)];

				luma[site / 2][x + site % 2] = toCode(dot(toLuma, pixel), w.black);
				sum = { sum[0] + pixel[0], sum[1] + pixel[1], sum[2] + pixel[2] };
			}

			chroma[x] = toCode(dot(toCb, sum), kNeutral);
			chroma[x + 1] = toCode(dot(toCr, sum), kNeutral);
		}
	}

	return frame;
}

imageio::Photograph toRgb(const photo::FrameView &frame, base::Size size, c55::YuvStandard standard)
{
	/* Chroma is interpolated with weights of 3 and 1 each way, which leaves it 16 times too large. */
	const Weights w(standard);
	const int fromLuma = fixed(1 / w.lumaScale);
	const int redFromCr = fixed(1 / w.crScale() / 16);
	const int blueFromCb = fixed(1 / w.cbScale() / 16);
	const int greenFromCr = fixed(-w.red / w.green() / w.crScale() / 16);
	const int greenFromCb = fixed(-w.blue / w.green() / w.cbScale() / 16);
	const int cbAt = frame.format == photo::Format::NV21;

	const auto neighbour = [](int at, int length) {
		return std::clamp(at / 2 + (at % 2 ? 1 : -1), 0, length / 2 - 1);
	};

	imageio::Photograph photograph{ size, std::vector<imageio::Rgb8>(std::size_t{ size.width } * size.height) };
	std::vector<int> chroma(frame.width);

	for (unsigned int y = 0; y < size.height; y++) {
		const uint8_t *luma = frame.luma + y * frame.lumaStride;
		const uint8_t *near = frame.chroma + y / 2 * frame.chromaStride;
		const uint8_t *far = frame.chroma + neighbour(y, frame.height) * frame.chromaStride;
		imageio::Rgb8 *to = photograph.row(y);

		for (int x = 0; x < frame.width; x++)
			chroma[x] = 3 * near[x] + far[x] - 4 * kNeutral;

		for (unsigned int x = 0; x < size.width; x++) {
			const int *own = &chroma[x & ~1];
			const int *beside = &chroma[2 * neighbour(x, frame.width)];
			const int cb = 3 * own[cbAt] + beside[cbAt];
			const int cr = 3 * own[1 - cbAt] + beside[1 - cbAt];
			const int grey = fromLuma * (luma[x] - w.black);

			to[x] = { toCode(grey + redFromCr * cr), toCode(grey + greenFromCr * cr + greenFromCb * cb),
				  toCode(grey + blueFromCb * cb) };
		}
	}

	return photograph;
}

void swapChroma(photo::Frame &frame)
{
	for (uint8_t *pair = frame.chroma(), *end = frame.chroma(frame.height() / 2); pair < end; pair += 2)
		std::swap(pair[0], pair[1]);
}

} /* namespace acamera::still */
