/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Pictures in semi-planar YUV 4:2:0
 */

#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace acamera::photo {

inline constexpr int kMinSide = 16;
inline constexpr int kMaxSide = 16384;
inline constexpr std::size_t kMaxPixels = 64 << 20;

enum class Format : uint8_t {
	NV12, /* Cb, then Cr. */
	NV21,
};

struct Rectangle {
	int x = 0;
	int y = 0;
	int width = 0;
	int height = 0;

	bool operator==(const Rectangle &) const = default;
};

/* Another's memory: 8 bits, gamma-encoded and of full range, as in a JPEG file. Strides are in bytes. */
struct FrameView {
	/* Throws std::invalid_argument for a size that is odd or beyond the limits, or a short stride. */
	void check() const;
	/* The rectangle is even and inside the frame. */
	FrameView cropped(const Rectangle &area) const;

	int width = 0;
	int height = 0;
	Format format = Format::NV12;
	const uint8_t *luma = nullptr;
	std::size_t lumaStride = 0;
	const uint8_t *chroma = nullptr;
	std::size_t chromaStride = 0;
};

/* Luma and then chroma with no padding, as in a .nv12 file. */
class Frame
{
public:
	Frame() = default;
	/* Throws as FrameView::check() does. */
	Frame(int width, int height, Format format = Format::NV12);
	explicit Frame(const FrameView &view);

	int width() const { return width_; }
	int height() const { return height_; }
	Format format() const { return format_; }

	/* Rows of `width` bytes; chroma has half as many rows. */
	uint8_t *luma(int row = 0) { return bytes_.data() + std::size_t(row) * width_; }
	const uint8_t *luma(int row = 0) const { return bytes_.data() + std::size_t(row) * width_; }
	uint8_t *chroma(int row = 0) { return luma(height_ + row); }
	const uint8_t *chroma(int row = 0) const { return luma(height_ + row); }
	const std::vector<uint8_t> &bytes() const { return bytes_; }

	FrameView view() const;

private:
	int width_ = 0;
	int height_ = 0;
	Format format_ = Format::NV12;
	std::vector<uint8_t> bytes_;
};

std::vector<FrameView> viewsOf(const std::vector<Frame> &frames);

} /* namespace acamera::photo */
