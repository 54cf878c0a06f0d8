/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The colours that white takes under natural and heated lights
 */

#pragma once

#include <vector>

#include "ipa/core/common/frame.h"

namespace acamera::core {

struct LocusPoint {
	void defineSchema(config::Schema &schema);

	double kelvin = 0.0;
	Chroma white;
};

/* Distances are in the natural logarithms of red and blue over green. */
class Locus
{
public:
	struct Position {
		double kelvin;
		double shift; /* Off the locus: towards green, or towards magenta if negative. */
	};

	static constexpr double kMinKelvin = 1500;
	static constexpr double kMaxKelvin = 15000;

	/* At least two points, coolest last. Beyond its ends the locus runs straight on. */
	explicit Locus(const std::vector<LocusPoint> &points);

	Chroma white(Position position) const;
	Position locate(Chroma white) const;

private:
	struct Node {
		double mired;
		double red;
		double blue;
	};

	static Node between(const Node &a, const Node &b, double atMired);

	std::vector<Node> nodes_;
};

} /* namespace acamera::core */
