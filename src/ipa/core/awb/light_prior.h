/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Which lights are to be expected
 */

#pragma once

#include <array>
#include <optional>
#include <vector>

#include "ipa/core/awb/light_model.h"
#include "ipa/core/common/settings.h"

namespace acamera::core {

struct KelvinRange {
	void defineSchema(config::Schema &schema);

	double min = Locus::kMinKelvin;
	double max = Locus::kMaxKelvin;
	std::vector<double> gains{}; /* Of a fixed preset. */
};

/* A light that lies off the locus, such as a fluorescent tube. */
struct ExtraLight {
	void defineSchema(config::Schema &schema);

	Chroma white;
	double weight = 0.3;
};

struct LightMesh {
	void defineSchema(config::Schema &schema);
	/* Level beyond its edges. */
	double sample(const std::vector<double> &table, Chroma white) const;

	std::vector<double> red;
	std::vector<double> blue;
	std::vector<double> weights;
	std::vector<double> kelvin;
};

struct LightPriorTuning {
	void defineSchema(config::Schema &schema);
	static std::vector<KelvinRange> usualModes();
	/* Nothing for a mode that the tuning lacks. */
	std::optional<KelvinRange> range(AwbMode mode) const;

	/* The tuned locus, or with none one that is typical of small CMOS sensors. */
	Locus curve() const;

	std::vector<LocusPoint> locus;
	double locusWidth = 0.05;
	std::vector<ExtraLight> extraLights;
	std::optional<LightMesh> mesh;
	config::Curve minKelvin{ { 3000, 1500 }, { 15000, 4000 } };

	std::vector<KelvinRange> modes = usualModes(); /* By AwbMode. */
	std::optional<KelvinRange> customMode;
};

class LightPrior
{
public:
	/* A learnt model knows how common each light is, so only the mode and the lux are added to it. */
	LightPrior(const LightPriorTuning &tuning, const Locus &locus, const ColourPlane &plane, bool learnt);

	LightScores scores(AwbMode mode, std::optional<double> lux) const;
	/* Whether a surface of this colour could be a grey one. */
	bool plausible(ColourPlane::Point point) const;

private:
	const LightPriorTuning &tuning_;

	LightScores nearness_; /* To a light that the tuning knows. */
	LightScores base_;
	std::array<float, ColourPlane::kCandidates> mireds_;
};

} /* namespace acamera::core */
