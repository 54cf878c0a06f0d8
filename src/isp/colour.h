/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Full-colour input, the colour matrix, gamma and YUV conversion
 */

#pragma once

#include "isp/stage.h"

namespace acamera::isp {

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
	ColourCorrection(LinePool &pool, RgbStage &input, const abi::ColourMatrix &settings,
			 unsigned int depth);

private:
	void compute(int y, const Row &out) override;

	RgbStage &input_;
	abi::RgbLevels levels_;
	AffineMatrix matrix_{};
};

class GammaTable
{
public:
	/* Does nothing when nothing has changed. */
	void update(const abi::Gamma &settings);

	/* `in` and `out` may be the same row. */
	void apply(const RgbRow &in, int width, const RgbRow &out) const;

private:
	abi::Gamma settings_;
	std::array<float, 1 << abi::kRgbBits> table_{};
};

/* `in` and `out` may be the same row. */
void convertToYuv(const RgbRow &in, int width, const abi::YuvConversion &settings, const RgbRow &out);

} /* namespace acamera::isp */
