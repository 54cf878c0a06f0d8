/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Frames taken apart into planes, and put together again
 */

#include "photo/planar.h"

#include <stdexcept>
#include <string>

#include "photo/photo.h"

#include "base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "photo/planar.cpp"
#include <hwy/foreach_target.h>

#include "photo/simd-inl.h"

HWY_BEFORE_NAMESPACE();

namespace acamera::photo::HWY_NAMESPACE {

namespace {

using FullBytes = hn::CappedTag<uint8_t, 32>;
constexpr int kByteLanes = hn::MaxLanes(FullBytes());

/* A frame's rows have no margin to overrun. */
void unzipRow(const uint8_t *pairs, int count, uint8_t *first, uint8_t *second)
{
	int x = 0;

	for (; x + kByteLanes <= count; x += kByteLanes) {
		hn::Vec<FullBytes> even, odd;
		hn::LoadInterleaved2(FullBytes(), pairs + 2 * x, even, odd);
		hn::StoreU(even, FullBytes(), first + x);
		hn::StoreU(odd, FullBytes(), second + x);
	}

	for (; x < count; x++) {
		first[x] = pairs[2 * x];
		second[x] = pairs[2 * x + 1];
	}
}

void zipRow(const uint8_t *first, const uint8_t *second, int count, uint8_t *pairs)
{
	int x = 0;

	for (; x + kByteLanes <= count; x += kByteLanes)
		hn::StoreInterleaved2(hn::LoadU(FullBytes(), first + x), hn::LoadU(FullBytes(), second + x),
				      FullBytes(), pairs + 2 * x);

	for (; x < count; x++) {
		pairs[2 * x] = first[x];
		pairs[2 * x + 1] = second[x];
	}
}

void widenRow(const uint8_t *in, int count, float *out)
{
	for (int x = 0; x < count; x += kLanes)
		store(load(in + x), out + x);
}

void narrowRow(const float *in, int count, uint8_t *out)
{
	for (int x = 0; x < count; x += kLanes)
		store(load(in + x), out + x);
}

void subtractRow(const uint8_t *from, const uint8_t *amount, int count, float *out)
{
	for (int x = 0; x < count; x += kLanes)
		store(load(from + x) - load(amount + x), out + x);
}

} /* namespace */

} /* namespace acamera::photo::HWY_NAMESPACE */

HWY_AFTER_NAMESPACE();

#if HWY_ONCE

namespace acamera::photo {

HWY_EXPORT(unzipRow);
HWY_EXPORT(zipRow);
HWY_EXPORT(widenRow);
HWY_EXPORT(narrowRow);
HWY_EXPORT(subtractRow);

namespace {

std::string shapeOf(const FrameView &frame)
{
	return std::to_string(frame.width) + "x" + std::to_string(frame.height) +
	       (frame.format == Format::NV12 ? " NV12" : " NV21");
}

std::array<Channel, 2> chromaOrder(Format format)
{
	return format == Format::NV12 ? std::array{ Cb, Cr } : std::array{ Cr, Cb };
}

} /* namespace */

void checkAlike(std::span<const FrameView> frames)
{
	if (frames.size() < 2 || frames.size() > kMaxFrames)
		throw std::invalid_argument("it takes 2 to " + std::to_string(kMaxFrames) + " frames, not " +
					    std::to_string(frames.size()));

	for (std::size_t i = 0; i < frames.size(); i++) {
		frames[i].check();
		if (shapeOf(frames[i]) != shapeOf(frames[0]))
			throw std::invalid_argument("frame " + std::to_string(i + 1) + " is " + shapeOf(frames[i]) +
						    ", but the first is " + shapeOf(frames[0]));
	}
}

Planar split(Workers &workers, const FrameView &frame)
{
	const auto order = chromaOrder(frame.format);
	const int width = frame.width / 2;
	const int height = frame.height / 2;
	const auto unzip = HWY_DYNAMIC_DISPATCH(unzipRow);

	Planar planes{ workers.makePlane<uint8_t>(frame.width, frame.height,
						  [&](int y, uint8_t *out) {
							  std::copy_n(frame.luma + y * frame.lumaStride, frame.width,
								      out);
						  }),
		       BytePlane(width, height), BytePlane(width, height) };

	workers.forStripes(height, [&](int from, int to) {
		for (int y = from; y < to; y++) {
			unzip(frame.chroma + y * frame.chromaStride, width, planes[order[0]].row(y),
			      planes[order[1]].row(y));
			planes[Cb].extend(y);
			planes[Cr].extend(y);
		}
	});

	return planes;
}

Frame join(Workers &workers, const Planar &planes, Format format)
{
	const auto order = chromaOrder(format);
	const auto zip = HWY_DYNAMIC_DISPATCH(zipRow);
	Frame frame(planes[Luma].width(), planes[Luma].height(), format);

	workers.forStripes(frame.height() / 2, [&](int from, int to) {
		for (int y = 2 * from; y < 2 * to; y++)
			std::copy_n(planes[Luma].row(y), frame.width(), frame.luma(y));
		for (int y = from; y < to; y++)
			zip(planes[order[0]].row(y), planes[order[1]].row(y), frame.width() / 2, frame.chroma(y));
	});

	return frame;
}

FloatPlane toFloats(Workers &workers, const BytePlane &plane)
{
	return workers.makePlane(plane.width(), plane.height(), [&](int y, float *out) {
		HWY_DYNAMIC_DISPATCH(widenRow)
		(plane.row(y), plane.width(), out);
	});
}

BytePlane toBytes(Workers &workers, const FloatPlane &plane)
{
	return workers.makePlane<uint8_t>(plane.width(), plane.height(), [&](int y, uint8_t *out) {
		HWY_DYNAMIC_DISPATCH(narrowRow)
		(plane.row(y), plane.width(), out);
	});
}

FloatPlane subtract(Workers &workers, const BytePlane &from, const BytePlane &amount)
{
	return workers.makePlane(from.width(), from.height(), [&](int y, float *out) {
		HWY_DYNAMIC_DISPATCH(subtractRow)
		(from.row(y), amount.row(y), from.width(), out);
	});
}

} /* namespace acamera::photo */

#endif
