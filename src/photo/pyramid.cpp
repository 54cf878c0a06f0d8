/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Halving and doubling planes, and small filters
 */

#include "photo/pyramid.h"

#include "base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "photo/pyramid.cpp"
#include <hwy/foreach_target.h>

#include "photo/simd-inl.h"

HWY_BEFORE_NAMESPACE();

namespace acamera::photo::HWY_NAMESPACE {

namespace {

template<typename T> HWY_INLINE void reduceRow(const Plane<T> &plane, int y, float *scratch, float *out)
{
	const T *rows[] = { plane.row(2 * y - 1), plane.row(2 * y), plane.row(2 * y + 1), plane.row(2 * y + 2) };

	for (int x = -kLanes; x < plane.width() + 2; x += kLanes)
		store(hn::MulAdd(load(rows[1] + x) + load(rows[2] + x), splat(3.0f),
				 load(rows[0] + x) + load(rows[3] + x)),
		      scratch + x);

	for (int x = 0; 2 * x < plane.width(); x += kLanes) {
		FloatVector before, left, right, after;
		hn::LoadInterleaved2(Floats(), scratch + 2 * x - 1, before, left);
		hn::LoadInterleaved2(Floats(), scratch + 2 * x + 1, right, after);
		store(hn::MulAdd(left + right, splat(3.0f), before + after) * splat(1.0f / 64), out + x);
	}
}

void reduceBytes(const BytePlane &plane, int y, float *scratch, float *out)
{
	reduceRow(plane, y, scratch, out);
}

void reduceFloats(const FloatPlane &plane, int y, float *scratch, float *out)
{
	reduceRow(plane, y, scratch, out);
}

HWY_INLINE FloatVector between(const float *near, const float *far)
{
	return hn::MulAdd(load(near), splat(3.0f / 16), load(far) * splat(1.0f / 16));
}

void doubleRow(const float *near, const float *far, int count, float *out)
{
	for (int x = 0; x < count; x += kLanes) {
		const FloatVector own = between(near + x, far + x) * splat(3.0f);
		hn::StoreInterleaved2(own + between(near + x - 1, far + x - 1),
				      own + between(near + x + 1, far + x + 1), Floats(), out + 2 * x);
	}
}

void meanRow(const FloatPlane &plane, int y, float *out)
{
	const float *rows[] = { plane.row(y - 1), plane.row(y), plane.row(y + 1) };

	for (int x = 0; x < plane.width(); x += kLanes) {
		FloatVector sum = splat(0.0f);
		for (const float *row : rows)
			sum += load(row + x - 1) + load(row + x) + load(row + x + 1);
		store(sum / splat(9.0f), out + x);
	}
}

void maxRow(const FloatPlane &plane, int y, float *out)
{
	const float *rows[] = { plane.row(y - 1), plane.row(y), plane.row(y + 1) };

	for (int x = 0; x < plane.width(); x += kLanes) {
		FloatVector highest = load(rows[1] + x);
		for (const float *row : rows)
			highest =
				hn::Max(hn::Max(highest, load(row + x)), hn::Max(load(row + x - 1), load(row + x + 1)));
		store(highest, out + x);
	}
}

} /* namespace */

} /* namespace acamera::photo::HWY_NAMESPACE */

HWY_AFTER_NAMESPACE();

#if HWY_ONCE

namespace acamera::photo {

HWY_EXPORT(reduceBytes);
HWY_EXPORT(reduceFloats);
HWY_EXPORT(doubleRow);
HWY_EXPORT(meanRow);
HWY_EXPORT(maxRow);

namespace {

template<typename T, typename Kernel> FloatPlane reduceWith(Workers &workers, const Plane<T> &plane, Kernel kernel)
{
	FloatPlane half((plane.width() + 1) / 2, (plane.height() + 1) / 2);

	workers.forStripes(half.height(), [&](int from, int to) {
		FloatPlane scratch(plane.width(), 1);

		for (int y = from; y < to; y++) {
			kernel(plane, y, scratch.row(0), half.row(y));
			half.extend(y);
		}
	});

	return half;
}

} /* namespace */

FloatPlane reduce(Workers &workers, const BytePlane &plane)
{
	return reduceWith(workers, plane, HWY_DYNAMIC_DISPATCH(reduceBytes));
}

FloatPlane reduce(Workers &workers, const FloatPlane &plane)
{
	return reduceWith(workers, plane, HWY_DYNAMIC_DISPATCH(reduceFloats));
}

Pyramid pyramidOn(Workers &workers, FloatPlane base, int topSide)
{
	Pyramid pyramid;
	pyramid.push_back(std::move(base));

	while (std::max(pyramid.back().width(), pyramid.back().height()) > topSide)
		pyramid.push_back(reduce(workers, pyramid.back()));

	return pyramid;
}

void expandRow(const FloatPlane &coarse, int y, float *out)
{
	HWY_DYNAMIC_DISPATCH(doubleRow)
	(coarse.row(y / 2), coarse.row(y / 2 + (y % 2 ? 1 : -1)), coarse.width(), out);
}

FloatPlane expand(Workers &workers, const FloatPlane &coarse, int width, int height)
{
	return workers.makePlane(width, height, [&](int y, float *out) { expandRow(coarse, y, out); });
}

FloatPlane inpaint(Workers &workers, const FloatPlane &values, std::span<const FloatPlane> known)
{
	const int width = values.width(), height = values.height();
	const bool top = known.size() == 1;
	const float enough = top ? 1e-9f : 0.05f;
	const FloatPlane around =
		top ? FloatPlane(width, height)
		    : expand(workers, inpaint(workers, reduce(workers, values), known.subspan(1)), width, height);

	return localMean(workers, workers.makePlane(width, height, [&](int y, float *out) {
		const float *shares = known[0].row(y), *own = values.row(y), *rest = around.row(y);

		for (int x = 0; x < width; x++) {
			const float scale = 1 / std::max(shares[x], enough);
			out[x] = own[x] * scale + rest[x] * (1 - shares[x] * scale);
		}
	}));
}

FloatPlane localMean(Workers &workers, const FloatPlane &plane)
{
	const auto kernel = HWY_DYNAMIC_DISPATCH(meanRow);
	return workers.makePlane(plane.width(), plane.height(), [&](int y, float *out) { kernel(plane, y, out); });
}

FloatPlane localMax(Workers &workers, const FloatPlane &plane)
{
	const auto kernel = HWY_DYNAMIC_DISPATCH(maxRow);
	return workers.makePlane(plane.width(), plane.height(), [&](int y, float *out) { kernel(plane, y, out); });
}

} /* namespace acamera::photo */

#endif
