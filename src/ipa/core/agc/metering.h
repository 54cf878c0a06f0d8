/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * From a scene's brightness to the exposure that it wants
 */

#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "ipa/core/agc/scene_histogram.h"
#include "ipa/core/common/settings.h"
#include "ipa/core/common/zone_pattern.h"

namespace acamera::core {

struct Constraint {
	void defineSchema(config::Schema &schema);

	double highlightStops = 0.0;
	double shadowStops = 0.0;
};

struct MeteringTuning {
	void defineSchema(config::Schema &schema);
	const ZonePattern &pattern(MeteringMode mode) const;
	const Constraint &constraint(ConstraintMode mode) const;

	double target = 0.18;
	config::StopsCurve targetScale{ { 2e6, 1.0 }, { 16e6, 0.5 } };
	double compensationStops = 0.0;
	double highlightPercent = 1.0;
	double highlightLevel = 0.92;
	double shadowLevel = 0.04;

	ZonePattern centreWeighted{ .horizontal = { 10, 12, 14, 15, 14, 12, 10 },
				    .vertical = { 10, 12, 14, 15, 14, 12, 10 } };
	ZonePattern spot{ .region = { 0.4, 0.4, 0.2, 0.2 } };
	ZonePattern matrix;
	std::optional<ZonePattern> customPattern;

	Constraint normal;
	Constraint highlight{ .highlightStops = 2.0 };
	Constraint shadows{ .shadowStops = 2.0 };
	std::optional<Constraint> customConstraint;
};

/* How far the exposure may sink because a tone curve will make up for it. */
struct HighlightConstraint {
	double allowedShare = 1.0;
	double strength = 0.0;
	std::function<double(Seconds flatExposure)> maxStops{};
};

struct Metered {
	Seconds exposure{};
	Seconds unconstrained{};
	/* The mean level aimed at, over the one for a flat scene. */
	double targetScale = 1.0;
};

/**
 * \brief The mean radiance of the darkest fifth of the weighted zones, or of the pixels if there are no zones
 * \param zoneBins Statistics::zoneBins
 * \param edges StatisticsLayout::zoneBinEdges
 */
double shadowRadiance(std::span<const double> zoneBins, std::span<const double> edges, const ZoneWeights &weights,
		      const SceneHistogram &scene, Seconds exposure);

/** \brief Find the exposure that a scene wants */
Metered meter(const MeteringTuning &tuning, ConstraintMode mode, const SceneHistogram &scene, double shadowRadiance,
	      const HighlightConstraint &highlights = {});

} /* namespace acamera::core */
