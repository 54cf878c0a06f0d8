/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Full-colour input, the colour matrix, gamma and YUV conversion
 */

#pragma once

#include "softisp/stage.h"

namespace acamera::softisp {

class RgbInput : public RgbStage
{
public:
	RgbInput(LinePool &pool, const std::array<RawView, 3> &planes, unsigned int depth);

private:
	void compute(int y, const Row &out) override;

	std::array<RawView, 3> planes_;
};

/* Three rows, each of three coefficients and an offset. */
using AffineMatrix = std::array<std::array<float, 4>, 3>;

class ColourCorrection : public RgbStage
{
public:
	ColourCorrection(LinePool &pool, RgbStage &input, const c55::ColourMatrix &settings, unsigned int depth);

private:
	void compute(int y, const Row &out) override;

	RgbStage &input_;
	c55::RgbLevels levels_;
	AffineMatrix matrix_{};
};

class GammaTable
{
public:
	/* Does nothing when nothing has changed. */
	void update(const c55::Gamma &settings);

	/* `in` and `out` may be the same row. */
	void apply(const RgbRow &in, int width, const RgbRow &out) const;

private:
	c55::Gamma settings_;
	std::array<float, 1 << c55::kRgbBits> table_{};
};

/* `in` and `out` may be the same row. */
void convertToYuv(const RgbRow &in, int width, const c55::YuvConversion &settings, const RgbRow &out);

} /* namespace acamera::softisp */
