/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Where the focus zones lie in the frame
 */

#pragma once

#include <array>
#include <optional>
#include <span>

#include "c55/statistics.h"
#include "ipa/algorithms/sensor.h"

namespace libcamera::ipa::acamera {

/* The stock driver leaves the window at 1920x1080, so it may overhang the frame or miss much of it. */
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

	using Spans = std::array<Span, c55::kZonesPerSide>;

	FocusWindow() = default;
	FocusWindow(const Geometry &geometry, Size window);

	const Spans &columns() const { return columns_; }
	const Spans &rows() const { return rows_; }
	double pixels(unsigned int zone) const;

	/* The root mean square level in each zone of the whole frame, if the window covers it. */
	std::optional<std::array<float, c55::kZones>> frameLevels(std::span<const c55::FocusZone> zones) const;

private:
	Spans columns_{};
	Spans rows_{};
	double framePixels_ = 0.0;
	bool coversFrame_ = false;
};

} /* namespace libcamera::ipa::acamera */
