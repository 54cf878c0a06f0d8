/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The light in one frame's zones
 */

#pragma once

#include <optional>
#include <span>

#include "ipa/core/awb/light_prior.h"

namespace acamera::core {

struct IlluminantTuning {
	void defineSchema(config::Schema &schema);

	LightPriorTuning prior;
	std::optional<LightModelTuning> model;

	double skyLux = 5000;
	double skyKelvin = 9000;
	double skyWeight = 0.25;
	double mixedLightLean = 0.0;
};

struct Illuminant {
	Chroma white;
	double richness = 0.0; /* See SceneColours. */
	/* There are many colours in view, or one that could be grey. */
	bool usable = false;
};

/** \brief Estimates the light from one frame, and keeps no state */
class IlluminantEstimator
{
public:
	explicit IlluminantEstimator(const IlluminantTuning &tuning);

	const Locus &locus() const { return locus_; }
	const LightModel &model() const { return model_; }
	const LightPrior &prior() const { return prior_; }

	/* `zones` are in raster order. */
	Illuminant estimate(std::span<const ZoneColour> zones, unsigned int columns, AwbMode mode = AwbMode::Auto,
			    std::optional<double> lux = {}) const;
	/* The nearest light that a mode allows. */
	Chroma clampToMode(Chroma white, AwbMode mode) const;
	double kelvinOf(Chroma white) const;

private:
	std::vector<ZoneColour> discountSky(std::span<const ZoneColour> zones) const;
	ColourPlane planeNear(std::span<const ZoneColour> zones) const;

	const IlluminantTuning &tuning_;
	Locus locus_;
	LightModel model_;
	LightPrior prior_;
};

} /* namespace acamera::core */
