/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Sizes and rectangles, for code that does not use libcamera
 */

#pragma once

namespace acamera::base {

/** \brief A size in pixels or zones */
struct Size {
	unsigned int width = 0;
	unsigned int height = 0;

	bool operator==(const Size &) const = default;
};

/** \brief A rectangle, given by its top left corner and its size */
template<typename Position, typename Length = Position> struct BasicRectangle {
	Position x = 0;
	Position y = 0;
	Length width = 0;
	Length height = 0;

	constexpr Position right() const { return x + static_cast<Position>(width); }
	constexpr Position bottom() const { return y + static_cast<Position>(height); }
	constexpr Size size() const { return { width, height }; }

	bool operator==(const BasicRectangle &) const = default;
};

/** \brief A rectangle in pixels, with the same members as libcamera's */
using Rectangle = BasicRectangle<int, unsigned int>;

} /* namespace acamera::base */
