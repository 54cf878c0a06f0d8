/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * One channel of a picture, with room for vectors to overrun its rows
 */

#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <memory>

namespace acamera::photo {

/* Folds an index back into 0 to size - 1, repeating the edge. */
inline int mirror(int index, int size)
{
	while (index < 0 || index >= size)
		index = index < 0 ? -1 - index : 2 * size - 1 - index;

	return index;
}

/* For std::free(). Throws std::bad_alloc. */
void *allocateZeros(std::size_t bytes);

/* Starts as zeros. Whoever writes a row calls extend(), so that filters need no special case at the sides. */
template<typename T> class Plane
{
public:
	static constexpr int kMirrored = 16;

	Plane() = default;
	Plane(int width, int height)
		: width_(width), height_(height), stride_((width + 2 * kMargin + 15) / 16 * 16),
		  samples_(static_cast<T *>(allocateZeros(stride_ * height * sizeof(T))))
	{
	}

	int width() const { return width_; }
	int height() const { return height_; }

	T *row(int y) { return samples_.get() + y * stride_ + kMargin; }
	/* Rows beyond the top and bottom are mirrored. */
	const T *row(int y) const { return samples_.get() + mirror(y, height_) * stride_ + kMargin; }

	void extend(int y)
	{
		T *samples = row(y);

		for (int i = 0; i < kMirrored; i++) {
			samples[-1 - i] = samples[i];
			samples[width_ + i] = samples[width_ - 1 - i];
		}
	}

private:
	static constexpr int kMargin = 48;

	struct Free {
		void operator()(T *samples) const { std::free(samples); }
	};

	int width_ = 0;
	int height_ = 0;
	std::size_t stride_ = 0;
	std::unique_ptr<T, Free> samples_;
};

using BytePlane = Plane<uint8_t>;
using FloatPlane = Plane<float>; /* In codes, from 0 to 255, where it holds a picture. */

/* Maps of motion and noise have one value for each cell of this many luma pixels a side. */
inline constexpr int kCell = 4;

/* 0 at `from`, 1 at `to`, and level beyond them. */
inline float ramp(float value, float from, float to)
{
	return std::clamp((value - from) / (to - from), 0.0f, 1.0f);
}

inline uint8_t toCode(float value)
{
	return static_cast<uint8_t>(std::min(std::max(value + 0.5f, 0.0f), 255.0f));
}

} /* namespace acamera::photo */
