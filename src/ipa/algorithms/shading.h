/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Lens shading correction
 */

#pragma once

#include <array>
#include <optional>
#include <vector>

#include "c55/settings.h"
#include "ipa/algorithms/locus.h"
#include "ipa/algorithms/sensor.h"

namespace libcamera::ipa::acamera {

struct ShadingTuning {
	struct Light {
		void defineSchema(config::Schema &schema);

		double kelvin = 0.0;
		std::vector<double> white; /* Only for a light off the locus. */
		std::array<std::vector<double>, 3> gains;
	};

	/* The C55 has no such block, so it is folded into the mesh. */
	struct Radial {
		void defineSchema(config::Schema &schema);

		std::array<std::vector<double>, 3> gains;
		std::vector<double> centre{ 0.5, 0.5 };
		double radius = 1.0;
	};

	void defineSchema(config::Schema &schema);
	bool corrects() const { return radial || !lights.empty(); }

	int columns = 16;
	int rows = 16;
	std::vector<Light> lights;
	std::optional<Radial> radial;
	config::StopsCurve strength{ { 8, 1.0 }, { 64, 0.7 } };
};

class Shading
{
public:
	Shading(const ShadingTuning &tuning, Locus locus);

	void configure(const Geometry &geometry);
	/* How much brighter the correction makes an evenly lit picture, over the weighted zones. */
	double meanGain(const c55::ZoneWeights &zones) const;
	void fillParams(Chroma white, double kelvin, double gain, c55::IspSettings &isp);

private:
	double meshGain(std::size_t light, std::size_t colour, Geometry::Position onActiveArea) const;
	double gainAt(std::size_t light, std::size_t colour, Geometry::Position inIsp) const;

	/* Two lights on the locus, and the share, in 16ths, of one off it. */
	struct Mix {
		bool operator==(const Mix &) const = default;

		std::array<std::size_t, 2> pair{};
		std::size_t odd = 0;
		int oddShare = 0;
	};

	Mix chooseMix(Chroma white, double kelvin) const;
	void load(const Mix &mix);

	const ShadingTuning &tuning_;
	Locus locus_;
	std::vector<std::size_t> onLocus_;
	Geometry geometry_;

	std::vector<std::array<c55::MeshTables::Table, 3>> tables_; /* By light and colour. */
	std::optional<Mix> loaded_;
	c55::MeshTables mesh_;
};

} /* namespace libcamera::ipa::acamera */
