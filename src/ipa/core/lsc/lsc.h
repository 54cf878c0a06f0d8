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

#include "ipa/core/awb/light_prior.h"
#include "ipa/core/common/configuration.h"
#include "ipa/core/common/zone_pattern.h"

namespace acamera::core {

struct ShadingTuning {
	struct Light {
		void defineSchema(config::Schema &schema);

		double kelvin = 0.0;
		std::vector<double> white; /* Only for a light off the locus. */
		std::array<std::vector<double>, 3> gains;
	};

	/* It is folded into the tables. */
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

/** \brief Which of Lsc::tables() one frame takes */
struct LscResult {
	/** \brief The steps in which a light off the locus is mixed in, so that the mix seldom changes */
	static constexpr int kOddSteps = 16;

	std::array<std::size_t, 2> pair{}; /**< Two lights on the locus, the warmer first */
	double blend = 0.0; /**< The share of the second */
	std::size_t odd = 0; /**< A light off the locus */
	int oddSteps = 0; /**< Its share of the whole, out of kOddSteps */
	double strength = 1.0; /**< The share of the correction to apply */
};

/** \brief Lens shading correction */
class Lsc
{
public:
	/** \brief Gains for red, green and blue at the nodes of IspInfo::shadingGrid, row by row */
	using Tables = std::array<std::vector<double>, 3>;

	Lsc(const ShadingTuning &tuning, const LightPriorTuning &lights);

	void configure(const Configuration &configuration);
	void retune();
	/** \brief Choose the tables for a light of this colour and temperature, under an exposure's gain */
	LscResult prepare(Chroma white, double kelvin, double gain) const;

	/** \brief For each light. There are none if the tuning corrects nothing. */
	const std::vector<Tables> &tables() const { return tables_; }
	/** \brief How much brighter the correction makes an evenly lit picture, over the weighted zones */
	double meanGain(const ZoneWeights &zones) const;

private:
	double meshGain(std::size_t light, std::size_t colour, Geometry::Position onActiveArea) const;
	double gainAt(std::size_t light, std::size_t colour, Geometry::Position inIsp) const;
	void chooseOddLight(Chroma white, LscResult &result) const;

	const ShadingTuning &tuning_;
	const LightPriorTuning &lights_;
	Locus locus_;
	std::vector<std::size_t> onLocus_;
	Geometry geometry_;
	Size grid_;
	std::vector<Tables> tables_;
};

} /* namespace acamera::core */
