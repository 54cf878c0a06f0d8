/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * From a scene's brightness to the exposure that it wants
 */

#include "ipa/algorithms/metering.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace libcamera::ipa::acamera {

namespace {

constexpr config::Range kWeights{ 0, c55::kMaxZoneWeight };

/* The stock driver leaves the 5-bin thresholds at their reset values. */
constexpr double kShadowShare = 0.2;

constexpr double kCompensationStepsPerStop = 32;

/* White paper in even light comes this near to clipping, and is no reason for a tone curve. */
constexpr double kIgnoredExcessStops = 0.35;
constexpr double kExcessCatchUp = 2.0;

std::size_t cellAt(double position, std::size_t cells)
{
	return std::min<std::size_t>(position * cells, cells - 1);
}

double profileAt(const std::vector<double> &profile, double position)
{
	if (profile.empty())
		return c55::kMaxZoneWeight;
	if (profile.size() == 1)
		return profile.front();

	/* Each weight is for the middle of its band. */
	return config::sampleEvenly(profile, (position * profile.size() - 0.5) / (profile.size() - 1));
}

bool hasWeight(const std::vector<double> &weights)
{
	return weights.empty() || *std::max_element(weights.begin(), weights.end()) > 0;
}

} /* namespace */

void ZonePattern::defineSchema(config::Schema &schema)
{
	schema.numbers({ "table", "Weights row by row, for a grid of any size." }, table, kWeights);
	schema.integer({ "columns", "The width of that grid." }, tableColumns, { 1, 64 });
	schema.numbers({ "region", "With no table: left, top, width and height, in shares of the picture." }, region,
		       { 0, 1 });
	schema.numbers({ "horizontal", "With neither: weights from left to right." }, horizontal, kWeights);
	schema.numbers({ "vertical", "Weights from top to bottom, which multiply those." }, vertical, kWeights);

	schema.require(table.size() % tableColumns == 0, "table",
		       "its length must be a multiple of columns, " + std::to_string(tableColumns));
	schema.require(region.empty() || (region.size() == 4 && region[2] > 0 && region[3] > 0), "region",
		       "expected left, top, and a width and height above 0");
	schema.require(hasWeight(table), "table", "every weight is 0");
	schema.require(hasWeight(horizontal), "horizontal", "every weight is 0");
	schema.require(hasWeight(vertical), "vertical", "every weight is 0");
}

double ZonePattern::weightAt(double x, double y) const
{
	if (!table.empty())
		return table[cellAt(y, table.size() / tableColumns) * tableColumns + cellAt(x, tableColumns)];

	if (!region.empty()) {
		const bool inside =
			x >= region[0] && x < region[0] + region[2] && y >= region[1] && y < region[1] + region[3];
		return inside ? c55::kMaxZoneWeight : 0;
	}

	return profileAt(horizontal, x) * profileAt(vertical, y) / c55::kMaxZoneWeight;
}

c55::ZoneWeights ZonePattern::zoneWeights(unsigned int columns, unsigned int rows, double pictureShare) const
{
	constexpr unsigned int kSamples = 16;

	std::vector<double> sums(columns * rows);
	for (unsigned int y = 0; y < rows * kSamples; y++) {
		for (unsigned int x = 0; x < columns * kSamples; x++) {
			/* Padding is black, and would make the scene seem darker. */
			const unsigned int column = x / kSamples;
			if (column + 1.0 <= (columns + 0.02) * pictureShare)
				sums[y / kSamples * columns + column] += weightAt(
					(x + 0.5) / (columns * kSamples) / pictureShare, (y + 0.5) / (rows * kSamples));
		}
	}

	c55::ZoneWeights zones;
	zones.columns = columns;
	zones.rows = rows;

	/* A pattern that misses the picture altogether leaves the even weights. */
	const double peak = *std::max_element(sums.begin(), sums.end());
	for (std::size_t zone = 0; peak > 0 && zone < sums.size(); zone++)
		zones.weights[zone] = std::lround(sums[zone] / peak * c55::kMaxZoneWeight);

	return zones;
}

void Constraint::defineSchema(config::Schema &schema)
{
	schema.number({ "highlight_stops", "How far the exposure may fall to save the highlights." }, highlightStops,
		      { 0, 8 });
	schema.number({ "shadow_stops", "How far it may rise to open the shadows." }, shadowStops, { 0, 8 });
}

void MeteringTuning::defineSchema(config::Schema &schema)
{
	schema.number({ "target", "The mean linear level of a flat scene." }, target, { 0.01, 0.9 });
	schema.curve({ "target_scale",
		       "A factor on it against exposure (microseconds times gain), so that night stays dark." },
		     targetScale, { 0.01, 1e12 }, { 0.01, 4 });
	schema.number({ "compensation_stops", "Added to ExposureValue, in steps of 1/32 stop." }, compensationStops,
		      { -4, 4 });
	schema.number({ "highlight_percent", "The brightest pixels, which may clip." }, highlightPercent, { 0.1, 50 });
	schema.number({ "highlight_level", "The level under which the others are kept." }, highlightLevel,
		      { 0.1, 0.98 });
	schema.number({ "shadow_level", "The level to which the darkest fifth of the zones are lifted." }, shadowLevel,
		      { 0.001, 0.05 });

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
 * hedge, but the zones can: only the face fills any. Each zone's five shares are
 * valued at what the large histogram shows for their range of levels.
 */
double shadowRadiance(std::span<const c55::FiveBinZone> zones, const c55::ZoneWeights &weights,
		      const c55::FiveBinConfig &config, const SceneHistogram &scene, Seconds exposure)
{
	std::array<double, 5> binRadiances;
	double from = 0.0;
	for (std::size_t bin = 0; bin < binRadiances.size(); bin++) {
		const bool last = bin == std::size(config.thresholds);
		const double to =
			last ? 1.0 : 1.0 - scene.shareAbove(config.thresholds[bin] / 4096.0 / exposure.count());

		/* Above the last threshold, a dark zone's pixels are the darkest of their bin. */
		binRadiances[bin] = scene.meanRadiance(from, last ? std::lerp(from, to, kShadowShare) : to);
		from = to;
	}

	std::vector<double> radiances;
	for (std::size_t zone = 0; zone < std::size_t{ weights.columns } * weights.rows; zone++) {
		const auto &shares = zones[zone].shares;
		if (weights.weights[zone])
			radiances.push_back(
				std::inner_product(shares.begin(), shares.end(), binRadiances.begin(), 0.0) /
				c55::FiveBinZone::kWhole);
	}

	const auto darkest = radiances.begin() + static_cast<std::ptrdiff_t>((radiances.size() - 1) * kShadowShare);
	std::nth_element(radiances.begin(), darkest, radiances.end());

	return std::accumulate(radiances.begin(), darkest + 1, 0.0) / (darkest + 1 - radiances.begin());
}

Metered meter(const MeteringTuning &tuning, ConstraintMode mode, const SceneHistogram &scene, double shadowRadiance,
	      const HighlightGuard &guard)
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

	const Seconds unguarded = flat * scale;
	if (guard.strength <= 0)
		return { unguarded, unguarded, scale };

	const double excess =
		std::log2(scene.highlight(guard.allowedShare) * unguarded.count() / tuning.highlightLevel);
	const double worthwhile = std::min(excess, (excess - kIgnoredExcessStops) * kExcessCatchUp);
	const double sink = std::exp2(-guard.strength * std::clamp(worthwhile, 0.0, guard.mostStops(unguarded)));

	return { unguarded * sink, unguarded, scale * sink };
}

} /* namespace libcamera::ipa::acamera */
