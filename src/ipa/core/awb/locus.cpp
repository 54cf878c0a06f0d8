/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The colours that white takes under natural and heated lights
 */

#include "ipa/core/awb/locus.h"

#include <algorithm>
#include <cmath>

namespace acamera::core {

void LocusPoint::defineSchema(config::Schema &schema)
{
	using config::Key;

	schema.number({ "kelvin", "The light's colour temperature.", Key::Required }, kelvin, kKelvinRange);
	schema.number({ "red", "A grey card's red over green under it.", Key::Required }, white.red, { 0.02, 20 });
	schema.number({ "blue", "Its blue over green.", Key::Required }, white.blue, { 0.02, 20 });
}

Locus::Node Locus::between(const Node &a, const Node &b, double atMired)
{
	const double share = (atMired - a.mired) / (b.mired - a.mired);

	return { atMired, std::lerp(a.red, b.red, share), std::lerp(a.blue, b.blue, share) };
}

Locus::Locus(const std::vector<LocusPoint> &points)
{
	for (const LocusPoint &point : points)
		nodes_.push_back({ mired(point.kelvin), std::log(point.white.red), std::log(point.white.blue) });

	if (points.front().kelvin > kMinKelvin)
		nodes_.insert(nodes_.begin(), between(nodes_[0], nodes_[1], mired(kMinKelvin)));
	if (points.back().kelvin < kMaxKelvin)
		nodes_.push_back(between(nodes_.rbegin()[1], nodes_.back(), mired(kMaxKelvin)));
}

Chroma Locus::white(Position position) const
{
	const double wanted = std::clamp(mired(position.kelvin), nodes_.back().mired, nodes_.front().mired);
	const auto cooler = std::find_if(nodes_.begin() + 1, nodes_.end() - 1,
					 [&](const Node &node) { return node.mired <= wanted; });
	const Node &warmer = *(cooler - 1);
	const Node on = between(warmer, *cooler, wanted);

	const double alongRed = cooler->red - warmer.red;
	const double alongBlue = cooler->blue - warmer.blue;
	const double scale = position.shift / std::hypot(alongRed, alongBlue);

	return { std::exp(on.red - alongBlue * scale), std::exp(on.blue + alongRed * scale) };
}

Locus::Position Locus::locate(Chroma white) const
{
	const double red = std::log(white.red);
	const double blue = std::log(white.blue);

	double minSquare = HUGE_VAL;
	Position nearest{};

	for (std::size_t i = 1; i < nodes_.size(); i++) {
		const Node &from = nodes_[i - 1];
		const double alongRed = nodes_[i].red - from.red;
		const double alongBlue = nodes_[i].blue - from.blue;
		const double share = std::clamp(((red - from.red) * alongRed + (blue - from.blue) * alongBlue) /
							(alongRed * alongRed + alongBlue * alongBlue),
						0.0, 1.0);

		const double offRed = red - from.red - share * alongRed;
		const double offBlue = blue - from.blue - share * alongBlue;
		const double square = offRed * offRed + offBlue * offBlue;

		if (square < minSquare) {
			minSquare = square;
			nearest = { 1e6 / std::lerp(from.mired, nodes_[i].mired, share),
				    std::copysign(std::sqrt(square), offBlue * alongRed - offRed * alongBlue) };
		}
	}

	return nearest;
}

} /* namespace acamera::core */
