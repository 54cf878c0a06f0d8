/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Pictures in semi-planar YUV 4:2:0
 */

#include "photo/frame.h"

#include <algorithm>
#include <stdexcept>
#include <string>

namespace acamera::photo {

namespace {

void checkSize(int width, int height)
{
	const std::string frame = "a frame of " + std::to_string(width) + "x" + std::to_string(height);

	if (std::min(width, height) < kMinSide)
		throw std::invalid_argument(frame + " is too small: the least is " + std::to_string(kMinSide) +
					    " pixels a side");
	if (std::max(width, height) > kMaxSide || std::size_t(width) * height > kMaxPixels)
		throw std::invalid_argument(frame + " is too large: the most is " + std::to_string(kMaxSide) +
					    " pixels a side and " + std::to_string(kMaxPixels >> 20) + " megapixels");
	if (width % 2 || height % 2)
		throw std::invalid_argument(frame + " has an odd side, which YUV 4:2:0 cannot hold");
}

} /* namespace */

void FrameView::check() const
{
	checkSize(width, height);

	if (!luma || !chroma)
		throw std::invalid_argument("a frame has no pixels");
	if (std::min(lumaStride, chromaStride) < std::size_t(width))
		throw std::invalid_argument("a frame's stride is less than its width");
}

FrameView FrameView::cropped(const Rectangle &area) const
{
	return { static_cast<int>(area.width),
		 static_cast<int>(area.height),
		 format,
		 luma + area.y * lumaStride + area.x,
		 lumaStride,
		 chroma + area.y / 2 * chromaStride + area.x,
		 chromaStride };
}

Frame::Frame(int width, int height, Format format) : width_(width), height_(height), format_(format)
{
	checkSize(width, height);
	bytes_.resize(std::size_t(width) * height * 3 / 2);
}

Frame::Frame(const FrameView &view) : Frame(view.width, view.height, view.format)
{
	view.check();

	for (int y = 0; y < height_; y++)
		std::copy_n(view.luma + y * view.lumaStride, width_, luma(y));
	for (int y = 0; y < height_ / 2; y++)
		std::copy_n(view.chroma + y * view.chromaStride, width_, chroma(y));
}

FrameView Frame::view() const
{
	return { width_, height_, format_, luma(), std::size_t(width_), chroma(), std::size_t(width_) };
}

std::vector<FrameView> viewsOf(const std::vector<Frame> &frames)
{
	std::vector<FrameView> views(frames.size());
	std::transform(frames.begin(), frames.end(), views.begin(), [](const Frame &frame) { return frame.view(); });

	return views;
}

} /* namespace acamera::photo */
