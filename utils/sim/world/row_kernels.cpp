/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The vector loops of the simulated camera
 */

#include "world/row_kernels.h"

#include "world/view.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "world/row_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();

namespace acamera::sim::kernels::HWY_NAMESPACE {

namespace {

namespace hn = hwy::HWY_NAMESPACE;

using Floats = hn::CappedTag<float, kMaxLanes>;
using Words = hn::RebindToUnsigned<Floats>;
using Integers = hn::RebindToSigned<Floats>;
using Codes = hn::Rebind<uint16_t, Floats>;

/* Loaded from memory, since the fallback target has a single lane. */
class Alternating
{
public:
	Alternating(const Pair &pair)
	{
		for (std::size_t i = 0; i < values_.size(); i++)
			values_[i] = pair[i % 2];
	}

	hn::Vec<Floats> at(std::size_t x) const { return hn::LoadU(Floats(), &values_[x % 2]); }

private:
	std::array<float, kMaxLanes + 1> values_;
};

void weightedSum(const ThreeRows &rows, const std::array<Pair, 3> &weights, std::size_t width, float *out)
{
	const Floats d;
	const auto [first, second, third] = rows;
	const Alternating a(weights[0]), b(weights[1]), c(weights[2]);

	for (std::size_t x = 0; x < width; x += hn::Lanes(d)) {
		auto sum = hn::Mul(a.at(x), hn::LoadU(d, first + x));
		sum = hn::MulAdd(b.at(x), hn::LoadU(d, second + x), sum);
		hn::StoreU(hn::MulAdd(c.at(x), hn::LoadU(d, third + x), sum), d, out + x);
	}
}

void smooth(const ThreeRows &rows, float weight, std::size_t width, float *out)
{
	const Floats d;
	const auto [first, middle, last] = rows;
	const auto outer = hn::Set(d, weight);
	const auto inner = hn::Set(d, 1 - 2 * weight);

	for (std::size_t x = 0; x < width; x += hn::Lanes(d)) {
		const auto sides = hn::Add(hn::LoadU(d, first + x), hn::LoadU(d, last + x));
		hn::StoreU(hn::MulAdd(outer, sides, hn::Mul(inner, hn::LoadU(d, middle + x))), d, out + x);
	}
}

void overlayCard(const CardRow &card, std::size_t width, float *row)
{
	const Floats d;
	const Alternating colour(card.colour);

	for (std::size_t x = 0; x < width; x += hn::Lanes(d)) {
		const auto cover = hn::Mul(hn::LoadU(d, card.coverAcross + x), hn::Set(d, card.cover));
		const auto shade = hn::MulAdd(hn::LoadU(d, card.textureAcross + x), hn::Set(d, card.texture), cover);
		const auto behind = hn::Mul(hn::LoadU(d, row + x), hn::Sub(hn::Set(d, 1), cover));
		hn::StoreU(hn::MulAdd(shade, colour.at(x), behind), d, row + x);
	}
}

void shade(const ShadingRow &shading, std::size_t width, float *row)
{
	const Floats d;
	const Alternating tint(shading.tint);
	const auto one = hn::Set(d, 1);
	const auto down = hn::Set(d, shading.squaredDown);
	const auto falloff = hn::Set(d, shading.falloff);

	for (std::size_t x = 0; x < width; x += hn::Lanes(d)) {
		const auto squared = hn::Add(hn::LoadU(d, shading.squaredAcross + x), down);
		const auto secant = hn::MulAdd(falloff, squared, one);
		const auto gain = hn::Div(hn::MulAdd(tint.at(x), squared, one), hn::Mul(secant, secant));
		hn::StoreU(hn::Mul(gain, hn::LoadU(d, row + x)), d, row + x);
	}
}

/* A keyed hash of the column, so that noise depends on neither history nor vector width. */
HWY_INLINE hn::Vec<Words> randomBits(hn::Vec<Words> column, uint64_t key)
{
	const Words d;

	auto bits = hn::Mul(hn::Add(column, hn::Set(d, static_cast<uint32_t>(key))), hn::Set(d, 0x9e3779b1));
	bits = hn::Xor(hn::Xor(bits, hn::ShiftRight<16>(bits)), hn::Set(d, key >> 32));
	bits = hn::Mul(bits, hn::Set(d, 0x7feb352d));
	bits = hn::Mul(hn::Xor(bits, hn::ShiftRight<15>(bits)), hn::Set(d, 0x846ca68b));
	return hn::Xor(bits, hn::ShiftRight<16>(bits));
}

/*
 * The sum of four bytes is nearly normal, but short in the tails. The
 * polynomial gives it a normal's moments up to the seventh, and a reach of 4.5.
 */
HWY_INLINE hn::Vec<Floats> standardNormal(hn::Vec<Words> bits)
{
	const Floats d;
	const auto evenBytes = hn::Set(Words(), 0x00ff00ff);

	const auto pairs = hn::Add(hn::And(bits, evenBytes), hn::And(hn::ShiftRight<8>(bits), evenBytes));
	const auto sum = hn::ShiftRight<16>(hn::Add(pairs, hn::ShiftLeft<16>(pairs)));
	const auto x = hn::MulAdd(hn::ConvertTo(d, hn::BitCast(Integers(), sum)), hn::Set(d, 1.0f / 512),
				  hn::Set(d, -510.0f / 512));

	const auto squared = hn::Mul(x, x);
	const auto higher = hn::MulAdd(squared, hn::Set(d, 1.163164f), hn::Set(d, 0.036613f));
	return hn::Mul(x, hn::MulAdd(squared, higher, hn::Set(d, 3.365430f)));
}

void convert(const float *signal, const Conversion &conversion, std::size_t width, uint16_t *codes)
{
	const Floats d;
	const Conversion c = conversion;
	const bool noisy = c.variancePerElectron > 0 || c.darkVariance > 0;
	auto column = hn::Iota(Words(), 0);

	for (std::size_t x = 0; x < width; x += hn::Lanes(d)) {
		auto electrons = hn::Mul(hn::LoadU(d, signal + x), hn::Set(d, c.electronsPerSignal));
		electrons = hn::Min(hn::Max(electrons, hn::Zero(d)), hn::Set(d, 2 * c.fullWellElectrons));

		if (noisy) {
			const auto variance =
				hn::MulAdd(electrons, hn::Set(d, c.variancePerElectron), hn::Set(d, c.darkVariance));
			electrons = hn::MulAdd(standardNormal(randomBits(column, c.noiseKey)), hn::Sqrt(variance),
					       electrons);
			column = hn::Add(column, hn::Set(Words(), hn::Lanes(d)));
		}

		electrons = hn::Min(electrons, hn::Set(d, c.fullWellElectrons));

		/* The conversion truncates, and the narrowing saturates at 0. */
		auto code = hn::MulAdd(electrons, hn::Set(d, c.codesPerElectron), hn::Set(d, c.blackCode + 0.5f));
		code = hn::Min(code, hn::Set(d, c.whiteCode));
		hn::StoreU(hn::DemoteTo(Codes(), hn::ConvertTo(Integers(), code)), Codes(), codes + x);
	}
}

} /* namespace */

} /* namespace acamera::sim::kernels::HWY_NAMESPACE */

HWY_AFTER_NAMESPACE();

#if HWY_ONCE

namespace acamera::sim::kernels {

HWY_EXPORT(weightedSum);
HWY_EXPORT(smooth);
HWY_EXPORT(overlayCard);
HWY_EXPORT(shade);
HWY_EXPORT(convert);

void weightedSum(const ThreeRows &rows, const std::array<Pair, 3> &weights, std::size_t width, float *out)
{
	return HWY_DYNAMIC_DISPATCH(weightedSum)(rows, weights, width, out);
}

void smooth(const ThreeRows &rows, float weight, std::size_t width, float *out)
{
	return HWY_DYNAMIC_DISPATCH(smooth)(rows, weight, width, out);
}

void overlayCard(const CardRow &card, std::size_t width, float *row)
{
	return HWY_DYNAMIC_DISPATCH(overlayCard)(card, width, row);
}

void shade(const ShadingRow &shading, std::size_t width, float *row)
{
	return HWY_DYNAMIC_DISPATCH(shade)(shading, width, row);
}

void convert(const float *signal, const Conversion &conversion, std::size_t width, uint16_t *codes)
{
	return HWY_DYNAMIC_DISPATCH(convert)(signal, conversion, width, codes);
}

} /* namespace acamera::sim::kernels */

#endif
