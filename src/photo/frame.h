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

#include "base/geometry.h"

namespace acamera::photo {

using base::Rectangle;

inline constexpr int kMinSide = 16;
inline constexpr int kMaxSide = 16384;
inline constexpr std::size_t kMaxPixels = 64 << 20;

enum class Format : uint8_t {
	NV12, /* Cb, then Cr. */
	NV21,
};

/** \brief A YUV 4:2:0 frame in someone else's memory: 8 bits, gamma-encoded and of full range, as in JPEG */
struct FrameView {
	/** \throws std::invalid_argument for a size that is odd or beyond the limits, or a short stride */
	void check() const;
	/** \param[in] area A rectangle inside the frame, with even coordinates */
	FrameView cropped(const Rectangle &area) const;
	Rectangle whole() const
	{
		return { 0, 0, static_cast<unsigned int>(width), static_cast<unsigned int>(height) };
	}

	int width = 0;
	int height = 0;
	Format format = Format::NV12;
	const uint8_t *luma = nullptr;
	std::size_t lumaStride = 0; /* In bytes. */
	const uint8_t *chroma = nullptr;
	std::size_t chromaStride = 0;
};

/** \brief A frame that owns its memory: luma and then chroma with no padding, as in a .nv12 file */
class Frame
{
public:
	Frame() = default;
	/** Throws as FrameView::check() does. */
	Frame(int width, int height, Format format = Format::NV12);
	explicit Frame(const FrameView &view);

	int width() const { return width_; }
	int height() const { return height_; }
	Format format() const { return format_; }

	/** Rows of `width` bytes; chroma has half as many rows. */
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
