/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Lens shading correction
 */

#pragma once

#include <array>
#include <vector>

#include "abi/settings.h"
#include "ipa/algorithms/sensor.h"

namespace libcamera::ipa::acamera {

struct ShadingTuning {
	struct Light {
		void describe(config::Schema &schema);

		double kelvin = 0.0;
		std::array<std::vector<double>, 3> gains;
	};

	void describe(config::Schema &schema);

	int columns = 16;
	int rows = 16;
	std::vector<Light> lights;
	config::Curve strength{ { 8, 1.0 }, { 64, 0.7 } };
};

class Shading
{
public:
	explicit Shading(const ShadingTuning &tuning);

	void configure(const Geometry &geometry);
	/* How much brighter the correction makes an evenly lit picture, over the weighted zones. */
	double meanGain(const abi::ZoneWeights &zones) const;
	void fillParams(double kelvin, double gain, abi::IspSettings &isp) const;

private:
	double gainAt(std::size_t light, std::size_t colour, Geometry::Position inIsp) const;

	const ShadingTuning &tuning_;
	Geometry geometry_;
	abi::MeshTables mesh_;
};

} /* namespace libcamera::ipa::acamera */
