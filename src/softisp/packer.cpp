/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The memory layouts of the output formats
 */

#include "softisp/packer.h"

#include <cstring>

#include "base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "softisp/packer.cpp"
#include <hwy/foreach_target.h>

#include "softisp/simd-inl.h"

HWY_BEFORE_NAMESPACE();

namespace acamera::softisp::HWY_NAMESPACE {

namespace {

using Bytes = hn::Rebind<uint8_t, Floats>;
using Shorts = hn::Rebind<uint16_t, Floats>;

/* The top bits of the nearest 12-bit code. */
template<int Bits, int Shift = 0> HWY_INLINE IntegerVector rgbField(const float *from)
{
	return hn::ShiftLeft<Shift>(hn::ShiftRight<c55::kRgbBits - Bits>(nearest(load(from))));
}

/* Rounded, so that grey stays on the chroma axes' centre. */
template<int Bits, int Shift = 0> HWY_INLINE IntegerVector yuvField(FloatVector value)
{
	const FloatVector scaled = hn::Min(value * splat((1 << Bits) / kFullScale), splat((1 << Bits) - 1));
	return hn::ShiftLeft<Shift>(nearest(scaled));
}

HWY_INLINE FloatVector pairMean(const float *from)
{
	FloatVector even, odd;
	hn::LoadInterleaved2(Floats(), from, even, odd);
	return (even + odd) * splat(0.5f);
}

template<int Bits> void packRgb32(RgbRow in, int width, int32_t *out)
{
	const IntegerVector opaque = hn::ShiftLeft<3 * Bits>(hn::Set(Integers(), -1));

	for (int x = 0; x < width; x += kLanes)
		hn::StoreU(opaque | rgbField<Bits, 2 * Bits>(in[0] + x) | rgbField<Bits, Bits>(in[1] + x) |
				   rgbField<Bits>(in[2] + x),
			   Integers(), out + x);
}

void packRgb565(RgbRow in, int width, uint16_t *out)
{
	for (int x = 0; x < width; x += kLanes) {
		const IntegerVector pixel =
			rgbField<5, 11>(in[0] + x) | rgbField<6, 5>(in[1] + x) | rgbField<5>(in[2] + x);
		hn::StoreU(hn::DemoteTo(Shorts(), pixel), Shorts(), out + x);
	}
}

void packBgr24(RgbRow in, int width, uint8_t *out)
{
	for (int x = 0; x < width; x += kLanes)
		hn::StoreInterleaved3(hn::DemoteTo(Bytes(), rgbField<8>(in[2] + x)),
				      hn::DemoteTo(Bytes(), rgbField<8>(in[1] + x)),
				      hn::DemoteTo(Bytes(), rgbField<8>(in[0] + x)), Bytes(), out + 3 * x);
}

template<int LumaShift, int ChromaShift> void packYuv422(RgbRow in, int width, int32_t *out)
{
	for (int x = 0; x < width; x += 2 * kLanes) {
		FloatVector even, odd;
		hn::LoadInterleaved2(Floats(), in[0] + x, even, odd);
		hn::StoreU(yuvField<8, LumaShift>(even) | yuvField<8, ChromaShift>(pairMean(in[1] + x)) |
				   yuvField<8, LumaShift + 16>(odd) |
				   yuvField<8, ChromaShift + 16>(pairMean(in[2] + x)),
			   Integers(), out + x / 2);
	}
}

void packY210(RgbRow in, int width, int32_t *out)
{
	for (int x = 0; x < width; x += 2 * kLanes) {
		FloatVector even, odd;
		hn::LoadInterleaved2(Floats(), in[0] + x, even, odd);
		hn::StoreInterleaved2(yuvField<10, 6>(even) | yuvField<10, 22>(pairMean(in[1] + x)),
				      yuvField<10, 6>(odd) | yuvField<10, 22>(pairMean(in[2] + x)), Integers(),
				      out + x);
	}
}

void packLuma(RgbRow in, int width, uint8_t *out)
{
	for (int x = 0; x < width; x += kLanes)
		hn::StoreU(hn::DemoteTo(Bytes(), yuvField<8>(load(in[0] + x))), Bytes(), out + x);
}

void packRow(OutputFormat format, const RgbRow &in, int width, int32_t *out)
{
	switch (format) {
	case OutputFormat::XBGR32:
		return packRgb32<8>(in, width, out);
	case OutputFormat::ARGB2101010:
		return packRgb32<10>(in, width, out);
	case OutputFormat::RGB565:
		return packRgb565(in, width, reinterpret_cast<uint16_t *>(out));
	case OutputFormat::BGR24:
		return packBgr24(in, width, reinterpret_cast<uint8_t *>(out));
	case OutputFormat::YUYV:
		return packYuv422<0, 8>(in, width, out);
	case OutputFormat::UYVY:
		return packYuv422<8, 0>(in, width, out);
	case OutputFormat::Y210:
		return packY210(in, width, out);
	case OutputFormat::GREY:
	case OutputFormat::NV12M:
	case OutputFormat::NV21M:
		return packLuma(in, width, reinterpret_cast<uint8_t *>(out));
	case OutputFormat::Bayer16:
		break;
	}
}

void packChroma(RgbRow upper, RgbRow lower, int first, int width, uint16_t *out)
{
	const int second = 3 - first;

	for (int x = 0; x < width; x += 2 * kLanes) {
		const FloatVector a = (pairMean(upper[first] + x) + pairMean(lower[first] + x)) * splat(0.5f);
		const FloatVector b = (pairMean(upper[second] + x) + pairMean(lower[second] + x)) * splat(0.5f);
		hn::StoreU(hn::DemoteTo(Shorts(), yuvField<8>(a) | yuvField<8, 8>(b)), Shorts(), out + x / 2);
	}
}

} /* namespace */

} /* namespace acamera::softisp::HWY_NAMESPACE */

HWY_AFTER_NAMESPACE();

#if HWY_ONCE

namespace acamera::softisp {

HWY_EXPORT(packRow);
HWY_EXPORT(packChroma);

namespace {

std::size_t bytesPerPixel(OutputFormat format)
{
	using enum OutputFormat;

	if (format == XBGR32 || format == ARGB2101010 || format == Y210)
		return 4;
	if (format == GREY || format == NV12M || format == NV21M)
		return 1;
	return format == BGR24 ? 3 : 2;
}

} /* namespace */

Packer::Packer(const Output &output)
	: output_(output), rowBytes_(bytesPerPixel(output.format) * output.size.width),
	  packed_(output.size.width + 2 * kMaxLanes)
{
}

void Packer::writeRow(int y, const RgbRow &row)
{
	const base::PlaneView &plane = output_.planes[0];
	uint8_t *start = plane.data + y * plane.strideBytes;
	const bool direct = output_.size.width % (2 * kMaxLanes) == 0 && rowBytes_ <= plane.strideBytes &&
			    reinterpret_cast<uintptr_t>(start) % sizeof(int32_t) == 0;

	int32_t *target = direct ? reinterpret_cast<int32_t *>(start) : packed_.data();
	HWY_DYNAMIC_DISPATCH(packRow)
	(output_.format, row, output_.size.width, target);

	if (!direct)
		copyOut(plane, y, rowBytes_);
}

void Packer::writeChromaRow(int y, const RgbRow &upper, const RgbRow &lower)
{
	if (output_.format != OutputFormat::NV12M && output_.format != OutputFormat::NV21M)
		return;

	const int first = output_.format == OutputFormat::NV12M ? 1 : 2;
	auto *pairs = reinterpret_cast<uint16_t *>(packed_.data());

	HWY_DYNAMIC_DISPATCH(packChroma)
	(upper, lower, first, output_.size.width, pairs);
	copyOut(output_.planes[1], y, output_.size.width);
}

void Packer::copyOut(const base::PlaneView &plane, int y, std::size_t bytes) const
{
	if (plane.data)
		std::memcpy(plane.data + y * plane.strideBytes, packed_.data(), std::min(bytes, plane.strideBytes));
}

} /* namespace acamera::softisp */

#endif
