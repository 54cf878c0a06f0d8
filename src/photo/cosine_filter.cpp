/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Denoising by shrinking the cosine transforms of overlapping blocks
 */

#include "photo/cosine_filter.h"

#include <vector>

#include "base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "photo/cosine_filter.cpp"
#include <hwy/foreach_target.h>

#include "photo/simd-inl.h"

HWY_BEFORE_NAMESPACE();

namespace acamera::photo::HWY_NAMESPACE {

namespace {

/*
 * A block starts at every second row and column. A tile's rows are kept with their even
 * samples apart from their odd ones, so that each lane of a vector works on a block of
 * its own and nothing is transposed. A row of blocks shares its vertical transforms.
 */
constexpr int kOverlap = kBlock - 2;
constexpr int kTileWidth = 240;
constexpr int kTileHeight = 96;
constexpr int kHalf = 136;
constexpr int kLine = 2 * kHalf;
constexpr int kLines = kTileHeight + 2 * kOverlap;

/* In deviations, squared. */
constexpr float kThreshold = 2.7f * 2.7f;

/* Half the cosines of so many sixteenths of pi. */
constexpr float kC1 = 0.49039264f, kC2 = 0.46193977f, kC3 = 0.41573481f, kC4 = 0.35355339f;
constexpr float kC5 = 0.27778512f, kC6 = 0.19134172f, kC7 = 0.09754516f;

using Eight = FloatVector[kBlock];

HWY_INLINE FloatVector mix(FloatVector a, float ka, FloatVector b, float kb)
{
	return hn::MulAdd(a, splat(ka), b * splat(kb));
}

HWY_INLINE FloatVector mix(const FloatVector (&v)[4], float k0, float k1, float k2, float k3)
{
	return hn::MulAdd(v[0], splat(k0), hn::MulAdd(v[1], splat(k1), mix(v[2], k2, v[3], k3)));
}

/* The odd half of the transform, which is its own inverse. */
HWY_INLINE void rotateOdd(const FloatVector (&in)[4], FloatVector &a, FloatVector &b, FloatVector &c, FloatVector &d)
{
	a = mix(in, kC1, kC3, kC5, kC7);
	b = mix(in, kC3, -kC7, -kC1, -kC5);
	c = mix(in, kC5, -kC1, kC7, kC3);
	d = mix(in, kC7, -kC5, kC3, -kC1);
}

HWY_INLINE void forward(Eight &v)
{
	const FloatVector sums[] = { v[0] + v[7], v[1] + v[6], v[2] + v[5], v[3] + v[4] };
	const FloatVector differences[] = { v[0] - v[7], v[1] - v[6], v[2] - v[5], v[3] - v[4] };
	const FloatVector outer = sums[0] + sums[3], inner = sums[1] + sums[2];

	v[0] = (outer + inner) * splat(kC4);
	v[4] = (outer - inner) * splat(kC4);
	v[2] = mix(sums[0] - sums[3], kC2, sums[1] - sums[2], kC6);
	v[6] = mix(sums[0] - sums[3], kC6, sums[1] - sums[2], -kC2);
	rotateOdd(differences, v[1], v[3], v[5], v[7]);
}

HWY_INLINE void inverse(Eight &v)
{
	const FloatVector outer = (v[0] + v[4]) * splat(kC4), inner = (v[0] - v[4]) * splat(kC4);
	const FloatVector wide = mix(v[2], kC2, v[6], kC6), narrow = mix(v[2], kC6, v[6], -kC2);
	const FloatVector even[] = { outer + wide, inner + narrow, inner - narrow, outer - wide };
	FloatVector odd[4];
	rotateOdd({ v[1], v[3], v[5], v[7] }, odd[0], odd[1], odd[2], odd[3]);

#pragma GCC unroll 4
	for (int i = 0; i < 4; i++) {
		v[i] = even[i] + odd[i];
		v[7 - i] = even[i] - odd[i];
	}
}

/* Where a block's column lies in a line, from the block's number. */
constexpr int placeOf(int column)
{
	return column % 2 * kHalf + column / 2;
}

class Tile
{
public:
	/* With no pilot this is the first pass. */
	Tile(const FloatPlane &noisy, const FloatPlane *pilot, const std::array<float, kBands> &byBand, int left,
	     int top)
		: piloted_(pilot), left_(left), top_(top), width_(std::min(kTileWidth, noisy.width() - left)),
		  height_(std::min(kTileHeight, noisy.height() - top)), blocks_((width_ + kOverlap + 1) / 2)
	{
		for (int i = 1; i < kBlock * kBlock; i++)
			variances_[i] = byBand[bandOf(i / kBlock, i % kBlock)] * (pilot ? 1.0f : kThreshold);

		fetch(noisy, noisy_);
		if (pilot)
			fetch(*pilot, pilot_);
	}

	void filter(const FloatPlane &levels)
	{
		for (int line = 0; line < height_ + kOverlap; line += 2) {
			const float *cells = levels.row((top_ + line - kOverlap + kBlock / 2) / kCell);
			for (int block = 0; block < blocks_; block++)
				levels_[block] = cells[(left_ + 2 * block - kOverlap + kBlock / 2) / kCell];

			transformDown(noisy_[line], spectra_);
			if (piloted_)
				transformDown(pilot_[line], pilotSpectra_);

			for (int block = 0; block < blocks_; block += kLanes)
				piloted_ ? shrink<true>(block) : shrink<false>(block);

			accumulate(line);
		}
	}

	void write(FloatPlane &out) const
	{
		float row[kLine];

		for (int y = 0; y < height_; y++) {
			const float *sums = sums_[y + kOverlap] + kOverlap / 2;
			const int last = (y + kOverlap) / 2;

			for (int x = 0; 2 * x < width_; x += kLanes) {
				const FloatVector scale =
					splat(1.0f) / (load(weights_[last] + x) + load(weights_[last - 1] + x) +
						       load(weights_[last - 2] + x) + load(weights_[last - 3] + x));
				hn::StoreInterleaved2(load(sums + x) * scale, load(sums + kHalf + x) * scale, Floats(),
						      row + 2 * x);
			}

			std::copy_n(row, width_, out.row(top_ + y) + left_);
		}
	}

private:
	void fetch(const FloatPlane &plane, float (*lines)[kLine]) const
	{
		for (int line = 0; line < std::min(height_ + 2 * kOverlap + 1, kLines); line++) {
			const float *from = plane.row(top_ + line - kOverlap) + left_ - kOverlap;

			for (int x = 0; x < blocks_ + 3; x += kLanes) {
				FloatVector even, odd;
				hn::LoadInterleaved2(Floats(), from + 2 * x, even, odd);
				store(even, lines[line] + x);
				store(odd, lines[line] + kHalf + x);
			}
		}
	}

	void transformDown(const float *lines, float (*spectra)[kLine]) const
	{
		for (const int half : { 0, kHalf }) {
			for (int x = half; x < half + blocks_ + 3; x += kLanes) {
				Eight column;
#pragma GCC unroll 8
				for (int y = 0; y < kBlock; y++)
					column[y] = load(lines + y * kLine + x);
				forward(column);
#pragma GCC unroll 8
				for (int v = 0; v < kBlock; v++)
					store(column[v], spectra[v] + x);
			}
		}
	}

	static HWY_INLINE void transformAcross(const float *spectrum, Eight &row)
	{
#pragma GCC unroll 8
		for (int x = 0; x < kBlock; x++)
			row[x] = load(spectrum + placeOf(x));
		forward(row);
	}

	template<bool Piloted> void shrink(int block)
	{
		const FloatVector level = load(levels_ + block);
		FloatVector kept = splat(0.0f);

		for (int v = 0; v < kBlock; v++) {
			Eight row, gains;
			if constexpr (Piloted)
				transformAcross(pilotSpectra_[v] + block, gains);
			transformAcross(spectra_[v] + block, row);

#pragma GCC unroll 8
			for (int u = 0; u < kBlock; u++) {
				const FloatVector noise = level * splat(variances_[v * kBlock + u]);
				FloatVector gain;

				if constexpr (Piloted) {
					const FloatVector signal = hn::MulAdd(gains[u], gains[u], splat(1e-6f));
					gain = signal / (signal + noise);
				} else {
					gain = hn::IfThenZeroElse(row[u] * row[u] < noise, splat(1.0f));
				}

				row[u] *= gain;
				kept = hn::MulAdd(gain, gain, kept);
			}

			inverse(row);
#pragma GCC unroll 8
			for (int x = 0; x < kBlock; x++)
				store(row[x], shrunk_[v][x] + block);
		}

		/* A block that keeps little holds little noise, and does not ring. */
		store(splat(1.0f) / kept, blockWeights_ + block);
	}

	/* Each pair of columns lies in four blocks of the row. */
	void accumulate(int line)
	{
		for (int x = 0; 2 * x < width_; x += kLanes) {
			const FloatVector weights[] = { load(blockWeights_ + x + 3), load(blockWeights_ + x + 2),
							load(blockWeights_ + x + 1), load(blockWeights_ + x) };
			store(weights[0] + weights[1] + weights[2] + weights[3], weights_[line / 2] + x);

			for (const int odd : { 0, 1 }) {
				Eight column;
#pragma GCC unroll 8
				for (int v = 0; v < kBlock; v++) {
					column[v] = splat(0.0f);
#pragma GCC unroll 4
					for (int i = 0; i < 4; i++)
						column[v] = hn::MulAdd(load(shrunk_[v][2 * i + odd] + x + 3 - i),
								       weights[i], column[v]);
				}

				inverse(column);
#pragma GCC unroll 8
				for (int y = 0; y < kBlock; y++) {
					float *sum = sums_[line + y] + odd * kHalf + kOverlap / 2 + x;
					store(load(sum) + column[y], sum);
				}
			}
		}
	}

	bool piloted_;
	int left_;
	int top_;
	int width_;
	int height_;
	int blocks_; /* In a row. */
	float variances_[kBlock * kBlock] = {};

	alignas(32) float noisy_[kLines][kLine];
	float pilot_[kLines][kLine];
	float sums_[kLines][kLine] = {};
	float weights_[kLines / 2][kHalf];

	/* For one row of blocks. */
	float spectra_[kBlock][kLine] = {};
	float pilotSpectra_[kBlock][kLine] = {};
	float shrunk_[kBlock][kBlock][kHalf] = {};
	float blockWeights_[kHalf] = {};
	float levels_[kHalf] = {};
};

void filterBand(const FloatPlane &noisy, const FloatPlane *pilot, const std::array<float, kBands> &byBand,
		const FloatPlane &levels, int top, FloatPlane &out)
{
	for (int left = 0; left < noisy.width(); left += kTileWidth) {
		const auto tile = std::make_unique<Tile>(noisy, pilot, byBand, left, top);
		tile->filter(levels);
		tile->write(out);
	}

	for (int y = top; y < std::min(top + kTileHeight, out.height()); y++)
		out.extend(y);
}

FloatPlane filterPlane(Workers &workers, const FloatPlane &noisy, const FloatPlane *pilot,
		       const std::array<float, kBands> &byBand, const FloatPlane &levels)
{
	FloatPlane out(noisy.width(), noisy.height());
	workers.forEach((noisy.height() + kTileHeight - 1) / kTileHeight,
			[&](int band) { filterBand(noisy, pilot, byBand, levels, band * kTileHeight, out); });

	return out;
}

} /* namespace */

} /* namespace acamera::photo::HWY_NAMESPACE */

HWY_AFTER_NAMESPACE();

#if HWY_ONCE

namespace acamera::photo {

HWY_EXPORT(filterPlane);

FloatPlane cosineFilter(Workers &workers, const FloatPlane &noisy, const std::array<float, kBands> &byBand,
			const FloatPlane &levels)
{
	const FloatPlane pilot = HWY_DYNAMIC_DISPATCH(filterPlane)(workers, noisy, nullptr, byBand, levels);
	return HWY_DYNAMIC_DISPATCH(filterPlane)(workers, noisy, &pilot, byBand, levels);
}

} /* namespace acamera::photo */

#endif
