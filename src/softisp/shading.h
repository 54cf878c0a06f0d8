/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The shading mesh, blended and spread across the frame's width
 */

#pragma once

#include <array>
#include <vector>

#include "c55/settings.h"
#include "softisp/image.h"

namespace acamera::softisp {

class ShadingMap
{
public:
	/* A line's gains lie `fraction` of the way from one row of nodes to the next. */
	struct Gains {
		const float *above = nullptr;
		const float *below = nullptr;
		float fraction = 0.0f;
	};

	/* Does nothing when nothing has changed. */
	void update(const c55::MeshTables &mesh, const c55::MeshSelection &selection, Size size, BayerOrder order);

	bool shown() const { return mesh_.show; }
	Gains gains(int parity, int y) const;

private:
	float nodeGain(unsigned int colour, unsigned int node) const;
	void spread(int nodeRow, int parity, int y);
	std::size_t lineStart(int nodeRow, int parity, int y) const;

	c55::MeshTables mesh_;
	c55::MeshSelection selection_;
	Size size_;
	BayerOrder order_ = BayerOrder::RGGB;
	std::vector<float> lines_;
};

} /* namespace acamera::softisp */
