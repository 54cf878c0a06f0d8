/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Spatial denoising of raw samples
 */

#include "softisp/sinter.h"

#include "base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "softisp/sinter.cpp"
#include <hwy/foreach_target.h>

#include "softisp/simd-inl.h"

HWY_BEFORE_NAMESPACE();

namespace acamera::softisp::HWY_NAMESPACE {

namespace {

void weighSamples(BayerRow input, const float *noiseLeft, int count, const NoiseProfile &profile, BayerRow out)
{
	for (int i = 0; i < count; i += kLanes) {
		const FloatVector frames =
			noiseLeft ? splat(1.0f) / hn::Max(load(noiseLeft + i), splat(1e-3f)) : splat(1.0f);

#pragma GCC unroll 2
		for (int parity = 0; parity < 2; parity++) {
			const float *own = input[parity] + i;
			const FloatVector inverse = inverseDeviation(
				profile, (load(own - 1) + load(own) + load(own + 1)) * splat(1 / 3.0f));

			store(inverse * inverse * frames, out[parity] + i);
		}
	}
}

/* Shading will amplify the corners, so more of their detail is taken for noise. */
void weighByRadius(const c55::Sinter &settings, int y, int count, BayerRow weights)
{
	constexpr int kNodes = MALI_C55_EXT_RADIAL_NODES;

	float shares[kNodes];
	for (int node = 0; node < kNodes; node++)
		shares[node] = 1 / c55::fromNoiseEntry(settings.radial[node] + 64) /
			       c55::fromNoiseEntry(settings.radial[node] + 64);

	const FloatVector down = splat(y - settings.radial_centre[1]);
	const FloatVector scale = splat(settings.radial_multiplier * (kNodes - 1.0f) / (1U << 31));

	for (int i = 0; i < count; i += kLanes) {
		const FloatVector across =
			hn::MulSub(hn::Iota(Floats(), i), splat(2.0f), splat(settings.radial_centre[0]));
		const FloatVector share = hn::GatherIndex(
			Floats(), shares, nearest(clip(hn::MulAdd(across, across, down * down) * scale, kNodes - 1)));

		for (float *line : weights)
			store(load(line + i) * share, line + i);
	}
}

} /* namespace */

} /* namespace acamera::softisp::HWY_NAMESPACE */

HWY_AFTER_NAMESPACE();

#if HWY_ONCE

namespace acamera::softisp {

HWY_EXPORT(weighSamples);
HWY_EXPORT(weighByRadius);

/* At the reset thresholds, each pass takes for noise about what white noise leaves to it. */
SmoothingChain::Passes Sinter::passes(const c55::Sinter &settings)
{
	const auto noise = [](uint8_t threshold, float share) { return share * threshold * threshold / 400; };
	const float fine = settings.strength_1 / 255.0f;
	const float coarse = settings.scales > 1 ? settings.strength_4 / 255.0f : 0.0f;

	SmoothingChain::Passes passes{ { 1, 0, noise(settings.threshold_1h, 0.375f), fine },
				       { 0, 2, noise(settings.threshold_1v, 0.2f), fine },
				       { 2, 0, noise(settings.threshold_4h, 0.07f), coarse },
				       { 0, 4, noise(settings.threshold_4v, 0.045f), coarse } };

	std::erase_if(passes, [](const Smoothing::Pass &pass) { return !pass.noise || !pass.strength; });
	return passes;
}

Sinter::Sinter(LinePool &pool, BayerStage &input, Temper *temper, const c55::ExtensionSettings &settings,
	       unsigned int depth)
	: input_(input), temper_(temper), settings_(settings.sinter),
	  profile_(settings_.profile, settings_.profile_offset, settings.squareRoot),
	  weights_(pool, input.size(), columnsBefore(input.size().width),
		   2 * SmoothingChain::reach(passes(settings_)) + 1,
		   [this](int y, const BayerRow &out) { weigh(y, out); }),
	  chain_(pool, input, &weights_, passes(settings_), depth)
{
}

void Sinter::weigh(int y, const BayerRow &out)
{
	const int count = columnsBefore(input_.size().width);

	HWY_DYNAMIC_DISPATCH(weighSamples)
	(input_.row(y), temper_ ? temper_->noiseLeft(y) : nullptr, count, profile_, out);

	if (settings_.radial_enable) {
		HWY_DYNAMIC_DISPATCH(weighByRadius)
		(settings_, y, count, out);
	}
}

} /* namespace acamera::softisp */

#endif
