/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The stages that work on Bayer samples
 */

#include "softisp/raw.h"

#include <cstring>

#include "base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "softisp/raw.cpp"
#include <hwy/foreach_target.h>

#include "softisp/simd-inl.h"

HWY_BEFORE_NAMESPACE();

namespace acamera::softisp::HWY_NAMESPACE {

namespace {

void splitColumns(const int32_t *pairs, int count, float slope, float intercept, BayerRow out)
{
	for (int i = 0; i < count; i += kLanes) {
		const IntegerVector pair = hn::LoadU(Integers(), pairs + i);
		const IntegerVector low = hn::Set(Integers(), 0xffff);
		const FloatVector even = hn::ConvertTo(Floats(), pair & low);
		const FloatVector odd = hn::ConvertTo(Floats(), hn::ShiftRight<16>(pair) & low);

		store(clip(hn::MulAdd(even, splat(slope), splat(intercept)), kRawWhite), out[0] + i);
		store(clip(hn::MulAdd(odd, splat(slope), splat(intercept)), kRawWhite), out[1] + i);
	}
}

void balanceLine(const float *in, int count, float black, ShadingMap::Gains shading, float gain, float *out)
{
	for (int i = 0; i < count; i += kLanes) {
		FloatVector value = load(in + i) - splat(black);

		if (shading.above) {
			const FloatVector above = load(shading.above + i);
			const FloatVector rise = load(shading.below + i) - above;
			value = value * hn::MulAdd(rise, splat(shading.fraction), above);
			value = hn::Min(value, splat(kRawWhite));
		}

		store(clip(value * splat(gain), kRawWhite), out + i);
	}
}

void shiftLine(const uint16_t *in, std::size_t count, int bits, uint8_t *out)
{
	const hn::ScalableTag<uint16_t> d;
	constexpr std::size_t kStep = hn::MaxLanes(d);
	std::size_t x = 0;

	for (; x + kStep <= count; x += kStep) {
		uint16_t shifted[kStep];
		hn::StoreU(hn::ShiftLeftSame(hn::LoadU(d, in + x), bits), d, shifted);
		std::memcpy(out + 2 * x, shifted, sizeof(shifted));
	}

	for (; x < count; x++) {
		const uint16_t shifted = in[x] << bits;
		std::memcpy(out + 2 * x, &shifted, sizeof(shifted));
	}
}

} /* namespace */

} /* namespace acamera::softisp::HWY_NAMESPACE */

HWY_AFTER_NAMESPACE();

#if HWY_ONCE

namespace acamera::softisp {

HWY_EXPORT(splitColumns);
HWY_EXPORT(balanceLine);
HWY_EXPORT(shiftLine);

DigitalGain::DigitalGain(LinePool &pool, const RawView &raw, c55::Q5_8 gain, uint32_t offset, unsigned int depth)
	: BayerStage(pool, raw.size, columnsBefore(raw.size.width), depth), raw_(raw),
	  slope_(gain.value() * kFullScale / (1U << raw.bitDepth)), intercept_(offset * kRawStep * (1 - gain.value())),
	  pairs_(columnsBefore(raw.size.width) + kMaxLanes)
{
}

void DigitalGain::compute(int y, const Row &out)
{
	const int width = size().width;

	const uint16_t *samples = raw_.samples + y * raw_.samplesPerRow;
	const auto *pairs = reinterpret_cast<const int32_t *>(samples);

	/* The last vector runs on into the next row, so there has to be one. */
	if (y + 1U == size().height || width < 2 * kMaxLanes || reinterpret_cast<uintptr_t>(samples) % sizeof(*pairs)) {
		std::memcpy(pairs_.data(), samples, width * sizeof(*samples));
		pairs = pairs_.data();
	}

	HWY_DYNAMIC_DISPATCH(splitColumns)
	(pairs, columnsBefore(width), slope_, intercept_, out);

	for (int parity : { 0, 1 })
		extendLine(out[parity], parity, width);
}

Balance::Balance(LinePool &pool, BayerStage &input, BayerOrder order, const c55::BlackLevel &black,
		 const ShadingMap *shading, const c55::BayerGains &gains, unsigned int depth)
	: BayerStage(pool, input.size(), columnsBefore(input.size().width), depth), input_(input), order_(order),
	  black_(black), shading_(shading), gains_(gains)
{
}

void Balance::compute(int y, const Row &out)
{
	constexpr float kShownMeshLevel = kFullScale / 4;
	const int count = columnsBefore(size().width);

	for (int parity : { 0, 1 }) {
		const unsigned int channel = bayerChannel(order_, parity, y);
		const ShadingMap::Gains shading = shading_ ? shading_->gains(parity, y) : ShadingMap::Gains{};
		const float *in = input_.row(y)[parity];
		float black = black_.enabled ? black_.offsets[channel] * kRawStep : 0.0f;

		if (shading_ && shading_->shown()) {
			std::fill_n(out[parity], count, kShownMeshLevel);
			in = out[parity];
			black = 0.0f;
		}

		HWY_DYNAMIC_DISPATCH(balanceLine)
		(in, count, black, shading, gains_.gains[channel].value(), out[parity]);
	}
}

void writeBayer16(const RawView &raw, const Output &output, unsigned int y)
{
	if (y >= output.size.height)
		return;

	const uint16_t *in = raw.samples + y * raw.samplesPerRow;
	uint8_t *out = output.planes[0].data + y * output.planes[0].strideBytes;

	HWY_DYNAMIC_DISPATCH(shiftLine)
	(in, std::min(raw.size.width, output.size.width), 16 - raw.bitDepth, out);
}

} /* namespace acamera::softisp */

#endif
