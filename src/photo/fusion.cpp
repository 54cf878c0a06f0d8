/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Blending exposures over a Laplacian pyramid
 */

#include "photo/fusion.h"

#include <cmath>

#include "photo/pyramid.h"

#include "isp/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "photo/fusion.cpp"
#include <hwy/foreach_target.h>

#include "photo/simd-inl.h"

HWY_BEFORE_NAMESPACE();

namespace acamera::photo::HWY_NAMESPACE {

namespace {

/* A frame counts for more where it is near mid-grey and where it has contrast. */
void meritRow(const FloatPlane &luma, int y, float *out)
{
	const float *above = luma.row(y - 1), *own = luma.row(y), *below = luma.row(y + 1);

	for (int x = 0; x < luma.width(); x += kLanes) {
		const FloatVector offCentre = (load(own + x) - splat(128.0f)) * splat(1.0f / 130);
		const FloatVector exposure = hn::NegMulAdd(offCentre, offCentre, splat(1.0f));
		const FloatVector contrast = hn::Abs(load(below + x) - load(above + x)) + hn::Abs(load(own + x + 1) - load(own + x - 1));

		store(exposure * exposure * (contrast + splat(1.0f)), out + x);
	}
}

void normaliseRows(std::span<float *const> rows, int count)
{
	for (int x = 0; x < count; x += kLanes) {
		FloatVector sum = splat(1e-20f);
		for (const float *row : rows)
			sum += load(row + x);
		for (float *row : rows)
			store(load(row + x) / sum, row + x);
	}
}

template<typename T>
HWY_INLINE void addDetail(const T *fine, const float *coarse, const float *weights, float gain, int count, float *sums)
{
	for (int x = 0; x < count; x += kLanes)
		store(hn::MulAdd(load(fine + x) - load(coarse + x), load(weights + x) * splat(gain), load(sums + x)), sums + x);
}

void addByteDetail(const uint8_t *fine, const float *coarse, const float *weights, float gain, int count, float *sums)
{
	addDetail(fine, coarse, weights, gain, count, sums);
}

void addFloatDetail(const float *fine, const float *coarse, const float *weights, float gain, int count, float *sums)
{
	addDetail(fine, coarse, weights, gain, count, sums);
}

void finishRow(const float *sums, float gain, int count, uint8_t *out)
{
	for (int x = 0; x < count; x += kLanes)
		store(hn::MulAdd(load(sums + x) - splat(kNeutralChroma), splat(gain), splat(kNeutralChroma)), out + x);
}

} /* namespace */

} /* namespace acamera::photo::HWY_NAMESPACE */

HWY_AFTER_NAMESPACE();

#if HWY_ONCE

namespace acamera::photo {

HWY_EXPORT(meritRow);
HWY_EXPORT(normaliseRows);
HWY_EXPORT(addByteDetail);
HWY_EXPORT(addFloatDetail);
HWY_EXPORT(finishRow);

namespace {

constexpr int kTopSide = 4;
constexpr double kBestFaceLuma = 135.0;

struct Face {
	Rectangle area;
	std::size_t frame; /* The one that shows it best. */
};

Face choose(std::span<const Planar> frames, const Rectangle &area)
{
	std::vector<double> errors;

	for (const Planar &frame : frames) {
		double &error = errors.emplace_back();
		for (int y = area.y; y < area.y + area.height; y += 2) {
			for (int x = area.x; x < area.x + area.width; x += 2)
				error += std::abs(frame[Luma].row(y)[x] - kBestFaceLuma);
		}
	}

	return { area, static_cast<std::size_t>(std::min_element(errors.begin(), errors.end()) - errors.begin()) };
}

/* Hands the face to its frame at the last level of `weights`, whose samples are `scale` pixels wide. */
void favour(std::vector<Pyramid> &weights, const Face &face, int scale, float protection)
{
	const Rectangle &area = face.area;
	const int size = std::max(area.width, area.height);
	if (scale > size)
		return;

	const float feather = std::max(size / 4.0f, 1.0f * scale);
	const auto inside = [&](int sample, int from, int length) {
		return 1 - ramp(std::abs((sample + 0.5f) * scale - from - length / 2.0f) - (length + scale) / 2.0f, 0.0f, feather);
	};

	for (std::size_t frame = 0; frame < weights.size(); frame++) {
		FloatPlane &plane = weights[frame].back();
		const int left = std::max<int>((area.x - feather) / scale - 1, 0);
		const int right = std::min<int>((area.x + area.width + feather) / scale + 2, plane.width());

		for (int y = 0; y < plane.height(); y++) {
			const float share = protection * inside(y, area.y, area.height);
			if (share == 0.0f)
				continue;

			for (int x = left; x < right; x++)
				plane.row(y)[x] += ((frame == face.frame) - plane.row(y)[x]) * share * inside(x, area.x, area.width);
			plane.extend(y);
		}
	}
}

class Fusion
{
public:
	Fusion(Workers &workers, std::span<const Planar> frames, const HdrSettings &settings)
		: workers_(workers), frames_(frames), settings_(settings)
	{
	}

	void buildPyramids(Channel channel);
	/* From the luma pyramids. */
	void weigh(std::span<const Rectangle> areas);
	BytePlane blend(Channel channel) const;

private:
	float detailGain(Channel channel, int level) const;
	FloatPlane blendLevel(Channel channel, std::size_t index, const FloatPlane *coarser) const;

	Workers &workers_;
	std::span<const Planar> frames_;
	const HdrSettings &settings_;
	/* For each frame. Pyramids start at half the channel's size, and weights at half of luma's. */
	std::vector<Pyramid> pyramids_;
	std::vector<Pyramid> weights_;
};

void Fusion::buildPyramids(Channel channel)
{
	pyramids_.clear();
	for (const Planar &frame : frames_)
		pyramids_.push_back(pyramidOn(workers_, reduce(workers_, frame[channel]), kTopSide));
}

void Fusion::weigh(std::span<const Rectangle> areas)
{
	const int width = frames_[0][Cb].width(), height = frames_[0][Cb].height();

	weights_.resize(frames_.size());
	for (Pyramid &weights : weights_)
		weights.emplace_back(width, height);

	workers_.forStripes(height, [&](int from, int to) {
		std::vector<float *> rows(frames_.size());

		for (int y = from; y < to; y++) {
			for (std::size_t i = 0; i < rows.size(); i++) {
				rows[i] = weights_[i][0].row(y);
				HWY_DYNAMIC_DISPATCH(meritRow)(pyramids_[i][0], y, rows[i]);
			}

			HWY_DYNAMIC_DISPATCH(normaliseRows)(rows, width);
			for (Pyramid &weights : weights_)
				weights[0].extend(y);
		}
	});

	std::vector<Face> faces;
	for (const Rectangle &area : areas)
		faces.push_back(choose(frames_, area));

	for (std::size_t index = 0; index < pyramids_[0].size(); index++) {
		for (std::size_t i = 0; index && i < weights_.size(); i++)
			weights_[i].push_back(reduce(workers_, weights_[i].back()));
		for (const Face &face : faces)
			favour(weights_, face, 2 << index, settings_.faceProtection);
	}
}

/* Level 0 is the channel's own size. */
float Fusion::detailGain(Channel channel, int level) const
{
	if (channel != Luma || level > 4)
		return 1.0f;

	return level < 2 ? settings_.fineDetailGain : settings_.coarseDetailGain;
}

FloatPlane Fusion::blendLevel(Channel channel, std::size_t index, const FloatPlane *coarser) const
{
	const auto add = HWY_DYNAMIC_DISPATCH(addFloatDetail);
	const float gain = coarser ? detailGain(channel, index + 1) : 1.0f;
	FloatPlane result(pyramids_[0][index].width(), pyramids_[0][index].height());

	workers_.forStripes(result.height(), [&](int from, int to) {
		FloatPlane line(result.width(), 1);

		for (int y = from; y < to; y++) {
			if (coarser)
				expandRow(*coarser, y, result.row(y));

			for (std::size_t i = 0; i < frames_.size(); i++) {
				if (coarser)
					expandRow(pyramids_[i][index + 1], y, line.row(0));
				add(pyramids_[i][index].row(y), line.row(0), weights_[i][index + (channel != Luma)].row(y), gain, result.width(), result.row(y));
			}
			result.extend(y);
		}
	});

	return result;
}

BytePlane Fusion::blend(Channel channel) const
{
	FloatPlane half = blendLevel(channel, pyramids_[0].size() - 1, nullptr);
	for (int index = pyramids_[0].size() - 2; index >= 0; index--)
		half = blendLevel(channel, index, &half);

	const auto add = HWY_DYNAMIC_DISPATCH(addByteDetail);
	const auto finish = HWY_DYNAMIC_DISPATCH(finishRow);
	BytePlane result(frames_[0][channel].width(), frames_[0][channel].height());

	workers_.forStripes(result.height(), [&](int from, int to) {
		FloatPlane lines(result.width(), 3);
		float *sums = lines.row(0), *coarse = lines.row(1), *expanded = lines.row(2);

		for (int y = from; y < to; y++) {
			expandRow(half, y, sums);

			for (std::size_t i = 0; i < frames_.size(); i++) {
				expandRow(pyramids_[i][0], y, coarse);
				if (channel == Luma)
					expandRow(weights_[i][0], y, expanded);
				add(frames_[i][channel].row(y), coarse, channel == Luma ? expanded : weights_[i][0].row(y),
				    detailGain(channel, 0), result.width(), sums);
			}

			finish(sums, channel == Luma ? 1.0f : settings_.chromaGain, result.width(), result.row(y));
		}
	});

	return result;
}

} /* namespace */

Planar fuse(Workers &workers, std::span<const Planar> frames, const HdrSettings &settings, std::span<const Rectangle> faces)
{
	Fusion fusion(workers, frames, settings);
	Planar result;

	for (const Channel channel : kChannels) {
		fusion.buildPyramids(channel);
		if (channel == Luma)
			fusion.weigh(faces);
		result[channel] = fusion.blend(channel);
	}

	return result;
}

} /* namespace acamera::photo */

#endif
