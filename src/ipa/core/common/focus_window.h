/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Where the focus zones lie in the frame
 */

#pragma once

#include <optional>
#include <span>
#include <vector>

#include "ipa/core/common/configuration.h"

namespace acamera::core {

/** \brief The focus zones' places. An ISP's fixed window may overhang the frame, or miss much of it. */
class FocusWindow
{
public:
	/* In shares of the ISP's frame. It is empty for a zone outside the picture. */
	struct Span {
		double length() const { return to - from; }
		double middle() const { return (from + to) / 2; }
		double overlap(double otherFrom, double otherTo) const;

		double from = 0.0;
		double to = 0.0;
	};

	using Spans = std::vector<Span>;

	FocusWindow() = default;
	explicit FocusWindow(const Configuration &configuration);

	const Spans &columns() const { return columns_; }
	const Spans &rows() const { return rows_; }
	std::size_t zones() const { return pixels_.size(); }
	double pixels(std::size_t zone) const { return pixels_[zone]; }

	/** \return The root mean square level in each zone of a \a grid over the frame; empty if the window is smaller
	 */
	std::vector<float> frameLevels(std::span<const FocusZone> zones, Size grid) const;

private:
	Spans columns_{};
	Spans rows_{};
	std::vector<double> pixels_;
};

} /* namespace acamera::core */
