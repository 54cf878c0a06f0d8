/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Edge-directed demosaicing
 */

/*
 * Green minus red or blue varies far less than any one colour, so it is what
 * gets interpolated. It is estimated along rows and along columns, and the
 * estimate that varies less nearby is the one that does not cross an edge.
 * All this is done on square roots: in linear light a coloured surface's
 * differences follow its shading, and the method loses up to 6 dB.
 *
 * A "chroma" site is a red or blue pixel. `phase` is the parity of the columns
 * that hold them in the current row. In a row's two lines, chroma sample i has
 * green sample i + phase - 1 to its left, and green sample i has chroma sample
 * i - phase to its left.
 */

#include "softisp/demosaic.h"

#include "base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "softisp/demosaic.cpp"
#include <hwy/foreach_target.h>

#include "softisp/simd-inl.h"

HWY_BEFORE_NAMESPACE();

namespace acamera::softisp::HWY_NAMESPACE {

namespace {

using Pair = Stage<2>::Row;
using Single = Stage<1>::Row;

/* Lines 0 and 1 are along the row and lines 2 and 3 along the column, each by column parity. */
using Estimates = Stage<4>::Row;

/* Keeps the square root's slope finite at black, where there is only noise. */
constexpr float kPedestal = 4.0f;

/* Below this squared roughness both directions count alike. */
constexpr float kFlatCost = 0.01f;

void takeRoots(BayerRow mosaic, int count, BayerRow out)
{
	for (int parity : { 0, 1 }) {
		for (int i = 0; i < count; i += kLanes)
			store(hn::Sqrt(load(mosaic[parity] + i) + splat(kPedestal)), out[parity] + i);
	}
}

HWY_INLINE FloatVector undoRoot(FloatVector root)
{
	return clip(hn::MulSub(root, hn::Max(root, splat(0.0f)), splat(kPedestal)), kRgbWhite);
}

/* The neighbours' colour at this site minus its own, corrected by its own curvature. */
HWY_INLINE FloatVector contrast(FloatVector centre, FloatVector near, FloatVector far)
{
	return hn::NegMulAdd(far, splat(0.25f), (near - centre) * splat(0.5f));
}

void estimateDifferences(std::array<BayerRow, 5> mosaic, int phase, int count, Estimates out)
{
	for (int parity : { 0, 1 }) {
		const float *own = mosaic[2][parity];
		const float *left = mosaic[2][1 - parity] + parity - 1;
		const FloatVector sign = splat(parity == phase ? 1.0f : -1.0f);

		for (int i = 0; i < count; i += kLanes) {
			const FloatVector centre = load(own + i);
			const FloatVector across = contrast(centre, load(left + i) + load(left + i + 1),
							    load(own + i - 1) + load(own + i + 1));
			const FloatVector down =
				contrast(centre, load(mosaic[1][parity] + i) + load(mosaic[3][parity] + i),
					 load(mosaic[0][parity] + i) + load(mosaic[4][parity] + i));

			store(across * sign, out[parity] + i);
			store(down * sign, out[2 + parity] + i);
		}
	}
}

HWY_INLINE FloatVector variation(FloatVector a, FloatVector b, FloatVector c, FloatVector d, FloatVector e)
{
	return hn::AbsDiff(a, c) + hn::AbsDiff(b, d) + hn::AbsDiff(c, e);
}

/* At chroma sites: how much each direction's estimate varies along that direction. */
void measureRoughness(std::array<Estimates, 5> estimates, int phase, int count, Pair out)
{
	const float *own = estimates[2][phase];
	const float *left = estimates[2][1 - phase] + phase - 1;
	const int down = 2 + phase;

	for (int i = 0; i < count; i += kLanes) {
		store(variation(load(own + i - 1), load(left + i), load(own + i), load(left + i + 1),
				load(own + i + 1)),
		      out[0] + i);
		store(variation(load(estimates[0][down] + i), load(estimates[1][down] + i),
				load(estimates[2][down] + i), load(estimates[3][down] + i),
				load(estimates[4][down] + i)),
		      out[1] + i);
	}
}

/* The four chroma sites diagonal to chroma site i, given i + phase - 1. */
HWY_INLINE FloatVector diagonalSum(const float *above, const float *below, int left)
{
	return load(above + left) + load(above + left + 1) + load(below + left) + load(below + left + 1);
}

HWY_INLINE FloatVector cost(const std::array<Pair, 3> &roughness, int axis, int phase, int i)
{
	const FloatVector sum =
		load(roughness[1][axis] + i) + diagonalSum(roughness[0][axis], roughness[2][axis], i + phase - 1);
	return hn::MulAdd(sum, sum, splat(kFlatCost));
}

/* At chroma sites: green minus the site's own colour. */
void blendDirections(std::array<Pair, 3> roughness, std::array<Estimates, 3> estimates, int phase, int count,
		     float *out)
{
	const float *left = estimates[1][1 - phase] + phase - 1;

	for (int i = 0; i < count; i += kLanes) {
		const FloatVector acrossCost = cost(roughness, 0, phase, i);
		const FloatVector downCost = cost(roughness, 1, phase, i);

		const FloatVector across =
			hn::MulAdd(load(left + i) + load(left + i + 1), splat(0.5f), load(estimates[1][phase] + i));
		const FloatVector down =
			hn::MulAdd(load(estimates[0][2 + phase] + i) + load(estimates[2][2 + phase] + i), splat(0.5f),
				   load(estimates[1][2 + phase] + i));

		const FloatVector scale = splat(0.5f) / (acrossCost + downCost);
		store(hn::MulAdd(across, downCost, down * acrossCost) * scale, out + i);
	}
}

HWY_INLINE void storeSites(FloatVector chromaSite, FloatVector greenSite, int phase, float *out)
{
	hn::StoreInterleaved2(undoRoot(phase ? greenSite : chromaSite), undoRoot(phase ? chromaSite : greenSite),
			      Floats(), out);
}

/* `out` is the row's own chroma colour, green, and the other colour. */
void assemble(std::array<Single, 3> differences, BayerRow roots, int phase, int count, RgbRow out)
{
	const float *above = differences[0][0], *own = differences[1][0], *below = differences[2][0];

	for (int i = 0; i < count; i += kLanes) {
		const FloatVector chroma = load(roots[phase] + i);
		const FloatVector green = load(roots[1 - phase] + i);
		const FloatVector greenAtChroma = chroma + load(own + i);

		const FloatVector beside = load(own + i - phase) + load(own + i - phase + 1);
		const FloatVector vertical = load(above + i) + load(below + i);
		const FloatVector diagonal = diagonalSum(above, below, i + phase - 1);

		storeSites(chroma, hn::NegMulAdd(beside, splat(0.5f), green), phase, out[0] + 2 * i);
		storeSites(greenAtChroma, green, phase, out[1] + 2 * i);
		storeSites(hn::NegMulAdd(diagonal, splat(0.25f), greenAtChroma),
			   hn::NegMulAdd(vertical, splat(0.5f), green), phase, out[2] + 2 * i);
	}
}

} /* namespace */

} /* namespace acamera::softisp::HWY_NAMESPACE */

HWY_AFTER_NAMESPACE();

#if HWY_ONCE

namespace acamera::softisp {

namespace {

HWY_EXPORT(takeRoots);
HWY_EXPORT(estimateDifferences);
HWY_EXPORT(measureRoughness);
HWY_EXPORT(blendDirections);
HWY_EXPORT(assemble);

class Demosaic : public RgbStage
{
public:
	Demosaic(LinePool &pool, BayerStage &mosaic, BayerOrder order, unsigned int depth)
		: RgbStage(pool, mosaic.size(), mosaic.size().width, depth), mosaic_(mosaic), order_(order),
		  width_(mosaic.size().width), count_(columnsBefore(width_)),
		  roots_(pool, size(), count_, kDemosaicReach + 1, std::bind_front(&Demosaic::root, this)),
		  estimates_(pool, size(), count_, 5, std::bind_front(&Demosaic::estimate, this)),
		  roughness_(pool, size(), count_, 3, std::bind_front(&Demosaic::measure, this)),
		  differences_(pool, size(), count_, 3, std::bind_front(&Demosaic::blend, this))
	{
	}

private:
	bool hasRed(int y) const { return bayerChannel(order_, 0, y) < 2; }
	int phase(int y) const { return (bayerChannel(order_, 0, y) & 1) ^ !hasRed(y); }

	void root(int y, const Step<2>::Row &out)
	{
		HWY_DYNAMIC_DISPATCH(takeRoots)
		(mosaic_.row(y), count_, out);
		for (int parity : { 0, 1 })
			extendLine(out[parity], parity, width_);
	}

	void estimate(int y, const Step<4>::Row &out)
	{
		HWY_DYNAMIC_DISPATCH(estimateDifferences)
		(roots_.window<5>(y), phase(y), count_, out);
		for (int parity : { 0, 1 })
			extendLine(out[parity], parity, width_);
	}

	void measure(int y, const Step<2>::Row &out)
	{
		HWY_DYNAMIC_DISPATCH(measureRoughness)
		(estimates_.window<5>(y), phase(y), count_, out);
		for (float *line : out)
			extendLine(line, phase(y), width_);
	}

	void blend(int y, const Step<1>::Row &out)
	{
		const auto roughness = roughness_.window<3>(y);
		HWY_DYNAMIC_DISPATCH(blendDirections)
		(roughness, estimates_.window<3>(y), phase(y), count_, out[0]);
		extendLine(out[0], phase(y), width_);
	}

	void compute(int y, const Row &out) override
	{
		const auto differences = differences_.window<3>(y);
		const Row colours = hasRed(y) ? out : Row{ out[2], out[1], out[0] };

		HWY_DYNAMIC_DISPATCH(assemble)
		(differences, roots_.row(y), phase(y), count_, colours);
	}

	BayerStage &mosaic_;
	BayerOrder order_;
	int width_;
	int count_;
	Step<2> roots_;
	Step<4> estimates_;
	Step<2> roughness_;
	Step<1> differences_;
};

} /* namespace */

std::unique_ptr<RgbStage> makeDemosaic(LinePool &pool, BayerStage &mosaic, BayerOrder order, unsigned int depth)
{
	return std::make_unique<Demosaic>(pool, mosaic, order, depth);
}

} /* namespace acamera::softisp */

#endif
