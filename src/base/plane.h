/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * One channel of an image
 */

#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <memory>

#include "base/geometry.h"

namespace acamera::base {

/** \brief Fold an index back into 0 to size - 1, repeating the edge */
inline int mirror(int index, int size)
{
	while (index < 0 || index >= size)
		index = index < 0 ? -1 - index : 2 * size - 1 - index;

	return index;
}

/** \brief Allocate zeroed memory for std::free(). Like a standard container, it throws std::bad_alloc. */
void *allocateZeros(std::size_t bytes);

/**
 * \brief One channel of an image, which owns its samples and starts as zeros
 *
 * Each row has kMargin spare samples on both sides, so that vector loops need no
 * tail. If the writer of a row calls extend(), filters need no special case at
 * the sides either.
 */
template<typename T> class Plane
{
public:
	static constexpr int kMargin = 48;
	static constexpr int kMirrored = 16;

	Plane() = default;
	Plane(int width, int height)
		: width_(width), height_(height), stride_((width + 2 * kMargin + 15) / 16 * 16),
		  samples_(static_cast<T *>(allocateZeros(stride_ * height * sizeof(T))))
	{
	}

	int width() const { return width_; }
	int height() const { return height_; }
	Size size() const { return { static_cast<unsigned int>(width_), static_cast<unsigned int>(height_) }; }

	/** \brief Start again as zeros if the size differs, and otherwise keep the samples */
	void resize(Size wanted)
	{
		if (wanted != size())
			*this = Plane(wanted.width, wanted.height);
	}

	T *row(int y) { return samples_.get() + y * stride_ + kMargin; }
	/** \brief Read a row. Those beyond the top and the bottom are mirrored. */
	const T *row(int y) const { return samples_.get() + mirror(y, height_) * stride_ + kMargin; }

	/** \brief Mirror kMirrored samples into each margin of a row */
	void extend(int y)
	{
		T *samples = row(y);

		for (int i = 0; i < kMirrored; i++) {
			samples[-1 - i] = samples[i];
			samples[width_ + i] = samples[width_ - 1 - i];
		}
	}

private:
	struct Free {
		void operator()(T *samples) const { std::free(samples); }
	};

	int width_ = 0;
	int height_ = 0;
	std::size_t stride_ = 0;
	std::unique_ptr<T, Free> samples_;
};

/** \brief Rows of packed pixels in memory that belongs to someone else, such as a frame buffer */
struct PlaneView {
	uint8_t *data = nullptr;
	std::size_t strideBytes = 0;
};

} /* namespace acamera::base */
