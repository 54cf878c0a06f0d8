/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Denoising within one frame, at three scales
 */

#include "photo/spatial.h"

#include "photo/cosine_filter.h"
#include "photo/photo.h"

#include "base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "photo/spatial.cpp"
#include <hwy/foreach_target.h>

#include "photo/simd-inl.h"

HWY_BEFORE_NAMESPACE();

namespace acamera::photo::HWY_NAMESPACE {

namespace {

void addRow(const float *first, const float *second, float gain, int count, float *out)
{
	for (int x = 0; x < count; x += kLanes)
		store(hn::MulAdd(load(second + x), splat(gain), load(first + x)), out + x);
}

} /* namespace */

} /* namespace acamera::photo::HWY_NAMESPACE */

HWY_AFTER_NAMESPACE();

#if HWY_ONCE

namespace acamera::photo {

HWY_EXPORT(addRow);

namespace {

constexpr std::size_t kScales = 3;

int firstLevelOf(Channel channel)
{
	return channel == Luma ? 0 : 1;
}

Pyramid mapsOn(Workers &workers, FloatPlane cells)
{
	Pyramid maps;
	maps.push_back(std::move(cells));
	while (maps.size() <= kScales)
		maps.push_back(reduce(workers, maps.back()));

	return maps;
}

/* Gives `fine` the low frequencies of `coarse`, which is of half its size. */
void replaceLows(Workers &workers, FloatPlane &fine, const FloatPlane &coarse)
{
	const auto add = HWY_DYNAMIC_DISPATCH(addRow);
	FloatPlane change = reduce(workers, fine);

	workers.forStripes(change.height(), [&](int from, int to) {
		for (int y = from; y < to; y++) {
			add(coarse.row(y), change.row(y), -1.0f, change.width(), change.row(y));
			change.extend(y);
		}
	});

	workers.forStripes(fine.height(), [&](int from, int to) {
		FloatPlane line(fine.width(), 1);

		for (int y = from; y < to; y++) {
			expandRow(change, y, line.row(0));
			add(fine.row(y), line.row(0), 1.0f, fine.width(), fine.row(y));
			fine.extend(y);
		}
	});
}

} /* namespace */

SpatialDenoiser::SpatialDenoiser(Workers &workers, const BytePlane &luma)
	: workers_(workers), luma_(mapsOn(workers, reduce(workers, reduce(workers, luma))))
{
}

NoiseByScale SpatialDenoiser::measure(Channel channel, const FloatPlane &plane, Spectrum spectrum) const
{
	NoiseByScale noise{ measureNoise(plane, luma_[firstLevelOf(channel)], spectrum) };
	FloatPlane coarse;

	for (std::size_t scale = 1; scale < kScales; scale++) {
		coarse = reduce(workers_, scale == 1 ? plane : coarse);
		noise.push_back(measureCoarserNoise(coarse, luma_[firstLevelOf(channel) + scale], noise.back()));
	}

	return noise;
}

void SpatialDenoiser::setNoiseShares(FloatPlane shares)
{
	shares_ = mapsOn(workers_, std::move(shares));
}

FloatPlane SpatialDenoiser::filter(const FloatPlane &plane, std::span<const Noise> noise, int level,
				   Strengths strengths) const
{
	const FloatPlane &luma = luma_[level];
	const FloatPlane levels = workers_.makePlane(luma.width(), luma.height(), [&](int y, float *out) {
		const float *brightness = luma.row(y);
		const float *shares = shares_.empty() ? nullptr : shares_[level].row(y);

		for (int x = 0; x < luma.width(); x++)
			out[x] = noise[0].levelAt(brightness[x]) * (shares ? shares[x] : 1.0f);
	});

	std::array<float, kBands> byBand = noise[0].byBand;
	for (int band = 0; band < kBands; band++)
		byBand[band] *= band ? strengths.high * strengths.high : strengths.low * strengths.low;

	FloatPlane result = cosineFilter(workers_, plane, byBand, levels);
	if (noise.size() > 1)
		replaceLows(
			workers_, result,
			filter(reduce(workers_, plane), noise.subspan(1), level + 1, { strengths.low, strengths.low }));

	return result;
}

BytePlane SpatialDenoiser::run(Channel channel, const FloatPlane &plane, const NoiseByScale &noise,
			       const DenoiseSettings &settings) const
{
	const Strengths strengths{ static_cast<float>(channel == Luma ? settings.lumaHigh : settings.chromaHigh),
				   static_cast<float>(channel == Luma ? settings.lumaLow : settings.chromaLow) };

	if (strengths.high == 0.0f && strengths.low == 0.0f)
		return toBytes(workers_, plane);

	return toBytes(workers_, filter(plane, noise, firstLevelOf(channel), strengths));
}

Frame denoise(const FrameView &frame, const DenoiseSettings &settings, unsigned int threads)
{
	frame.check();

	Workers workers(threads);
	Planar planes = split(workers, frame);
	const SpatialDenoiser denoiser(workers, planes[Luma]);

	for (const Channel channel : kChannels) {
		const FloatPlane noisy = toFloats(workers, planes[channel]);
		planes[channel] = denoiser.run(channel, noisy, denoiser.measure(channel, noisy), settings);
	}

	return join(workers, planes, frame.format);
}

} /* namespace acamera::photo */

#endif
