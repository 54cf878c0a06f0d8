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

#include "c55/settings.h"
#include "ipa/algorithms/scene_histogram.h"
#include "ipa/algorithms/settings.h"

namespace libcamera::ipa::acamera {

/* A table, or two profiles, or a region; with none, all zones count alike. */
struct ZonePattern {
	void defineSchema(config::Schema &schema);
	/* From 0 to 15, at a position given in shares of the picture. */
	double weightAt(double x, double y) const;
	/* `pictureShare` is the part of the grid's width that is not padding. */
	c55::ZoneWeights zoneWeights(unsigned int columns, unsigned int rows, double pictureShare) const;

	int tableColumns = c55::kZonesPerSide;
	std::vector<double> table{};
	std::vector<double> horizontal{};
	std::vector<double> vertical{};
	std::vector<double> region{};
};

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
struct HighlightGuard {
	double allowedShare = 1.0;
	double strength = 0.0;
	std::function<double(Seconds flatExposure)> mostStops{};
};

struct Metered {
	Seconds exposure{};
	Seconds unguarded{};
	/* The mean level aimed at, over the one for a flat scene. */
	double targetScale = 1.0;
};

/* The mean radiance of the darkest fifth of the weighted zones. */
double shadowRadiance(std::span<const c55::FiveBinZone> zones, const c55::ZoneWeights &weights,
		      const c55::FiveBinConfig &config, const SceneHistogram &scene, Seconds exposure);

Metered meter(const MeteringTuning &tuning, ConstraintMode mode, const SceneHistogram &scene, double shadowRadiance,
	      const HighlightGuard &guard = {});

} /* namespace libcamera::ipa::acamera */
