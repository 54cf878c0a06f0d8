/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The camera's movement between two frames, and its fit to matched patches
 */

#pragma once

#include <array>
#include <span>

#include "photo/photo.h"

namespace acamera::photo {

/* In luma pixels from the frame's top left corner, so the first pixel's middle is at 0.5, 0.5. */
struct Point {
	double x = 0.0;
	double y = 0.0;
};

struct Match {
	/* How far a shift is from this one, squared, not counting what slides along an edge. */
	double squaredError(Point other) const;

	Point at;
	Point shift;
	/* The symmetric matrix of how well each direction is known, from 0 to 1. */
	double xx;
	double xy;
	double yy;
};

/* A homography to first order: a shift, zoom and roll, then two shears and two tilts. */
class Motion
{
public:
	enum Freedom : uint8_t {
		Similarity = 4,
		Perspective = 8,
	};

	Motion(int width, int height);

	/* What is at `point` in the reference is this much further on in the other frame. */
	Point shiftAt(Point point) const;
	/* Whether the other frame saw this point of the reference. */
	bool sees(Point point) const;
	FrameReport report() const;

	/* Follows the largest group that agrees to within `tolerance` pixels. With none, it stays. */
	void fit(std::span<const Match> matches, double tolerance, Freedom freedom);
	/* Whether any fit has succeeded. */
	bool found() const { return found_; }

private:
	using Terms = std::array<double, Perspective>;

	Point normalised(Point point) const;
	std::array<Terms, 2> basisAt(Point point) const;
	Motion through(const Match &first, const Match &second) const;
	double support(std::span<const Match> matches, double tolerance) const;
	void refine(std::span<const Match> matches, double tolerance, Freedom freedom);

	Point centre_;
	Terms terms_{};
	bool found_ = false;
};

} /* namespace acamera::photo */
