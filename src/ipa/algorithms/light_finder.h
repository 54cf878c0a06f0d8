/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The light in one frame's zones
 */

#pragma once

#include <optional>
#include <span>

#include "ipa/algorithms/light_prior.h"

namespace libcamera::ipa::acamera {

struct LightFinderTuning {
	void defineSchema(config::Schema &schema);

	LightPriorTuning prior;
	std::optional<LightModelTuning> model;

	double skyLux = 5000;
	double skyKelvin = 9000;
	double skyWeight = 0.25;
	double mixedLightLean = 0.0;
};

struct FoundLight {
	Chroma white;
	double richness = 0.0; /* See SceneColours. */
	/* There are many colours in view, or one that could be grey. */
	bool usable = false;
};

class LightFinder
{
public:
	explicit LightFinder(const LightFinderTuning &tuning);

	const Locus &locus() const { return locus_; }
	const LightModel &model() const { return model_; }
	const LightPrior &prior() const { return prior_; }

	/* `zones` are in raster order. */
	FoundLight find(std::span<const ZoneColour> zones, unsigned int columns, AwbMode mode = AwbMode::Auto,
			std::optional<double> lux = {}) const;
	/* The nearest light that a mode allows. */
	Chroma confine(Chroma white, AwbMode mode) const;
	double kelvinOf(Chroma white) const;

private:
	std::vector<ZoneColour> discountSky(std::span<const ZoneColour> zones) const;
	ColourPlane planeNear(std::span<const ZoneColour> zones) const;

	const LightFinderTuning &tuning_;
	Locus locus_;
	LightModel model_;
	LightPrior prior_;
};

} /* namespace libcamera::ipa::acamera */
