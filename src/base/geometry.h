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

/** \brief A rectangle in pixels, with the same members as libcamera's */
struct Rectangle {
	int x = 0;
	int y = 0;
	unsigned int width = 0;
	unsigned int height = 0;

	int right() const { return x + static_cast<int>(width); }
	int bottom() const { return y + static_cast<int>(height); }
	Size size() const { return { width, height }; }

	bool operator==(const Rectangle &) const = default;
};

} /* namespace acamera::base */
