/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What the tests of stills share
 */

#pragma once

#include <cmath>
#include <functional>

#include <gtest/gtest.h>

#include "photo/photo.h"
#include "support/handheld.h"

namespace acamera::photo {

using handheld::Object;
using handheld::psnr;
using handheld::Shot;

inline constexpr int kWidth = 640;
inline constexpr int kHeight = 480;

inline const imageio::Picture &leaves()
{
	static const imageio::Picture scene = handheld::deadLeaves(kWidth, kHeight, 7);
	return scene;
}

inline Frame take(const imageio::Picture &scene, const Shot &shot, Format format = Format::NV12)
{
	return handheld::toFrame(handheld::shoot(scene, shot), format);
}

inline std::vector<Frame> takeAll(const imageio::Picture &scene, std::span<const Shot> shots)
{
	std::vector<Frame> frames;
	for (const Shot &shot : shots)
		frames.push_back(take(scene, shot));

	return frames;
}

inline Frame greyFrame(int width, int height, const std::function<int(int x, int y)> &luma)
{
	Frame frame(width, height);
	for (int i = 0; i < width * height; i++)
		frame.luma()[i] = luma(i % width, i / width);
	std::fill_n(frame.chroma(), width * height / 2, 128);

	return frame;
}

inline double psnrIn(const Rectangle &area, const Frame &frame, const Frame &truth)
{
	return psnr(frame.view().cropped(area), truth.view().cropped(area));
}

inline double meanOver(const Rectangle &area, const std::function<double(int x, int y)> &value)
{
	double sum = 0.0;
	for (int y = area.y; y < area.bottom(); y++) {
		for (int x = area.x; x < area.right(); x++)
			sum += value(x, y);
	}

	return sum / (area.width * area.height);
}

inline double meanLuma(const Frame &frame, const Rectangle &area)
{
	return meanOver(area, [&](int x, int y) { return frame.luma(y)[x]; });
}

/* The mean difference between pixels that are `step` apart. */
inline double detailOf(const Frame &frame, const Rectangle &area, int step = 1)
{
	return meanOver({ area.x, area.y, area.width - step, area.height },
			[&](int x, int y) { return std::abs(frame.luma(y)[x + step] - frame.luma(y)[x]); });
}

inline constexpr Rectangle kWhole{ 0, 0, kWidth, kHeight };

} /* namespace acamera::photo */
