/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Stages that compute rows on demand and remember the last few
 */

#include "softisp/stage.h"

#include <memory>

namespace acamera::softisp {

float *LinePool::take(std::size_t length)
{
	constexpr std::size_t kCacheLineBytes = 64;

	if (taken_ == lines_.size())
		lines_.emplace_back();

	std::vector<float> &line = lines_[taken_++];
	line.assign(length + 2 * kMargin + kCacheLineBytes / sizeof(float), 0.0f);

	void *start = &line[kMargin];
	std::size_t slack = kCacheLineBytes;
	return static_cast<float *>(std::align(kCacheLineBytes, sizeof(float), start, slack));
}

void extendLine(float *line, int parity, int width)
{
	const int length = columnsBefore(width, parity);

	for (int i : { -2, -1, length, length + 1 })
		line[i] = line[reflect(2 * i + parity, width) / 2];
}

} /* namespace acamera::softisp */
