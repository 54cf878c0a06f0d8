/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * From a scene's brightness to the exposure that it wants
 */

#include "ipa/core/agc/metering.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace acamera::core {

namespace {

constexpr double kShadowShare = 0.2;

constexpr double kCompensationStepsPerStop = 32;

/* White paper in even light comes this near to clipping, and is no reason for a tone curve. */
constexpr double kIgnoredExcessStops = 0.35;
constexpr double kExcessCatchUp = 2.0;

} /* namespace */

void Constraint::defineSchema(config::Schema &schema)
{
	schema.number({ "highlight_stops", "How many stops the exposure may fall to protect the highlights." },
		      highlightStops, { 0, 8 });
	schema.number({ "shadow_stops", "How many stops the exposure may rise to brighten the shadows." }, shadowStops,
		      { 0, 8 });
}

void MeteringTuning::defineSchema(config::Schema &schema)
{
	schema.number({ "target", "The mean linear level to which an evenly lit scene is exposed." }, target,
		      { 0.01, 0.9 });
	schema.curve(
		{ "target_scale",
		  "A factor on `target`, against exposure (microseconds x gain), so that night scenes stay dark." },
		targetScale, { 0.01, 1e12 }, { 0.01, 4 });
	schema.number(
		{ "compensation_stops", "Exposure compensation that is added to ExposureValue, rounded to 1/32 stop." },
		compensationStops, { -4, 4 });
	schema.number({ "highlight_percent",
			"The percentage of pixels that may clip when a constraint mode protects the highlights." },
		      highlightPercent, { 0.1, 50 });
	schema.number({ "highlight_level",
			"The level below which all but the brightest pixels are kept when highlights are protected." },
		      highlightLevel, { 0.1, 0.98 });
	schema.number({ "shadow_level", "The level to which a constraint mode raises the darkest fifth of the zones." },
		      shadowLevel, { 0.001, 0.05 });

	schema.group({ "metering_modes", "Zone weights for each AeMeteringMode." }, [&](config::Schema &modes) {
		modes.member({ "centre_weighted", "The default." }, centreWeighted);
		modes.member({ "spot", "" }, spot);
		modes.member({ "matrix", "" }, matrix);
		modes.member({ "custom", "Offered only if given." }, customPattern);
	});
	schema.group({ "constraint_modes", "Limits for each AeConstraintMode." }, [&](config::Schema &modes) {
		modes.member({ "normal", "The default." }, normal);
		modes.member({ "highlight", "" }, highlight);
		modes.member({ "shadows", "" }, shadows);
		modes.member({ "custom", "Offered only if given." }, customConstraint);
	});
}

const ZonePattern &MeteringTuning::pattern(MeteringMode mode) const
{
	if (mode == MeteringMode::Custom && customPattern)
		return *customPattern;
	if (mode == MeteringMode::Spot)
		return spot;

	return mode == MeteringMode::Matrix ? matrix : centreWeighted;
}

const Constraint &MeteringTuning::constraint(ConstraintMode mode) const
{
	if (mode == ConstraintMode::Custom && customConstraint)
		return *customConstraint;
	if (mode == ConstraintMode::Highlight)
		return highlight;

	return mode == ConstraintMode::Shadows ? shadows : normal;
}

/*
 * The large histogram cannot tell a face against a window from the dark gaps in a
 * hedge, but the zones can: only the face fills any. Each zone's few shares are
 * valued at what the large histogram shows for their range of levels.
 */
double shadowRadiance(std::span<const double> zoneBins, std::span<const double> edges, const ZoneWeights &weights,
		      const SceneHistogram &scene, Seconds exposure)
{
	std::vector<double> binRadiances(edges.size() + 1);
	if (edges.empty() || zoneBins.empty() || zoneBins.size() != binRadiances.size() * weights.weights.size())
		return scene.meanRadiance(0.0, kShadowShare);

	double from = 0.0;
	for (std::size_t bin = 0; bin < binRadiances.size(); bin++) {
		const bool last = bin == edges.size();
		const double to = last ? 1.0 : 1.0 - scene.shareAbove(edges[bin] / exposure.count());

		/* Above the last threshold, a dark zone's pixels are the darkest of their bin. */
		binRadiances[bin] = scene.meanRadiance(from, last ? std::lerp(from, to, kShadowShare) : to);
		from = to;
	}

	std::vector<double> radiances;
	for (std::size_t zone = 0; zone < weights.weights.size(); zone++) {
		if (weights.weights[zone])
			radiances.push_back(std::inner_product(binRadiances.begin(), binRadiances.end(),
							       &zoneBins[zone * binRadiances.size()], 0.0));
	}

	const auto darkest = radiances.begin() + static_cast<std::ptrdiff_t>((radiances.size() - 1) * kShadowShare);
	std::nth_element(radiances.begin(), darkest, radiances.end());

	return std::accumulate(radiances.begin(), darkest + 1, 0.0) / (darkest + 1 - radiances.begin());
}

Metered meter(const MeteringTuning &tuning, ConstraintMode mode, const SceneHistogram &scene, double shadowRadiance,
	      const HighlightConstraint &highlights)
{
	const Seconds flat = scene.exposureForMean(tuning.target);
	const Constraint &constraint = tuning.constraint(mode);

	const double openShadows = std::clamp(tuning.shadowLevel / (shadowRadiance * flat.count()), 1.0,
					      std::exp2(constraint.shadowStops));
	const double brightest = scene.highlight(tuning.highlightPercent / 100) * flat.count() * openShadows;
	const double saveHighlights =
		std::clamp(tuning.highlightLevel / brightest, std::exp2(-constraint.highlightStops), 1.0);

	const double compensation =
		std::round(tuning.compensationStops * kCompensationStepsPerStop) / kCompensationStepsPerStop;
	const double scale =
		openShadows * saveHighlights * tuning.targetScale(flat.count() * 1e6) * std::exp2(compensation);

	const Seconds unconstrained = flat * scale;
	if (highlights.strength <= 0 || !highlights.maxStops)
		return { unconstrained, unconstrained, scale };

	const double excess =
		std::log2(scene.highlight(highlights.allowedShare) * unconstrained.count() / tuning.highlightLevel);
	const double worthwhile = std::min(excess, (excess - kIgnoredExcessStops) * kExcessCatchUp);
	const double sink =
		std::exp2(-highlights.strength * std::clamp(worthwhile, 0.0, highlights.maxStops(unconstrained)));

	return { unconstrained * sink, unconstrained, scale * sink };
}

} /* namespace acamera::core */
