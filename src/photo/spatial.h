/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Denoising within one frame, at three scales
 */

#pragma once

#include <vector>

#include "config/photo_settings.h"
#include "photo/noise.h"
#include "photo/planar.h"
#include "photo/pyramid.h"

namespace acamera::photo {

/* The noise of one channel, at its own size and at each halving. */
using NoiseByScale = std::vector<Noise>;

class SpatialDenoiser
{
public:
	SpatialDenoiser(Workers &workers, const BytePlane &luma);

	/* One value for each cell. */
	const FloatPlane &lumaCells() const { return luma_[0]; }
	NoiseByScale measure(Channel channel, const FloatPlane &plane, Spectrum spectrum = Spectrum::Broad) const;

	/* Scales the noise variance of each cell from here on. */
	void setNoiseShares(FloatPlane shares);
	BytePlane run(Channel channel, const FloatPlane &plane, const NoiseByScale &noise,
		      const DenoiseSettings &settings) const;

private:
	struct Strengths {
		float high;
		float low;
	};

	FloatPlane filter(const FloatPlane &plane, std::span<const Noise> noise, int level, Strengths strengths) const;

	Workers &workers_;
	/* Maps for the luma plane, and for each halving of it. */
	Pyramid luma_;
	Pyramid shares_;
};

} /* namespace acamera::photo */
