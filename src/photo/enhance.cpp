/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Detail enhancement
 */

#include <cmath>

#include "photo/noise.h"
#include "photo/photo.h"
#include "photo/planar.h"
#include "photo/pyramid.h"

#include "base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "photo/enhance.cpp"
#include <hwy/foreach_target.h>

#include "photo/simd-inl.h"

HWY_BEFORE_NAMESPACE();

namespace acamera::photo::HWY_NAMESPACE {

namespace {

/* `source` less `smooth` is the fine detail, and `smooth` less `base` the coarse. */
void enhanceRow(const uint8_t *luma, const float *source, const float *smooth, const float *base,
		const float *strengths, const float *noise, const EnhanceSettings &settings, int count, uint8_t *out)
{
	const FloatVector limit = splat(settings.limit);
	/* Coarse detail beyond half the limit is an edge, which would get a halo. */
	const FloatVector edge = splat(settings.limit * settings.limit / 4 + 1e-6);

	for (int x = 0; x < count; x += kLanes) {
		const FloatVector fine = load(source + x) - load(smooth + x);
		const FloatVector coarse = load(smooth + x) - load(base + x);
		const FloatVector energy = hn::MulAdd(fine + coarse, fine + coarse, splat(1e-6f));
		const FloatVector texture = coarse * edge / hn::MulAdd(coarse, coarse, edge);
		const FloatVector detail =
			hn::MulAdd(fine, splat(settings.gain), texture * splat(settings.lowFrequencyGain)) * energy /
			(energy + load(noise + x));
		const FloatVector change = detail * hn::IfThenElse(detail > splat(0.0f), splat(settings.lightGain),
								   splat(settings.darkGain));

		store(hn::MulAdd(hn::Min(hn::Max(change, hn::Neg(limit)), limit), load(strengths + x), load(luma + x)),
		      out + x);
	}
}

} /* namespace */

} /* namespace acamera::photo::HWY_NAMESPACE */

HWY_AFTER_NAMESPACE();

#if HWY_ONCE

namespace acamera::photo {

HWY_EXPORT(enhanceRow);

namespace {

/* Detail of this many deviations of the noise gets half the gain. */
constexpr float kCoringDeviations = 3.0f;

/* All but the source are of half the size. */
struct Layers {
	FloatPlane source;
	FloatPlane smooth;
	FloatPlane base;
	FloatPlane noise;
};

Layers removedDetail(Workers &workers, const BytePlane &luma, const BytePlane &undenoised)
{
	FloatPlane removed = subtract(workers, undenoised, luma);
	FloatPlane smooth = reduce(workers, removed);
	const int width = smooth.width(), height = smooth.height();

	return { std::move(removed), std::move(smooth), FloatPlane(width, height), FloatPlane(width, height) };
}

Layers ownDetail(Workers &workers, const BytePlane &luma, const FloatPlane &halfLuma)
{
	const int width = halfLuma.width(), height = halfLuma.height();
	const FloatPlane cells = reduce(workers, halfLuma);
	FloatPlane source = toFloats(workers, luma);
	const Noise noise = measureNoise(source, cells);
	const float coring = kCoringDeviations * kCoringDeviations * noise.variance();

	return { std::move(source), reduce(workers, luma),
		 expand(workers, expand(workers, reduce(workers, cells), cells.width(), cells.height()), width, height),
		 workers.makePlane(width, height, [&](int y, float *out) {
			 std::transform(halfLuma.row(y), halfLuma.row(y) + width, out,
					[&](float level) { return coring * noise.levelAt(level); });
		 }) };
}

/* Shadows are mostly noise, and in strong colours a change of luma clips a primary. */
FloatPlane strengthsOf(Workers &workers, const Planar &planes, const FloatPlane &halfLuma,
		       const EnhanceSettings &settings)
{
	const float limit = std::max(settings.saturationLimit, 1e-3) * kNeutralChroma;

	return workers.makePlane(halfLuma.width(), halfLuma.height(), [&](int y, float *out) {
		const uint8_t *blues = planes[Cb].row(y), *reds = planes[Cr].row(y);
		const float *levels = halfLuma.row(y);

		for (int x = 0; x < halfLuma.width(); x++) {
			const float cb = blues[x] - kNeutralChroma, cr = reds[x] - kNeutralChroma;
			out[x] = ramp(levels[x], -1.0f, settings.shadowLevel) *
				 (1 - ramp(std::sqrt(cb * cb + cr * cr), limit / 2, limit));
		}
	});
}

} /* namespace */

Frame enhance(const FrameView &frame, const EnhanceSettings &settings, const std::optional<FrameView> &undenoised,
	      unsigned int threads)
{
	checkAlike(std::array{ frame, undenoised.value_or(frame) });

	Workers workers(threads);
	Planar planes = split(workers, frame);
	const FloatPlane halfLuma = reduce(workers, planes[Luma]);
	const FloatPlane strengths = strengthsOf(workers, planes, halfLuma, settings);
	const Layers layers = undenoised ? removedDetail(workers, planes[Luma], split(workers, *undenoised)[Luma])
					 : ownDetail(workers, planes[Luma], halfLuma);
	const auto kernel = HWY_DYNAMIC_DISPATCH(enhanceRow);

	workers.forStripes(frame.height, [&](int from, int to) {
		FloatPlane lines(frame.width, 4);

		for (int y = from; y < to; y++) {
			expandRow(layers.smooth, y, lines.row(0));
			expandRow(layers.base, y, lines.row(1));
			expandRow(strengths, y, lines.row(2));
			expandRow(layers.noise, y, lines.row(3));
			kernel(planes[Luma].row(y), layers.source.row(y), lines.row(0), lines.row(1), lines.row(2),
			       lines.row(3), settings, frame.width, planes[Luma].row(y));
		}
	});

	return join(workers, planes, frame.format);
}

} /* namespace acamera::photo */

#endif
