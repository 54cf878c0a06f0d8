/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What local tone mapping knows of a frame before it begins
 */

#pragma once

#include <array>
#include <bit>
#include <vector>

#include "softisp/raw.h"

namespace acamera::softisp {

/*
 * Brightness is the root mean square of the colours, so that a saturated one is not
 * lifted until it clips. It is measured in stops, read off the bits of a float: that
 * is a logarithm with straight pieces between the powers of two.
 */
struct Stops {
	static constexpr float kMinSquare = 1.0f / 16;
	static constexpr int32_t kMinBits = std::bit_cast<int32_t>(kMinSquare);
	static constexpr float kPerBit = 1.0f / (1 << 24);
	static constexpr float kRange = 14.0f;

	static float ofSquare(float square)
	{
		return (std::bit_cast<int32_t>(square + kMinSquare) - kMinBits) * kPerBit;
	}
	static float toSquare(float stops)
	{
		return std::bit_cast<float>(static_cast<int32_t>(stops / kPerBit) + kMinBits) - kMinSquare;
	}
};

/*
 * The curve's gain is chosen by a base level: slope * brightness + intercept. Among
 * fine texture that is the local mean, so contrast is kept. Near a strong edge the slope
 * goes to 1 and the base follows the picture, so there is no halo (K. He, J. Sun and
 * X. Tang, Guided Image Filtering, 2010).
 */
class IridixTables
{
public:
	static constexpr int kStepsPerStop = 256;
	static constexpr int kSteps = Stops::kRange * kStepsPerStop + 1;

	using GainTable = std::array<float, kSteps>;

	/* A line's slopes and intercepts lie `fraction` of the way from one row of cells to the next. */
	struct Lines {
		std::array<const float *, 2> slopes;
		std::array<const float *, 2> intercepts;
		float fraction;
	};

	void update(const RawView &raw, const c55::IspSettings &settings, const ShadingMap *shading);

	const GainTable &gains(bool inside) const { return gains_[inside]; }
	Lines lines(int y) const;

private:
	using Grid = std::vector<float>;

	void tabulate(const c55::Iridix &settings);
	void survey(const RawView &raw, const c55::IspSettings &settings, const ShadingMap *shading, Grid &means,
		    Grid &squares) const;
	void blur(Grid &grid) const;
	void spread(const Grid &grid, std::vector<float> &lines) const;

	Size size_;
	int cellPixels_ = 0;
	int columns_ = 0;
	int rows_ = 0;
	std::vector<float> slopes_;
	std::vector<float> intercepts_;

	std::optional<c55::Iridix> tabulated_;
	std::array<GainTable, 2> gains_{};
};

} /* namespace acamera::softisp */
