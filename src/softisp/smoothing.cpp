/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Smoothing along one axis, where there is only noise
 */

#include "softisp/smoothing.h"

#include "base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "softisp/smoothing.cpp"
#include <hwy/foreach_target.h>

#include "softisp/simd-inl.h"

HWY_BEFORE_NAMESPACE();

namespace acamera::softisp::HWY_NAMESPACE {

namespace {

using Pair = Stage<2>::Row;

/* Lines 0 and 1 are four times the detail, and line 2 is the weighted sum of their squares. */
using Detail = Stage<3>::Row;

constexpr float kPooled = 18.0f;

template<bool Weighted>
HWY_INLINE void extractLines(Pair before, Pair own, Pair after, Pair weights, int count, Detail out)
{
	for (int i = 0; i < count; i += kLanes) {
		const FloatVector first =
			hn::MulSub(load(own[0] + i), splat(2.0f), load(before[0] + i) + load(after[0] + i));
		const FloatVector second =
			hn::MulSub(load(own[1] + i), splat(2.0f), load(before[1] + i) + load(after[1] + i));

		store(first, out[0] + i);
		store(second, out[1] + i);
		if constexpr (Weighted)
			store(hn::MulAdd(first * first, load(weights[0] + i), second * second * load(weights[1] + i)),
			      out[2] + i);
		else
			store(hn::MulAdd(first, first, second * second), out[2] + i);
	}
}

void extractDetail(Pair before, Pair own, Pair after, Pair weights, int count, Detail out)
{
	if (weights[0])
		extractLines<true>(before, own, after, weights, count, out);
	else
		extractLines<false>(before, own, after, weights, count, out);
}

void shrinkDetail(Pair own, std::array<Detail, 3> detail, int count, Smoothing::Pass pass, float *pooled, Pair out)
{
	for (int i = -kMaxLanes; i < count + 2; i += kLanes)
		store(load(detail[0][2] + i) + load(detail[1][2] + i) + load(detail[2][2] + i), pooled + i);

	const FloatVector noise = splat(std::max(16 * kPooled * pass.noise, 1e-12f));
	const FloatVector scale = noise * splat(pass.strength / 4);

	for (int i = 0; i < count; i += kLanes) {
		const FloatVector energy = load(pooled + i - 1) + load(pooled + i) + load(pooled + i + 1);
		const FloatVector removed = scale / hn::Max(energy, noise);

		store(hn::NegMulAdd(load(detail[1][0] + i), removed, load(own[0] + i)), out[0] + i);
		store(hn::NegMulAdd(load(detail[1][1] + i), removed, load(own[1] + i)), out[1] + i);
	}
}

} /* namespace */

} /* namespace acamera::softisp::HWY_NAMESPACE */

HWY_AFTER_NAMESPACE();

#if HWY_ONCE

namespace acamera::softisp {

HWY_EXPORT(extractDetail);
HWY_EXPORT(shrinkDetail);

Smoothing::Smoothing(LinePool &pool, Stage<2> &input, Stage<2> *weights, const Pass &pass, unsigned int depth)
	: Stage<2>(pool, input.size(), columnsBefore(input.size().width), depth), input_(input), weights_(weights),
	  pass_(pass), detail_(pool, input.size(), columnsBefore(input.size().width), 3,
			       [this](int y, const Stage<3>::Row &out) { extract(y, out); }),
	  pooled_(pool.take(columnsBefore(input.size().width)))
{
}

void Smoothing::extract(int y, const Stage<3>::Row &out)
{
	const Row weights = weights_ ? weights_->row(y) : Row{};
	for (int row = y - pass_.rows; row < y + pass_.rows; row++)
		input_.row(row);

	const Row below = input_.row(y + pass_.rows);
	const Row above = input_.row(y - pass_.rows);

	HWY_DYNAMIC_DISPATCH(extractDetail)
	({ above[0] - pass_.samples, above[1] - pass_.samples }, input_.row(y),
	 { below[0] + pass_.samples, below[1] + pass_.samples }, weights, columnsBefore(size().width), out);
	extendLine(out[2], 0, size().width);
}

void Smoothing::compute(int y, const Row &out)
{
	const auto detail = detail_.window<3>(y);

	HWY_DYNAMIC_DISPATCH(shrinkDetail)
	(input_.row(y), detail, columnsBefore(size().width), pass_, pooled_, out);
	for (int parity : { 0, 1 })
		extendLine(out[parity], parity, size().width);
}

int SmoothingChain::reach(const Passes &passes)
{
	int rows = 0;
	for (const Smoothing::Pass &pass : passes)
		rows += pass.reach();

	return rows;
}

SmoothingChain::SmoothingChain(LinePool &pool, Stage<2> &input, Stage<2> *weights, const Passes &passes,
			       unsigned int depth)
	: input_(input)
{
	for (std::size_t i = 0; i < passes.size(); i++)
		stages_.push_back(
			std::make_unique<Smoothing>(pool, output(), weights, passes[i],
						    i + 1 < passes.size() ? 2 * passes[i + 1].reach() + 1 : depth));
}

} /* namespace acamera::softisp */

#endif
