/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Keeping a face's own exposure through fusion
 */

#pragma once

#include <span>

#include "photo/planar.h"

namespace acamera::photo {

/* Each call is for one level of a pyramid, whose samples are `scale` pixels wide. */
class Face
{
public:
	/* The area is inside the frames. */
	Face(std::span<const Planar> frames, const Rectangle &area);

	/* The one that shows it best. */
	std::size_t frame() const { return frame_; }

	/* Moves a frame's weights towards 1 if it is that one, and else towards 0. */
	void favour(FloatPlane &weights, std::size_t frame, int scale, float protection) const;
	/* Undoes what the surroundings have done to a fused row's brightness, through levels coarser than the face. */
	void restore(float *row, const FloatPlane &best, int y, int scale, float protection) const;

private:
	int size() const { return std::max(area_.width, area_.height); }
	template<typename Target>
	void pull(float *row, int width, int y, int scale, float protection, const Target &target) const;

	Rectangle area_;
	std::size_t frame_;
};

} /* namespace acamera::photo */
