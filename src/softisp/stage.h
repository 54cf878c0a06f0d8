/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Stages that compute rows on demand and remember the last few
 */

#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "c55/settings.h"
#include "softisp/image.h"

namespace acamera::softisp {

/* Samples are floats on the 12-bit scale throughout. The 20-bit raw path has eight fraction bits. */
inline constexpr float kFullScale = 1 << c55::kRgbBits;
inline constexpr float kRawStep = kFullScale / (1 << c55::kRawBits);
inline constexpr float kRawWhite = kFullScale - kRawStep;
inline constexpr float kRgbWhite = kFullScale - 1;

inline constexpr int kMaxLanes = 8;

/* Mirrors about the first and last sample, which keeps a Bayer pattern's phase. */
inline int reflect(int position, int length)
{
	if (length < 2)
		return 0;
	while (position < 0 || position >= length)
		position = position < 0 ? -position : 2 * (length - 1) - position;
	return position;
}

/* One thread's working memory, kept from frame to frame. */
class LinePool
{
public:
	/* Room on both sides of each line, so that vector loops need no tail. */
	static constexpr std::size_t kMargin = 32;

	/* Zeroed, and valid until recycle(). */
	float *take(std::size_t length);
	void recycle() { taken_ = 0; }

	template<std::size_t Lines> std::array<float *, Lines> takeRow(std::size_t length)
	{
		std::array<float *, Lines> row{};
		for (float *&line : row)
			line = take(length);
		return row;
	}

private:
	std::vector<std::vector<float>> lines_;
	std::size_t taken_ = 0;
};

/*
 * A stage pulls what it needs from the stages before it, so a row that nobody
 * asks for is never computed, and any thread can start at any row.
 *
 * Up to `depth` neighbouring rows are valid at once. Computing a row may evict
 * rows of earlier stages: when reading from several, pull the latest first.
 */
template<std::size_t Lines> class Stage
{
public:
	using Row = std::array<float *, Lines>;

	Stage(LinePool &pool, Size size, std::size_t lineLength, unsigned int depth)
		: pool_(pool), size_(size), lineLength_(lineLength), slots_(depth)
	{
	}

	Stage(const Stage &) = delete;
	Stage &operator=(const Stage &) = delete;
	virtual ~Stage() = default;

	Size size() const { return size_; }

	/* Rows beyond the frame are mirrored. */
	const Row &row(int y)
	{
		y = reflect(y, size_.height);

		Slot &slot = slots_[y % static_cast<unsigned int>(slots_.size())];
		if (slot.y != y) {
			if (!slot.row[0])
				slot.row = pool_.takeRow<Lines>(lineLength_);
			compute(y, slot.row);
			slot.y = y;
		}
		return slot.row;
	}

	/* The rows centred on y. */
	template<int Count> std::array<Row, Count> window(int y)
	{
		std::array<Row, Count> rows{};
		for (int i = 0; i < Count; i++)
			rows[i] = row(y - Count / 2 + i);
		return rows;
	}

protected:
	void forgetRows()
	{
		for (Slot &slot : slots_)
			slot.y = -1;
	}

private:
	struct Slot {
		int y = -1;
		Row row{};
	};

	virtual void compute(int y, const Row &out) = 0;

	LinePool &pool_;
	Size size_;
	std::size_t lineLength_;
	std::vector<Slot> slots_;
};

/* A stage within a block. */
template<std::size_t Lines> class Step : public Stage<Lines>
{
public:
	using Function = std::function<void(int y, const std::array<float *, Lines> &out)>;

	Step(LinePool &pool, Size size, std::size_t lineLength, unsigned int depth, Function function)
		: Stage<Lines>(pool, size, lineLength, depth), function_(std::move(function))
	{
	}

private:
	void compute(int y, const std::array<float *, Lines> &out) override { function_(y, out); }

	Function function_;
};

/* Even columns, then odd columns, so that each line holds one colour. */
using BayerStage = Stage<2>;
using BayerRow = BayerStage::Row;

/* Red, green and blue, or Y, Cb and Cr. */
using RgbStage = Stage<3>;
using RgbRow = RgbStage::Row;

/* How many of the columns before `x` have this parity. */
constexpr int columnsBefore(int x, int parity = 0)
{
	return (x + 1 - parity) / 2;
}

/* 0 to 3 for R, Gr, Gb and B. */
constexpr unsigned int bayerChannel(BayerOrder order, int x, int y)
{
	return ((y & 1) * 2 + (x & 1)) ^ static_cast<unsigned int>(order);
}

/* Mirrors two samples out at each end of a line that holds the columns of one parity. */
void extendLine(float *line, int parity, int width);

} /* namespace acamera::softisp */
