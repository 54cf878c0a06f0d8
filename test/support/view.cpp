/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What a frame buffer shows, in a form that can be measured
 */

#include "support/view.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <numbers>
#include <stdexcept>

#include <linux/drm_fourcc.h>

#include <libcamera/formats.h>

#include "libcamera/internal/bayer_format.h"
#include "libcamera/internal/mapped_framebuffer.h"

#include "base/colour_difference.h"
#include "base/srgb.h"

namespace acamera::rig {

using namespace libcamera;

namespace {

using Rgb = std::array<float, 3>;

constexpr unsigned int kSamplesPerSide = 2;

class Decoder
{
public:
	Decoder(const MappedFrameBuffer &memory, const StreamConfiguration &stream)
		: planes_(memory.planes()), stream_(stream), space_(stream.colorSpace.value_or(ColorSpace::Raw)),
		  bayer_(BayerFormat::fromPixelFormat(stream.pixelFormat))
	{
	}

	/* For an even x and y. */
	Rgb linear(unsigned int x, unsigned int y) const
	{
		Rgb rgb = encoded(x, y);
		if (space_.transferFunction != ColorSpace::TransferFunction::Linear) {
			for (float &value : rgb)
				value = base::srgbToLinear(std::clamp(value, 0.0F, 1.0F));
		}

		return rgb;
	}

private:
	template<typename T> T word(unsigned int index, unsigned int y, unsigned int plane = 0) const
	{
		const std::size_t offset = y * stream_.stride + index * sizeof(T);
		if (plane >= planes_.size() || offset + sizeof(T) > planes_[plane].size())
			throw std::out_of_range("The buffer is smaller than its stream's stride says");

		T value;
		std::memcpy(&value, &planes_[plane][offset], sizeof(T));
		return value;
	}

	float byte(unsigned int index, unsigned int y, unsigned int plane = 0) const
	{
		return word<uint8_t>(index, y, plane);
	}

	Rgb fromYuv(float luma, float u, float v) const
	{
		const bool limited = space_.range == ColorSpace::Range::Limited;
		const bool bt601 = space_.ycbcrEncoding == ColorSpace::YcbcrEncoding::Rec601;
		const float redShare = bt601 ? 0.299F : 0.2126F;
		const float blueShare = bt601 ? 0.114F : 0.0722F;

		luma = limited ? (luma - 16) / 219 : luma / 255;
		const float red = luma + 2 * (1 - redShare) * (v - 128) / (limited ? 224 : 255);
		const float blue = luma + 2 * (1 - blueShare) * (u - 128) / (limited ? 224 : 255);

		return { red, (luma - redShare * red - blueShare * blue) / (1 - redShare - blueShare), blue };
	}

	Rgb fromBayer(unsigned int x, unsigned int y) const
	{
		const unsigned int column = bayer_.order == BayerFormat::BGGR || bayer_.order == BayerFormat::GRBG;
		const unsigned int row = bayer_.order == BayerFormat::BGGR || bayer_.order == BayerFormat::GBRG;
		const auto at = [&](unsigned int dx, unsigned int dy) {
			return word<uint16_t>(x + dx, y + dy) / 65536.0F;
		};

		return { at(column, row), at(1 - column, row), at(1 - column, 1 - row) };
	}

	Rgb encoded(unsigned int x, unsigned int y) const
	{
		const auto field = [](uint32_t bits, unsigned int shift, unsigned int width) {
			return static_cast<float>(bits >> shift & ((1U << width) - 1)) / ((1U << width) - 1);
		};

		switch (stream_.pixelFormat.fourcc()) {
		case DRM_FORMAT_XRGB8888:
			return { byte(4 * x + 2, y) / 255, byte(4 * x + 1, y) / 255, byte(4 * x, y) / 255 };
		case DRM_FORMAT_RGB888:
			return { byte(3 * x + 2, y) / 255, byte(3 * x + 1, y) / 255, byte(3 * x, y) / 255 };
		case DRM_FORMAT_RGB565: {
			const auto bits = word<uint16_t>(x, y);
			return { field(bits, 11, 5), field(bits, 5, 6), field(bits, 0, 5) };
		}
		case DRM_FORMAT_ARGB2101010: {
			const auto bits = word<uint32_t>(x, y);
			return { field(bits, 20, 10), field(bits, 10, 10), field(bits, 0, 10) };
		}
		case DRM_FORMAT_NV12:
			return fromYuv(byte(x, y), byte(x, y / 2, 1), byte(x + 1, y / 2, 1));
		case DRM_FORMAT_NV21:
			return fromYuv(byte(x, y), byte(x + 1, y / 2, 1), byte(x, y / 2, 1));
		case DRM_FORMAT_YUYV:
			return fromYuv(byte(2 * x, y), byte(2 * x + 1, y), byte(2 * x + 3, y));
		case DRM_FORMAT_UYVY:
			return fromYuv(byte(2 * x + 1, y), byte(2 * x, y), byte(2 * x + 2, y));
		case DRM_FORMAT_Y210:
			return fromYuv(word<uint16_t>(2 * x, y) / 256.0F, word<uint16_t>(2 * x + 1, y) / 256.0F,
				       word<uint16_t>(2 * x + 3, y) / 256.0F);
		case DRM_FORMAT_R8:
			return fromYuv(byte(x, y), 128, 128);
		default:
			return fromBayer(x, y);
		}
	}

	const std::vector<MappedBuffer::Plane> &planes_;
	const StreamConfiguration &stream_;
	ColorSpace space_;
	BayerFormat bayer_;
};

} /* namespace */

double Colour::degreesFrom(const Colour &other) const
{
	const double cosine =
		(r * other.r + g * other.g + b * other.b) / std::hypot(r, g, b) / std::hypot(other.r, other.g, other.b);

	return std::acos(std::min(cosine, 1.0)) * 180 / std::numbers::pi;
}

double Colour::deltaE(const Colour &other) const
{
	const std::array<double, 3> one = base::toLab({ r, g, b });
	const std::array<double, 3> two = base::toLab({ other.r, other.g, other.b });

	return std::hypot(one[0] - two[0], one[1] - two[1], one[2] - two[2]);
}

Area chartPatch(unsigned int index)
{
	const unsigned int row = index / 6;

	return { (index % 6 + 0.25) / 6, (row + 0.25) / 4, 0.5 / 6, 0.5 / 4 };
}

View::View(const FrameBuffer &buffer, const StreamConfiguration &stream) : cells_(kColumns * kRows)
{
	const MappedFrameBuffer memory(&buffer, MappedFrameBuffer::MapFlag::Read);
	const Decoder decoder(memory, stream);

	const auto pixel = [](unsigned int sample, unsigned int cells, unsigned int pixels) {
		return (2 * sample + 1) * pixels / (2 * cells * kSamplesPerSide) & ~1U;
	};

	for (unsigned int y = 0; y < kRows * kSamplesPerSide; y++) {
		for (unsigned int x = 0; x < kColumns * kSamplesPerSide; x++) {
			const Rgb rgb = decoder.linear(pixel(x, kColumns, stream.size.width),
						       pixel(y, kRows, stream.size.height));
			Rgb &cell = cells_[y / kSamplesPerSide * kColumns + x / kSamplesPerSide];

			for (std::size_t i = 0; i < rgb.size(); i++)
				cell[i] += rgb[i] / (kSamplesPerSide * kSamplesPerSide);
		}
	}
}

Colour View::mean(const Area &area) const
{
	Colour sum;
	double count = 0;

	for (unsigned int i = 0; i < cells_.size(); i++) {
		const unsigned int row = i / kColumns;
		const double x = (i % kColumns + 0.5) / kColumns - area.x;
		const double y = (row + 0.5) / kRows - area.y;

		if (x >= 0 && x < area.width && y >= 0 && y < area.height) {
			sum = { sum.r + cells_[i][0], sum.g + cells_[i][1], sum.b + cells_[i][2] };
			count++;
		}
	}

	return { sum.r / count, sum.g / count, sum.b / count };
}

} /* namespace acamera::rig */
